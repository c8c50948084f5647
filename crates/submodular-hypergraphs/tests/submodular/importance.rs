//! The three sparsifiers, over all cuts.

use hypergraph_core::{CutFunction, Epsilon, Error, Result, Seed, Selection, Vertex};
use hypergraph_sampling::{Check, Published, Sampler, fit_error};
use rand::RngExt;
use rand::seq::SliceRandom;
use submodular_hypergraphs::{ImportanceSampler, Splitting, SubmodularHypergraph};

fn count(inside: &[bool]) -> f64 {
    inside.iter().filter(|&&member| member).count() as f64
}

fn monotone() -> Vec<Splitting> {
    let uneven = |inside: &[bool]| (count(inside) + 3.0 * f64::from(inside[0])).sqrt();
    vec![Splitting::coverage(), Splitting::additive(2.0).unwrap(), Splitting::custom(uneven)]
}

fn finite_spread() -> Vec<Splitting> {
    let tilted = |inside: &[bool]| {
        count(inside) * (inside.len() as f64 - count(inside)) + 0.5 * f64::from(inside[0])
    };
    let others = [Splitting::small_side(), Splitting::product(), Splitting::custom(tilted)];
    monotone().into_iter().chain(others).collect()
}

fn any() -> Vec<Splitting> {
    let arc = |inside: &[bool]| f64::from(inside[0] && inside.contains(&false));
    finite_spread().into_iter().chain([Splitting::custom(arc)]).collect()
}

/// Edges of one to six vertices, with weights from 1 to `10^decades`.
fn mixture(
    functions: &[Splitting],
    (vertices, edges): (u32, usize),
    decades: f64,
    seed: u64,
) -> SubmodularHypergraph {
    let mut rng = Seed::new(seed).rng();
    let mut graph = SubmodularHypergraph::new(vertices as usize);
    let mut order: Vec<Vertex> = (0..vertices).collect();
    for _ in 0..edges {
        order.shuffle(&mut rng);
        let pins = &order[..rng.random_range(1..=6)];
        let function = &functions[rng.random_range(0..functions.len())];
        graph.add_edge(pins, 10_f64.powf(decades * rng.random::<f64>()), function).unwrap();
    }
    graph
}

fn sets(vertices: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1 << vertices).map(move |set| (0..vertices).map(|v| set >> v & 1 == 1).collect())
}

type Method = fn(&SubmodularHypergraph) -> Result<ImportanceSampler<'_>>;

fn methods() -> [(Method, Vec<Splitting>); 3] {
    [
        (|graph| ImportanceSampler::general(graph), any()),
        (|graph| ImportanceSampler::monotone(graph), monotone()),
        (|graph| ImportanceSampler::spread(graph, Seed::default()), finite_spread()),
    ]
}

/// Every cut, from a table of each edge's values.
fn all_cuts(graph: &SubmodularHypergraph) -> Vec<f64> {
    let mut cuts = vec![0.0; 1 << graph.vertex_count()];
    for edge in graph.edges() {
        let values: Vec<f64> = sets(edge.pins().len()).map(|set| edge.value(&set)).collect();
        for (set, cut) in cuts.iter_mut().enumerate() {
            let own = edge.pins().iter().rev().fold(0, |own, v| own << 1 | set >> v & 1);
            *cut += edge.weight() * values[own];
        }
    }
    cuts
}

struct EveryCut<'g>(&'g SubmodularHypergraph, Vec<f64>);

impl EveryCut<'_> {
    fn error(&self, sample: &Selection) -> f64 {
        let cuts = all_cuts(&self.0.select(sample).unwrap());
        let errors = cuts.iter().zip(&self.1).map(|(kept, whole)| (kept / whole - 1.0).abs());
        errors.fold(0.0, f64::max)
    }
}

impl Check for EveryCut<'_> {
    type Report = ();

    fn estimate(&mut self, sample: &mut Selection, _: Seed) -> Result<f64> {
        Ok(self.error(sample))
    }

    fn confirm(&mut self, sample: &mut Selection, _: Seed) -> Result<(f64, ())> {
        Ok((self.error(sample), ()))
    }
}

fn assert_scores_bound_shares(
    graph: &SubmodularHypergraph,
    scores: &[f64],
    sets: impl Iterator<Item = Vec<bool>>,
) {
    let mut largest = vec![0.0_f64; graph.edge_count()];
    for inside in sets {
        let cut = graph.cut(&inside).unwrap();
        for (share, edge) in largest.iter_mut().zip(graph.edges()) {
            *share = share.max(edge.cut(&inside) / cut);
        }
    }
    for (share, score) in largest.iter().zip(scores) {
        assert!(*share <= score * (1.0 + 1e-9), "share {share}, score {score}");
        assert_eq!(*share == 0.0, *score == 0.0);
    }
}

#[test]
fn each_method_halves_a_dense_input() {
    for (method, functions) in methods() {
        let graph = mixture(&functions, (14, 800), 1.0, 7);
        let mut check = EveryCut(&graph, all_cuts(&graph));
        let sampler = method(&graph).unwrap();
        let (kept, ()) = fit_error(&sampler, &mut check, 0.5, Seed::default()).unwrap();
        let live = graph.edges().filter(|edge| edge.can_be_cut()).count();
        assert!(2 * kept.len() <= live, "{} of {live}", kept.len());
        assert!(check.error(&kept) <= 0.5);
    }
}

#[test]
fn scores_bound_each_share_of_every_cut() {
    for (method, functions) in methods() {
        for seed in 0..45 {
            let decades = [0.0, 2.0, 60.0][seed % 3];
            let mut graph = mixture(&functions, (8, 1 + seed), decades, seed as u64);
            graph.add_edge(&[0, 1], 0.0, &Splitting::small_side()).unwrap();
            assert_scores_bound_shares(&graph, method(&graph).unwrap().scores().values(), sets(8));
        }
    }
}

#[test]
fn estimated_strengths_bound_the_shares_too() {
    for seed in 0..10 {
        // Disjoint copies put the input past the limit for exact strengths, and each has all cuts.
        let small = mixture(&finite_spread(), (8, 30), 3.0, seed);
        let mut graph = SubmodularHypergraph::new(80);
        for (copy, edge) in (0..10).flat_map(|copy| small.edges().map(move |edge| (copy, edge))) {
            let pins: Vec<Vertex> = edge.pins().iter().map(|v| v + 8 * copy).collect();
            graph.add_edge(&pins, edge.weight(), edge.splitting()).unwrap();
        }
        let sampler = ImportanceSampler::spread(&graph, Seed::new(seed)).unwrap();
        let first_copy = sets(8).map(|set| [set, vec![false; 72]].concat());
        assert_scores_bound_shares(&graph, &sampler.scores().values()[..30], first_copy);
    }
}

#[test]
fn general_scores_are_sums_of_shares_in_directed_cuts() {
    for seed in 0..10 {
        let mut graph = mixture(&any(), (7, 2 * seed), 2.0, seed as u64);
        graph.add_arc(&[0, 1], &[1, 2, 3], 2.0).unwrap();
        let mut expected = vec![0.0; graph.edge_count()];
        let mut add_shares = |allows: &dyn Fn(&[bool]) -> bool| {
            let allowed: Vec<_> = sets(7).filter(|set| allows(set)).collect();
            let values = graph.edges().map(|edge| allowed.iter().map(move |set| edge.cut(set)));
            let least: Vec<f64> = values.map(|all| all.fold(f64::INFINITY, f64::min)).collect();
            let total = least.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            expected.iter_mut().zip(least).for_each(|(score, part)| *score += part / total);
        };
        add_shares(&|set| !set.contains(&false));
        for (from, to) in (0..49).map(|i| (i / 7, i % 7)).filter(|(from, to)| from != to) {
            add_shares(&|set| set[from] && !set[to]);
        }
        let sampler = ImportanceSampler::general(&graph).unwrap();
        for (score, expected) in sampler.scores().values().iter().zip(expected) {
            assert!((score - expected).abs() < 1e-9, "{score} against {expected}");
        }
    }
}

#[test]
fn scores_sum_to_their_bounds() {
    let [general, monotone, spread] = methods().map(|(method, functions)| {
        let graph = mixture(&functions, (10, 300), 2.0, 3);
        let sum: f64 = method(&graph).unwrap().scores().values().iter().sum();
        (sum, graph.edges().map(|edge| edge.spread()).fold(1.0, f64::max))
    });
    assert!((general.0 - 91.0).abs() < 1e-9);
    assert!((monotone.0 - 10.0).abs() < 1e-9);
    assert!(spread.0 <= 2.0 * 10.0 * spread.1);
}

#[test]
fn published_constants_remove_edges_and_prove_only_what_is_explicit() {
    for ((method, functions), is_proved) in methods().into_iter().zip([true, true, false]) {
        let graph = mixture(&functions, (6, 10_000), 1.0, 5);
        let sampler = method(&graph).unwrap();
        let epsilon = Epsilon::new(0.5).unwrap();
        let (kept, proof) = sampler.draw_as_published(epsilon, Seed::default()).unwrap();
        assert_eq!(proof.map(|proof| proof.error()), is_proved.then_some(0.5));
        assert!(kept.len() < 5000, "{}", kept.len());
        let check = EveryCut(&graph, all_cuts(&graph));
        assert!(check.error(&kept) <= 0.5);
        assert!(check.error(&sampler.draw(f64::INFINITY, Seed::default()).unwrap()) < 1e-12);
    }
}

#[test]
fn a_refusal_names_the_method_that_fits() {
    let [_, (monotone, _), (spread, _)] = methods();
    let single = |function: Splitting| {
        let mut graph = SubmodularHypergraph::new(3);
        graph.add_edge(&[0, 1, 2], 1.0, &function).unwrap();
        graph
    };
    let arc = single(Splitting::custom(|set: &[bool]| f64::from(set[0] && !set[1])));
    let blind = single(Splitting::custom(|set: &[bool]| f64::from(set[0])));
    for (method, graph, fits) in [
        (monotone, &single(Splitting::small_side()), "`spread`"),
        (monotone, &arc, "`general`"),
        (spread, &arc, "`general`"),
        (spread, &blind, "`monotone`"),
    ] {
        let message = method(graph).unwrap_err().to_string();
        assert!(message.contains(fits) && message.contains("edge 0"), "{message}");
    }
}

#[test]
fn large_edges_are_refused_only_where_they_are_slow() {
    let [(general, _), _, (spread, _)] = methods();
    let single = |size: u32, function: Splitting| {
        let mut graph = SubmodularHypergraph::new(size as usize);
        graph.add_edge(&(0..size).collect::<Vec<_>>(), 1.0, &function).unwrap();
        graph
    };
    let wide = single(30_000, Splitting::small_side());
    assert!(matches!(general(&wide), Err(Error::TooLarge { limit: 500_000_000, .. })));
    assert_eq!(spread(&wide).unwrap().scores().values(), [15_000.0]);
    assert!(general(&single(30_000, Splitting::coverage())).is_ok());
    let own = single(300, finite_spread().pop().unwrap());
    assert!(matches!(general(&own), Err(Error::TooLarge { limit: 64, .. })));
    assert!(matches!(spread(&own), Err(Error::TooLarge { limit: 256, .. })));
    for (method, _) in methods() {
        assert!(method(&SubmodularHypergraph::new(0)).unwrap().scores().values().is_empty());
    }
}
