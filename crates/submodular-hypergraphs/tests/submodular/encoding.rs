use hypergraph_core::{CutFunction, Epsilon, Seed};
use hypergraph_distortion::Search;
use rand::RngExt;
use submodular_hypergraphs::encoding::{Encoding, Form, compress};
use submodular_hypergraphs::{Splitting, SubmodularHypergraph, measure};

const VERSION_1: &[u8] = include_bytes!("version-1.htse");

/// What the file of version 1 holds.
fn mixture() -> SubmodularHypergraph {
    let mut graph = SubmodularHypergraph::new(10);
    graph.add_edge(&[0, 1, 2, 3, 4, 9], 1.5, &Splitting::additive(2.5).unwrap()).unwrap();
    graph.add_edge(&[1, 3, 5, 6, 7, 8], 0.25, &Splitting::small_side()).unwrap();
    graph.add_edge(&[2, 8], 3.0, &Splitting::all_or_nothing()).unwrap();
    graph.add_edge(&[7], 1000.0, &Splitting::coverage()).unwrap();
    graph
}

fn assert_same_cuts(graph: &SubmodularHypergraph, encoding: &Encoding) {
    let (count, decoded) = (graph.vertex_count(), encoding.decode().unwrap());
    for set in 0..1 << count {
        let inside: Vec<bool> = (0..count).map(|v| set >> v & 1 == 1).collect();
        let wanted = graph.cut(&inside).unwrap();
        for got in [encoding.cut(&inside).unwrap(), decoded.cut(&inside).unwrap()] {
            assert!((got - wanted).abs() <= 1e-12 * wanted, "{got} for {wanted}");
        }
    }
}

#[test]
fn released_version_1_stays_readable() {
    let encoding = Encoding::from_bytes(VERSION_1).unwrap();
    assert_eq!((encoding.edge_count(), encoding.bits()), (4, VERSION_1.len() as u64 * 8));
    assert_same_cuts(&mixture(), &encoding);
    assert_eq!(Encoding::new(&mixture()).unwrap(), encoding);
}

#[test]
fn random_hypergraphs_keep_their_cuts() {
    let mut rng = Seed::new(1).rng();
    for round in 0..60 {
        let mut graph = SubmodularHypergraph::new(round % 9);
        for _ in 0..round % 7 {
            let pins: Vec<u32> = (0..round as u32 % 9).filter(|_| rng.random()).collect();
            let family = if rng.random() { Splitting::additive } else { Splitting::capped };
            let splitting = family(rng.random_range(0.5..5.0)).unwrap();
            graph.add_edge(&pins, 10_f64.powf(rng.random_range(-30.0..30.0)), &splitting).unwrap();
        }
        assert_same_cuts(&graph, &Encoding::new(&graph).unwrap());
    }
}

#[test]
fn every_truncation_and_flipped_bit_is_an_error() {
    for length in 0..VERSION_1.len() {
        assert!(Encoding::from_bytes(&VERSION_1[..length]).is_err());
    }
    for bit in 0..VERSION_1.len() * 8 {
        let mut bytes = VERSION_1.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        let message = Encoding::from_bytes(bytes).unwrap_err().to_string();
        assert_eq!(message.contains("version"), bit / 8 == 4, "{message}");
    }
}

#[test]
fn damage_under_a_right_checksum_is_refused_or_harmless() {
    let (mut rng, mut refused) = (Seed::new(2).rng(), 0);
    for _ in 0..20_000 {
        let mut bytes = VERSION_1[..VERSION_1.len() - 4].to_vec();
        let start = rng.random_range(5..bytes.len());
        let filler = [0, 255, rng.random()][rng.random_range(0..3)];
        bytes[start..].iter_mut().take(rng.random_range(1..6)).for_each(|byte| *byte = filler);
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        match Encoding::from_bytes(bytes) {
            Ok(encoding) => {
                assert_eq!(encoding.decode().unwrap().edge_count(), encoding.edge_count())
            }
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 5000);
}

#[test]
fn compression_meets_its_error_in_fewer_bits() {
    let (mut graph, mut rng) = (SubmodularHypergraph::new(100), Seed::new(3).rng());
    let splitting = Splitting::additive(20.0).unwrap();
    for _ in 0..300 {
        let pins: Vec<u32> = (0..100).filter(|_| rng.random()).collect();
        graph.add_edge(&pins, 1.0, &splitting).unwrap();
    }
    let [subgraph, deformed, smaller] =
        [Form::Subgraph, Form::Deformed, Form::Smaller].map(|form| {
            let (encoding, error) = compress(&graph, form, Epsilon::default(), 4.into()).unwrap();
            let decoded = encoding.decode().unwrap();
            assert!(error <= 0.3 && 2 * encoding.bits() < Encoding::new(&graph).unwrap().bits());
            assert!(measure(&graph, &decoded, &Search::new().seed(5)).unwrap().error() <= 0.3);
            (encoding.bits(), decoded.support().rank())
        });
    assert!(2 * deformed.1 < subgraph.1);
    assert_eq!(smaller, subgraph.min(deformed));
}

#[test]
fn other_functions_and_wrong_queries_are_refused() {
    let mut graph = mixture();
    assert!(Encoding::new(&graph).unwrap().cut(&[true]).is_err());
    graph.add_edge(&[0, 1, 2, 3], 1.0, &Splitting::log()).unwrap();
    assert!(Encoding::new(&graph).unwrap_err().to_string().contains("edge 4"));
}
