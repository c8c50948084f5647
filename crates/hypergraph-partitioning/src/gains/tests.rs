//! Holds every value that moves keep up to date against a score that is counted anew.

use hypergraph_coarsening::internal::Mass;
use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Seed};
use rand::RngExt;
use rand::seq::index::sample;

use super::*;
use crate::{Objective, Score};

/// Half of the edges lie among a few hubs, so that some nodes keep rows and others do not.
fn level(nodes: usize, sizes: impl Iterator<Item = usize>, seed: u64) -> Level {
    let (mut rng, mut graph) = (Seed::new(seed).rng(), Hypergraph::undirected(nodes));
    for (index, size) in sizes.enumerate() {
        let among = if index % 2 == 0 { nodes } else { size.max(6) };
        let pins = Vec::from_iter(sample(&mut rng, among, size).iter().map(|pin| pin as Vertex));
        graph.add_edge(&pins, f64::from(rng.random_range(1..9))).unwrap();
    }
    let masses = Mass::of_vertices(&graph, &vec![1.0; nodes]);
    Level::new(&graph, &masses, &Partition::singletons(nodes)).unwrap()
}

/// What the move of `node` gains, if the gains know it.
fn gain(gains: &Gains<'_>, node: Vertex, to: Part) -> f64 {
    let mut pull = None;
    let hold = gains.affinities(node, to, &mut Tally::new(gains.parts), |part, affinity| {
        pull = pull.or((part == to).then_some(affinity));
    });
    pull.unwrap() - hold
}

/// Makes random moves among the first `used` of the `parts`, and checks the gains of the first `watched`
/// nodes after each. Returns how many nodes have rows.
fn check(level: &Level, (parts, used): (usize, u32), watched: u32, objective: Objective) -> usize {
    let (mut rng, count) = (Seed::new(parts as u64).rng(), level.node_count() as u32);
    let cost =
        |labels: &[Part]| Score::new(&level.graph, labels, parts, None).unwrap().of(objective);
    let labels = (0..count).map(|_| rng.random_range(0..used)).collect();
    let mut gains = Gains::new(level, labels, parts, objective.into());
    let moves = |gains: &Gains<'_>| {
        let all = (0..watched).flat_map(|node| (0..used).map(move |to| (node, to)));
        Vec::from_iter(all.filter(|&(node, to)| gains.part_of(node) != to))
    };
    for _ in 0..60 {
        let before = Vec::from_iter(
            moves(&gains).into_iter().map(|(node, to)| (node, to, gain(&gains, node, to))),
        );
        let node = rng.random_range(0..watched);
        let to = (gains.part_of(node) + rng.random_range(1..used)) % used;
        let mut rises = vec![0.0; count as usize];
        gains.shift(node, to, |other, rise| rises[other as usize] += rise);

        assert_eq!(gains.cost(), cost(gains.labels()));
        for (node, to) in moves(&gains) {
            let mut moved = gains.labels().to_vec();
            moved[node as usize] = to;
            assert_eq!(gain(&gains, node, to), gains.cost() - cost(&moved), "{objective}");
        }
        for (other, to, old) in before.into_iter().filter(|one| one.0 != node) {
            assert!(gain(&gains, other, to) <= old + rises[other as usize], "a rise was not told");
        }
        for other in 0..watched {
            let is_cut = |pins: &[Vertex]| {
                pins.iter().any(|&pin| gains.part_of(pin) != gains.part_of(other))
            };
            assert_eq!(
                gains.is_on_border(other),
                level.edges_of(other).any(|edge| is_cut(edge.pins()))
            );
        }
    }
    (0..count).filter(|&node| gains.row(node).is_some()).count()
}

#[test]
fn gains_equal_those_that_are_counted_anew() {
    let level = level(30, (0..40).map(|index| 2 + index / 2 % 5), 0);
    for &objective in Objective::ALL {
        // With few parts in use, edges often come to lie within one.
        assert_eq!(check(&level, (2, 2), 30, objective), 30);
        assert_eq!(check(&level, (7, 7), 30, objective), 30);
        for used in [3, 12] {
            let rows = check(&level, (30, used), 30, objective);
            assert!(rows > 0 && rows < 30, "{rows} rows");
        }
    }
}

#[test]
fn an_edge_that_proposes_no_part_still_counts() {
    // The large edges have a slot for each part, and a list of slots.
    let level = level(700, [400, 300, 2, 3, 2, 3].into_iter(), 1);
    for &objective in Objective::ALL {
        assert_eq!(check(&level, (700, 150), 2, objective), 0);
    }
}

#[test]
fn the_table_is_linear_in_the_pins_at_any_number_of_parts() {
    let level = level(500, std::iter::repeat_n(3, 1000), 2);
    for parts in [2, 24, 25, 100, 500] {
        let labels = (0..500).map(|node| node % parts as u32).collect();
        let gains = Gains::new(&level, labels, parts, Objective::Km1.into());
        let slots: usize =
            gains.counts.heads().iter().map(|&head| gains.counts.slots(head).len()).sum();
        assert!(gains.table.len() <= 4 * level.graph.pin_count() + parts);
        assert!(slots <= 2 * level.graph.pin_count());
    }
}
