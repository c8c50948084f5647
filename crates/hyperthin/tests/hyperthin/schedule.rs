//! What a run does before and beside tuning: the forecast, the lossless result, and its trials.

use std::sync::Mutex;

use hyperthin::distortion::certificate::all_cuts;
use hyperthin::generate::Family;
use hyperthin::internal::Parameters;
use hyperthin::io::Format;
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{
    Evidence, Hypergraph, Method, Objective, Obstacle, Options, Search, Sparsifiable, Witness,
    forecast, sparsify, verify,
};

use crate::{checked, generate};

#[test]
fn the_default_method_has_at_most_90_parameters() {
    const { assert!(Parameters::COUNT <= 90) };
    // Another value is another method.
    let (graph, mut parameters) = (generate(Family::Uniform, 60, 3000), Parameters::DEFAULT);
    let kept = |parameters: &Parameters| {
        sparsify(&graph, &Options::default().parameters(parameters)).unwrap().selection().len()
    };
    let tuned = kept(&parameters);
    parameters.tuning.rate = 0.0;
    assert!(kept(&parameters) > tuned + tuned / 10, "{} and {tuned}", kept(&parameters));
}

#[test]
fn sparse_input_is_reduced_without_loss_unless_the_effort_is_higher() {
    let mut graph = generate(Family::Uniform, 300, 400);
    let repeat = graph.edge(0).pins().to_vec();
    graph.add_edge(&repeat, 2.0).unwrap();
    let result = sparsify(&graph, &Options::default()).unwrap();
    assert_eq!(result.selection(), &graph.merge_equal_edges().unwrap());
    assert_eq!((result.error(), result.evidence()), (Some(0.0), Evidence::Certified));
    assert!(result.trials().is_empty() && !result.forecast().unwrap().is_worthwhile());
    assert!(matches!(result.obstacle(), Some(Obstacle::FewEdges { .. })));
    assert_eq!(result.forecast(), forecast(&graph, &Options::default()).ok());

    // The forecast was right, and the advice of the obstacle works.
    let kept = checked(&graph, Options::default().effort(2), Objective::Spectral, 0.3).len();
    assert!((340..400).contains(&kept), "{kept}");
    assert!(sparsify(&graph, &Options::epsilon(0.7).unwrap()).unwrap().selection().len() < 360);
}

#[test]
fn a_forecast_does_not_end_a_run_that_removes_much() {
    // A first draw would keep nearly all of each.
    for (family, vertices, edges, epsilon) in [
        (Family::Uniform, 60, 1500, 0.08),
        (Family::Uniform, 100, 300, 0.3),
        (Family::Directed, 60, 400, 0.3),
    ] {
        let (graph, options) =
            (generate(family, vertices, edges), Options::epsilon(epsilon).unwrap());
        let kept = checked(&graph, options, Objective::Cut, epsilon).len();
        assert!(kept < 2 * edges / 3, "{family}: {kept} of {edges}");
    }
    let split = |edges| {
        SubmodularHypergraph::uniform(generate(Family::Uniform, 100, edges), &Splitting::product())
            .unwrap()
    };
    assert!(sparsify(&split(300), &Options::default()).unwrap().selection().len() < 260);
    let trials =
        |effort| sparsify(&split(100), &Options::default().effort(effort)).unwrap().trials().len();
    assert!(trials(1) == 0 && trials(2) > 0);
}

#[test]
fn a_forecast_is_within_a_factor_of_the_result() {
    for family in [Family::Uniform, Family::Planted, Family::HeavyTailed, Family::Directed] {
        let result = sparsify(&generate(family, 150, 6000), &Options::default()).unwrap();
        let forecast = result.forecast().unwrap();
        let ratio = forecast.kept_edges() as f64 / result.selection().len() as f64;
        assert!(forecast.is_worthwhile() && (0.5..2.0).contains(&ratio), "{family}: {ratio}");
    }
    let graph = generate(Family::Uniform, 10, 50);
    assert!(forecast(&graph, &Options::size(10)).is_err());
    assert!(forecast(&graph, &Options::default().method(Method::Uniform)).is_err());
}

#[test]
fn lossless_changes_no_cut() {
    for family in [Family::Uniform, Family::Directed] {
        let graph = generate(family, 7, 3000);
        let result = sparsify(&graph, &Options::lossless()).unwrap();
        assert!(result.selection().len() < 1500 && result.trials().is_empty());
        assert_eq!((result.error(), result.evidence()), (Some(0.0), Evidence::Certified));
        let sparse = graph.select(result.selection()).unwrap();
        assert_eq!(all_cuts(&graph, &sparse).unwrap().worst().error(), 0.0);
    }
}

#[test]
fn trials_are_told_as_they_come_and_hold_the_result() {
    let graph = generate(Family::Planted, 60, 3000);
    let by_coins = Options::default().method(Method::Uniform);
    for options in [Options::default(), Options::default().effort(0), Options::size(300), by_coins]
    {
        let told = Mutex::new(Vec::new());
        let tell = |trial| told.lock().unwrap().push(trial);
        let result = sparsify(&graph, &options.on_trial(&tell)).unwrap();
        assert_eq!(result.trials(), told.into_inner().unwrap());
        let confirmed = result.trials().iter().filter(|trial| trial.is_confirmed());
        let figures = Vec::from_iter(confirmed.map(|trial| (trial.size(), Some(trial.error()))));
        assert!(figures.contains(&(result.selection().len(), result.error())), "{figures:?}");
    }
}

#[test]
fn effort_zero_meets_epsilon_with_more_edges() {
    for family in [Family::Planted, Family::HeavyTailed, Family::Directed] {
        let graph = generate(family, 80, 6000);
        for objective in [Objective::Spectral, Objective::Cut] {
            let [drawn, tuned] = [0, 1]
                .map(|effort| checked(&graph, Options::default().effort(effort), objective, 0.3));
            assert!(tuned.len() < drawn.len() && drawn.len() < 2500, "{}", drawn.len());
        }
    }
}

/// Checks that `padded`, which is `graph` on far more vertices, gives the same result.
fn ignores_isolated<G: Sparsifiable>(
    graph: &G,
    padded: &G,
    select: fn(&G, &hyperthin::Selection) -> hyperthin::Result<G>,
) {
    let options = Options::default();
    let [small, large] = [graph, padded].map(|one| sparsify(one, &options).unwrap());
    assert!(small.selection().len() < 600);
    assert_eq!((small.selection(), small.error()), (large.selection(), large.error()));
    let rounded = |one: &hyperthin::Sparsifier, of| {
        one.check_rounding(of, Format::Hmetis, &options).unwrap().result
    };
    assert_eq!(rounded(&small, graph).error(), rounded(&large, padded).error());
    let verified = |one| {
        verify(one, &select(one, small.selection()).unwrap(), &Search::new()).unwrap().error()
    };
    assert_eq!(verified(graph), verified(padded));
}

#[test]
fn vertices_in_no_edge_change_nothing_and_take_no_memory() {
    let graph = generate(Family::Uniform, 30, 1500);
    // A number for each of these would take 8 GB.
    let spread = |count: u32| {
        graph
            .map_vertices(&Vec::from_iter((0..30).map(|v| v * (count / 30) + 1)), count as usize)
            .unwrap()
    };
    let padded = spread(1 << 30);
    ignores_isolated(&graph, &padded, Hypergraph::select);
    let split = |one: &Hypergraph| {
        SubmodularHypergraph::uniform(one.clone(), &Splitting::small_side()).unwrap()
    };
    ignores_isolated(&split(&graph), &split(&padded), SubmodularHypergraph::select);

    let padded = spread(1000);
    let result = sparsify(&padded, &Options::default()).unwrap();
    let witness = result.distortion().unwrap().witness();
    let again = Witness::new(
        &padded,
        &padded.select(result.selection()).unwrap(),
        witness.values().to_vec(),
    );
    assert!((again.unwrap().ratio() - witness.ratio()).abs() < 1e-12 && witness.error() > 0.2);
}
