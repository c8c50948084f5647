use crate::{Sandbox, assert_has, number};

fn share(arguments: &str) -> f64 {
    let report = Sandbox::new().json(&format!("lower-bound {arguments}"));
    number(&report["recovered_bits"]) / number(&report["hidden_bits"])
}

#[test]
fn decodes_each_family_from_its_sparsifier() {
    assert!(share("ruzsa-szemeredi --size 41") >= 0.95);
    assert_eq!(share("hadamard --size 120 --splitting additive:2"), 1.0);
    assert_eq!(share("directed --size 6"), 1.0);
    assert_has(
        &Sandbox::new().ok("lower-bound directed --size 6"),
        "Hid 216 bits in 36 hyperedges",
    );
}

#[test]
fn noise_hides_the_bits() {
    assert!(share("ruzsa-szemeredi --no-sparsify --noise 0.5") < 0.6);
}

#[test]
fn refuses_parameters_out_of_range() {
    let refusal = |arguments| Sandbox::new().refusal(&format!("lower-bound {arguments}"));
    assert_has(&refusal("ruzsa-szemeredi --size 0"), "nearest valid number is 1");
    assert_has(&refusal("ruzsa-szemeredi --size 99999999999"), "above the limit");
    assert_has(&refusal("ruzsa-szemeredi --noise -1"), "invalid noise -1");
    assert_has(&refusal("hadamard --size 100"), "96 or 108");
    assert_has(&refusal("directed --splitting additive:2"), "hadamard only");
    assert_has(&refusal("directed --epsilon 0.3"), "0.125");
}
