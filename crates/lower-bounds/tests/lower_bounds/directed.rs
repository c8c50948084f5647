use good_lp::{Expression, ProblemVariables, Solution, SolverModel, clarabel, variable};
use hypergraph_core::{CutFunction, Epsilon, Error, Hypergraph, Result, Seed, Selection};
use lower_bounds::directed::{HalvedArcs, HiddenTails, Unsparsifiable, one_way_bipartite};
use rand::RngExt;

fn one_in(denominator: usize) -> Epsilon {
    Epsilon::new(1.0 / denominator as f64).unwrap()
}

/// Multiplies each weight by a factor, and drops the arcs whose factor is 0.
fn reweighted(graph: &Hypergraph, mut factor: impl FnMut(usize) -> f64) -> Hypergraph {
    let weights = graph.weights().iter().enumerate().map(|(arc, w)| (arc, w * factor(arc)));
    graph.select(&Selection::new(weights.filter(|&(_, weight)| weight > 0.0)).unwrap()).unwrap()
}

/// An oracle that is no hypergraph: it passes each true cut and its set through a function.
struct Distorted<'a, F>(&'a Hypergraph, F);

impl<F: Fn(f64, &[bool]) -> f64 + Sync> CutFunction for Distorted<'_, F> {
    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        Ok(self.1(self.0.cut(inside)?, inside))
    }
}

/// The least cut error of any reweighting without `missing`, by an LP over every cut.
fn least_error(graph: &Hypergraph, missing: Option<usize>) -> f64 {
    let mut variables = ProblemVariables::new();
    let error = variables.add(variable().min(0));
    let weights = variables.add_vector(variable().min(0), graph.edge_count());
    let mut problem = variables.minimise(error).using(clarabel);
    for mask in 0..1 << graph.vertex_count() {
        let inside: Vec<_> = (0..graph.vertex_count()).map(|v| mask >> v & 1 == 1).collect();
        let cut = graph.cut(&inside).unwrap();
        if cut > 0.0 {
            let crosses = |&arc: &usize| Some(arc) != missing && graph.edge(arc).is_cut(&inside);
            let crossing = (0..weights.len()).filter(crosses);
            let ratio: Expression = crossing.map(|arc| weights[arc] / cut).sum();
            problem.add_constraint((ratio.clone() - error).leq(1));
            problem.add_constraint((ratio + error).geq(1));
        }
    }
    problem.solve().unwrap().value(error)
}

#[test]
fn no_reweighting_of_the_other_arcs_meets_epsilon() {
    for (side, denominator) in [(3, 8), (4, 8), (5, 16)] {
        let epsilon = one_in(denominator);
        let graph = Unsparsifiable::new(side, epsilon).unwrap().hypergraph().unwrap();
        assert_eq!((graph.edge_count(), graph.rank()), (side * side * denominator / 8, 3));
        assert!(least_error(&graph, None) < 1e-6);
        for arc in 0..graph.edge_count() {
            let error = least_error(&graph, Some(arc));
            assert!(error > epsilon.get() / (1.0 - epsilon.get()) - 1e-6, "arc {arc}: {error}");
        }
    }
}

#[test]
fn the_one_way_bipartite_graph_loses_a_whole_cut_with_any_arc() {
    let graph = one_way_bipartite(3).unwrap();
    assert_eq!(graph.edge_count(), 9);
    assert!((0..9).all(|arc| least_error(&graph, Some(arc)) > 1.0 - 1e-6));
}

#[test]
fn three_cuts_expose_any_missing_arc() {
    let (epsilon, mut rng) = (1.0 / 24.0, Seed::new(1).rng());
    let family = Unsparsifiable::new(7, one_in(24)).unwrap();
    let graph = family.hypergraph().unwrap();
    for arc in 0..family.arc_count() {
        let [first, second, _] = family.exposing_cuts(arc).unwrap();
        let crosses =
            |&other: &usize| [&first, &second].iter().all(|s| graph.edge(other).is_cut(s));
        assert_eq!((0..graph.edge_count()).filter(crosses).collect::<Vec<_>>(), [arc]);
        assert!(family.exposed_error(&graph, arc).unwrap() < 1e-12);

        // This factor balances the three errors, and so meets the bound.
        let best = 1.2 * (1.0 - 2.0 * epsilon) / (1.0 - epsilon);
        let excess = |factor: f64| {
            let without = reweighted(&graph, |other| if other == arc { 0.0 } else { factor });
            family.exposed_error(&without, arc).unwrap() - epsilon / (1.0 - epsilon)
        };
        assert!(excess(best).abs() < 1e-12);
        assert!(excess(rng.random_range(1.0..1.3)) > 0.0);
    }
}

#[test]
fn hidden_tails_survive_any_reweighting() {
    for (side, denominator) in [(3, 8), (12, 8), (5, 16), (9, 32)] {
        let family = HiddenTails::new(side, one_in(denominator)).unwrap();
        let (epsilon, mut rng) = (one_in(denominator).get(), Seed::new(2).rng());
        let count = side.pow(3) * denominator / 8;
        for bits in [family.random_bits(3), vec![true; count], vec![false; count]] {
            let graph = family.encode(&bits).unwrap();
            let within = reweighted(&graph, |_| 1.0 + rng.random_range(-epsilon..epsilon));
            // Cuts within epsilon allow single weights to move much further than epsilon.
            let wild = reweighted(&graph, |_| 10f64.powf(rng.random_range(-3.0..1.0)));
            assert_eq!(family.decode(&within).unwrap(), bits);
            assert_eq!(family.decode(&wild).unwrap(), bits);
            assert_eq!(family.decode(&Distorted(&within, |cut, _: &[bool]| cut)).unwrap(), bits);
        }
    }
}

#[test]
fn hidden_tails_are_lost_with_their_arc_or_with_another_oracle() {
    let family = HiddenTails::new(10, one_in(24)).unwrap();
    let mut bits = family.random_bits(1);
    let other = family.decode(&family.encode(&family.random_bits(2)).unwrap()).unwrap();
    let agreeing = bits.iter().zip(&other).filter(|(a, b)| a == b).count();
    assert!((1350..1650).contains(&agreeing), "{agreeing} of 3000");

    let without = reweighted(&family.encode(&bits).unwrap(), |arc| f64::from(arc != 4));
    assert!(bits[40..50].contains(&true));
    bits[40..50].fill(false);
    assert_eq!(family.decode(&without).unwrap(), bits);
}

#[test]
fn a_cut_tells_two_members_apart() {
    for (side, denominator) in [(5, 16), (9, 32)] {
        let epsilon = one_in(denominator).get();
        let family = HalvedArcs::new(side, one_in(denominator)).unwrap();
        for seed in 0..10 {
            let (one, other) = (family.member(seed).unwrap(), family.member(seed + 1).unwrap());
            assert_eq!(one.edge_count(), side * side * denominator / 16);
            let inside = family.separating_cut(&one, &other).unwrap().unwrap();
            let (a, b) = (one.cut(&inside).unwrap(), other.cut(&inside).unwrap());
            assert!(a.min(b) * (1.0 + epsilon) < a.max(b) * (1.0 - epsilon));
            assert_eq!(family.separating_cut(&one, &one).unwrap(), None);
        }
    }
    // Each of 81 groups chooses 2 arcs of 4: 81 log2(6) is 209.4.
    assert_eq!(HalvedArcs::new(9, one_in(32)).unwrap().hidden_bits(), 209);
}

#[test]
fn members_that_agree_on_single_sources_differ_on_a_pair() {
    let circulant = |distance: u32| {
        let mut graph = Hypergraph::directed(10);
        for (source, sink) in (0..5).flat_map(|source| (5..10).map(move |sink| (source, sink))) {
            graph.add_arc(&[source, (source + distance) % 5], &[sink], 1.0).unwrap();
        }
        graph
    };
    let family = HalvedArcs::new(5, one_in(16)).unwrap();
    let inside = family.separating_cut(&circulant(1), &circulant(2)).unwrap().unwrap();
    assert_eq!(inside[..5].iter().filter(|&&source| source).count(), 2);
}

#[test]
fn a_member_is_rebuilt_from_cuts_that_are_off_by_epsilon() {
    let family = HalvedArcs::new(13, one_in(48)).unwrap();
    let member = family.member(1).unwrap();
    for error in [1.0 / 48.0, -1.0 / 48.0] {
        // Single sources err one way and pairs the other, which is the worst for the decoder.
        let noisy = Distorted(&member, |cut, inside: &[bool]| {
            let is_single = inside[..13].iter().filter(|&&source| source).count() == 1;
            cut * if is_single { 1.0 + error } else { 1.0 - error }
        });
        assert_eq!(family.decode(&noisy).unwrap(), member);
    }
    assert_ne!(family.decode(&family.member(2).unwrap()).unwrap(), member);
    assert!(family.decode(&reweighted(&member, |_| 2.0)).is_err());
    assert!(family.decode(&Hypergraph::directed(26)).is_err());
}

#[test]
fn bad_parameters_are_refused_with_the_nearest_valid_ones() {
    let refusal = |side, epsilon| {
        Unsparsifiable::new(side, Epsilon::new(epsilon).unwrap()).unwrap_err().to_string()
    };
    assert!(refusal(9, 0.1).ends_with("1/16 = 0.0625 and 1/8 = 0.125"));
    assert!(refusal(9, 0.3).ends_with("value is 1/8 = 0.125"));
    assert!(
        refusal(4, 0.0625).ends_with("side is 5, or keep the side and take epsilon 1/8 = 0.125")
    );
    assert!(refusal(0, 0.125).ends_with("side is 3"));
    assert!(refusal(usize::MAX, 0.125).contains("above the limit"));
    assert!(refusal(9, 1e-300).contains("above the limit"));
    assert!(Unsparsifiable::new(7, Epsilon::new(0.041667).unwrap()).is_ok());
    assert!(HalvedArcs::new(9, one_in(8)).unwrap_err().to_string().ends_with("1/16 = 0.0625"));
    assert!(matches!(HiddenTails::new(126, one_in(8)), Err(Error::TooLarge { .. })));
    assert!(one_way_bipartite(0).is_err());
    assert!(matches!(one_way_bipartite(usize::MAX), Err(Error::TooLarge { .. })));
}

#[test]
fn unfit_bits_arcs_and_oracles_are_refused() {
    let (small, empty) = (Hypergraph::directed(2), Hypergraph::directed(9));
    let tails = HiddenTails::new(3, one_in(8)).unwrap();
    assert!(tails.encode(&[true]).is_err());
    assert!(tails.decode(&small).is_err());
    assert!(tails.decode(&Distorted(&empty, |_, _: &[bool]| f64::NAN)).is_err());
    let whole = Unsparsifiable::new(3, one_in(8)).unwrap();
    assert!(whole.exposing_cuts(9).is_err());
    assert!(whole.exposed_error(&small, 0).is_err());
    assert!(HalvedArcs::new(5, one_in(16)).unwrap().separating_cut(&small, &empty).is_err());
}
