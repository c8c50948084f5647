use hypergraph_core::{CutFunction, Result, Seed, Selection};
use lower_bounds::hadamard::{Hadamard, code};
use rand::RngExt;
use submodular_hypergraphs::{Splitting, SubmodularHypergraph};

/// Offers whole cuts only, with no incremental updates.
struct Oracle(SubmodularHypergraph);

impl CutFunction for Oracle {
    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        self.0.cut(inside)
    }
}

fn family(vertices: usize, name: &str) -> Result<Hadamard> {
    Hadamard::new(vertices, &name.parse()?)
}

#[test]
fn words_have_half_of_the_positions_and_share_a_quarter() {
    let words = code(32).unwrap();
    assert_eq!(words.len(), 31);
    for (i, a) in words.iter().enumerate() {
        for (j, b) in words.iter().enumerate() {
            assert_eq!(a.iter().filter(|x| b.contains(x)).count(), if i == j { 16 } else { 8 });
        }
    }
}

#[test]
fn every_bit_survives_any_reweighting() {
    let names = "all-or-nothing small-side capped:2 additive:2.5 additive:4 product power:0.5 log";
    for name in names.split(' ').chain(["coverage"]) {
        for vertices in [12, 24, 60, 132] {
            let family = family(vertices, name).unwrap();
            for (seed, epsilon) in [(0, 0.0), (1, 0.3), (2, 0.999)] {
                let bits = family.random_bits(Seed::new(seed));
                assert_eq!(bits.len(), vertices * vertices / 72);
                let mut rng = Seed::new(seed).derive(1).rng();
                let weights = (0..family.edge_count())
                    .map(|edge| (edge, 1.0 + epsilon * f64::from(rng.random_range(-2..=2)) / 2.0));
                let selection = Selection::new(weights).unwrap();
                let sparse = family.encode(&bits).unwrap().select(&selection).unwrap();
                assert_eq!(family.decode(&sparse).unwrap(), bits, "{name} on {vertices}");
                assert_eq!(family.decode(&Oracle(sparse)).unwrap(), bits, "{name} on {vertices}");
            }
        }
    }
}

#[test]
fn another_members_oracle_gives_chance() {
    let family = family(240, "additive:3").unwrap();
    let [ours, theirs] = [1, 2].map(|seed| family.random_bits(Seed::new(seed)));
    let read = family.decode(&family.encode(&theirs).unwrap()).unwrap();
    let right = read.iter().zip(&ours).filter(|(a, b)| a == b).count();
    assert!((340..460).contains(&right), "{right} of 800");
}

#[test]
fn bad_parameters_are_refused_with_valid_ones() {
    let refusal = |vertices, name| family(vertices, name).unwrap_err().to_string();
    assert!(refusal(100, "log").ends_with("96 or 108"));
    assert!(refusal(0, "log").ends_with("such as 12"));
    assert!(refusal(usize::MAX, "log").contains("limit"));
    assert!(refusal(60, "power:1").contains("linear"));
    assert!(refusal(84, "additive:20").ends_with("96 works"));
    assert!(Hadamard::new(24, &Splitting::custom(|s| f64::from(s[0]))).is_err());
    assert!(code(0).is_err() && code(12).is_err() && code(1 << 30).is_err());
    let family = family(96, "additive:20").unwrap();
    assert!(family.encode(&[true]).is_err());
    assert!(family.decode(&SubmodularHypergraph::new(5)).is_err());
}
