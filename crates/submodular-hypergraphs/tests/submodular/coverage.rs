use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Epsilon, Hypergraph, Seed};
use submodular_hypergraphs::Coverage;

fn baskets(family: Family, items: usize, count: usize, seed: u64) -> Coverage {
    let generator = Generator::new(family).vertices(items).edges(count).seed(seed);
    Coverage::new(generator.generate().unwrap()).unwrap()
}

#[test]
fn lazy_greedy_is_plain_greedy() {
    for seed in 0..10 {
        let coverage = baskets(Family::Uniform, 20, 60, seed);
        let mut plain = Vec::new();
        loop {
            let with = |item| coverage.value(&[&plain[..], &[item]].concat()).unwrap();
            let best = (0..20).rev().max_by(|&a, &b| with(a).total_cmp(&with(b))).unwrap();
            if with(best) == coverage.value(&plain).unwrap() {
                break;
            }
            plain.push(best);
        }
        assert_eq!(coverage.greedy(usize::MAX), plain);
        assert_eq!(coverage.greedy(2), plain[..2]);
    }
}

#[test]
fn a_shrunk_ground_set_keeps_every_value() {
    let whole = baskets(Family::Uniform, 12, 1000, 1);
    let (kept, error) = whole.shrink_to_error(Epsilon::new(0.2).unwrap(), Seed::new(1)).unwrap();
    assert!(kept.len() <= 100 && error <= 0.2);
    let small = whole.select(&kept).unwrap();
    for set in 1..1 << 12 {
        let items: Vec<u32> = (0..12).filter(|item| set >> item & 1 == 1).collect();
        let ratio = small.value(&items).unwrap() / whole.value(&items).unwrap();
        assert!((ratio - 1.0).abs() <= 0.2 + 1e-9);
    }
}

#[test]
fn greedy_on_a_tenth_does_as_well() {
    let whole = baskets(Family::HeavyTailed, 300, 20_000, 2);
    let kept = whole.shrink_to_size(2000, Seed::default()).unwrap();
    assert!(kept.len() <= 2000);
    let covered = |by: &Coverage| whole.value(&by.greedy(20)).unwrap();
    assert!(covered(&whole.select(&kept).unwrap()) >= 0.99 * covered(&whole));
}

#[test]
fn bad_input_is_refused() {
    assert!(Coverage::new(Hypergraph::directed(2)).is_err());
    let empty = Coverage::new(Hypergraph::undirected(2)).unwrap();
    assert!(empty.value(&[2]).is_err());
    assert!(empty.greedy(1).is_empty());
}
