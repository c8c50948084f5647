//! The range holds the ratio of cuts that no search finds, by exact arithmetic.
//!
//! A layer has random edges on four groups of vertices each. Its sparsifier keeps, doubled, those
//! with an even number of groups in a hidden set, or those with an odd number. Finding that set
//! means solving parity equations, which gives a local search no slope to climb. Heavier edges tie
//! each group together.

use hypergraph_core::generate::Family;
use hypergraph_core::{Hypergraph, Objective, Seed, Vertex};
use hypergraph_distortion::{Search, measure};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rand::seq::{IndexedRandom, index};
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::{generate, reweighted, shaken};

const GROUPS: usize = 80;
const EDGES: usize = 8000;

/// How the vertices of a group are tied.
#[derive(Clone, Copy, Debug)]
enum Tie {
    Pair,
    Path,
    Star,
    Cycle,
    Hyperedge,
}

impl Tie {
    const ALL: [Self; 5] = [Self::Pair, Self::Path, Self::Star, Self::Cycle, Self::Hyperedge];

    /// The edges, on the vertices from 0 on.
    fn edges(self) -> &'static [&'static [Vertex]] {
        match self {
            Self::Pair => &[&[0, 1]],
            Self::Path => &[&[0, 1], &[1, 2], &[2, 3]],
            Self::Star => &[&[0, 1], &[0, 2], &[0, 3]],
            Self::Cycle => &[&[0, 1], &[1, 2], &[0, 2]],
            Self::Hyperedge => &[&[0, 1, 2, 3]],
        }
    }
}

/// The original and the sparsifier, as edges with a weight in each, and the hidden sets.
#[derive(Default)]
struct Case {
    vertices: Vertex,
    edges: Vec<(Vec<Vertex>, [f64; 2])>,
    hidden: Vec<Vec<Vertex>>,
}

impl Case {
    /// Adds a layer whose weights run from 10 to the power `light` up to 10 to the power `heavy`.
    fn add_layer(&mut self, tie: Tie, [light, heavy]: [f64; 2], rng: &mut impl Rng) {
        let size = tie.edges().iter().copied().flatten().max().unwrap() + 1;
        let first = self.vertices;
        let member = |group: usize, place: Vertex| first + group as Vertex * size + place;
        self.vertices = member(GROUPS, 0);
        // Ties have one weight, or any between the two. Light edges meet one member, or any.
        let lightest_tie = if rng.random() { heavy } else { heavy.min(light + 4.0) };
        let reach = if rng.random() { 1 } else { size };
        for group in 0..GROUPS {
            for places in tie.edges() {
                let weight = 10f64.powf(rng.random_range(lightest_tie..=heavy)).min(1e100);
                self.edges.push((places.iter().map(|&p| member(group, p)).collect(), [weight; 2]));
            }
        }
        let (inside, parity) = (index::sample(rng, GROUPS, GROUPS / 2), rng.random_range(0..2));
        let (inside, weight) = (inside.into_vec(), 10f64.powf(light));
        for _ in 0..EDGES {
            let groups = index::sample(rng, GROUPS, 4);
            let is_kept =
                groups.iter().filter(|group| inside.contains(group)).count() % 2 == parity;
            let pins = groups.iter().map(|group| member(group, rng.random_range(0..reach)));
            self.edges.push((pins.collect(), [weight, if is_kept { 2.0 * weight } else { 0.0 }]));
        }
        let members = inside.iter().flat_map(|&group| (0..size).map(move |p| member(group, p)));
        self.hidden.push(members.collect());
    }

    /// One layer, or two on different scales that a bridge joins.
    fn new(seed: u64, [least, most]: [f64; 2]) -> Self {
        let (mut rng, mut case) = (Seed::new(seed).rng(), Self::default());
        case.add_layer(Tie::ALL[seed as usize % 5], [least, most], &mut rng);
        if seed.is_multiple_of(3) {
            let light = rng.random_range(least..most - 4.0);
            case.edges.push((vec![0, case.vertices], [10f64.powf(least); 2]));
            case.add_layer(*Tie::ALL.choose(&mut rng).unwrap(), [light, most], &mut rng);
        }
        case
    }

    fn graphs(&self) -> [Hypergraph; 2] {
        [0, 1].map(|which| {
            let mut graph = Hypergraph::undirected(self.vertices as usize);
            for (pins, weights) in self.edges.iter().filter(|edge| edge.1[which] > 0.0) {
                graph.add_edge(pins, weights[which]).unwrap();
            }
            graph
        })
    }

    fn ratio(&self, set: &[Vertex]) -> BigRational {
        let is_cut =
            |pins: &[Vertex]| pins.iter().any(|v| set.contains(v) != set.contains(&pins[0]));
        let [below, above] = [0, 1].map(|which| {
            let cut = self.edges.iter().filter(|edge| is_cut(&edge.0));
            let mut weights = Vec::from_iter(cut.map(|edge| edge.1[which]));
            weights.sort_by(f64::total_cmp);
            let runs = weights.chunk_by(|a, b| a == b);
            runs.map(|run| exact(run[0]) * exact(run.len() as f64)).sum::<BigRational>()
        });
        above / below
    }
}

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

/// Holds a case's range against its hidden cuts, and says whether the search missed one of them.
fn has_a_true_range(seed: u64, powers: [f64; 2]) -> bool {
    let case = Case::new(seed, powers);
    let [original, sparsifier] = case.graphs();
    let objective = if seed % 4 == 3 { Objective::Spectral } else { Objective::Cut };
    let search = Search::new().objective(objective).effort(0).seed(seed);
    let found = measure(&original, &sparsifier, &search).unwrap();
    let range = found.range().unwrap_or_else(|| panic!("seed {seed}, {powers:?}: no range"));
    assert!(range.low() > 0.3 && range.high() < 3.0, "seed {seed}, {powers:?}: {range:?}");
    let searched = found.cut().lowest().ratio()..=found.cut().highest().ratio();
    let mut is_missed = false;
    for ratio in case.hidden.iter().map(|set| case.ratio(set)) {
        let is_inside = exact(range.low()) <= ratio && ratio <= exact(range.high());
        let ratio = ratio.to_f64().unwrap();
        assert!(is_inside, "seed {seed}, {powers:?}: {ratio} is outside {range:?}");
        is_missed |= !searched.contains(&ratio);
    }
    is_missed
}

/// Runs these cases, most of which must be blind spots of the search.
fn check(cases: u64, powers: impl Fn(u64, &mut dyn Rng) -> [f64; 2] + Sync) {
    let is_missed = |&seed: &u64| has_a_true_range(seed, powers(seed, &mut Seed::new(!seed).rng()));
    let missed = (0..cases).into_par_iter().filter(is_missed).count() as u64;
    assert!(2 * missed >= cases, "the search missed only {missed} of {cases}");
}

#[test]
fn weights_within_twelve_powers_of_ten_have_a_true_range() {
    check(10, |seed, rng| {
        let least = rng.random_range(-100.0..88.0);
        [least, least + [12.0, 6.0][seed as usize % 2]]
    });
}

#[test]
fn weights_from_1e_minus_100_to_1e100_have_a_true_range() {
    check(30, |seed, rng| {
        let span = if seed < 5 { 200.0 } else { rng.random_range(14.0..120.0) };
        let least = rng.random_range(-100.0..=100.0 - span);
        [least, least + span]
    });
}

/// Each weight moves by up to a half, which bounds every ratio, and single edges rule many cuts.
#[test]
fn weights_without_a_gap_between_scales_have_a_tight_range() {
    for (seed, rank) in (0..).zip([2, 3, 5, 12]) {
        let graph = generate(Family::Uniform, 100, 700, rank);
        let graph = reweighted(&graph, seed, |u| 10f64.powf(198.0 * u - 99.0));
        let found = measure(&graph, &shaken(&graph, seed + 9), &Search::new()).unwrap();
        let range = found.range().unwrap_or_else(|| panic!("rank {rank}: no range"));
        assert!((found.error()..0.52).contains(&range.error()), "rank {rank}: {range:?}");
        assert!(found.error() > 0.45, "rank {rank}: {}", found.error());
    }
}
