//! A budget of pins.

use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{Hypergraph, Objective, Options, Seed, Size, Sparsifier, Vertex, sparsify};
use rand::seq::index::sample;

use crate::dense::uneven;
use crate::methods_for;

fn pins(graph: &Hypergraph, result: &Sparsifier) -> usize {
    graph.select(result.selection()).unwrap().pin_count()
}

/// Random edges on 200 vertices, of two kinds: how many, their size and their weight.
fn two_sizes(kinds: [(usize, usize, f64); 2]) -> Hypergraph {
    let (mut rng, mut graph) = (Seed::new(0).rng(), Hypergraph::undirected(200));
    for (count, size, weight) in kinds {
        for _ in 0..count {
            let pins = Vec::from_iter(sample(&mut rng, 200, size).iter().map(|v| v as Vertex));
            graph.add_edge(&pins, weight).unwrap();
        }
    }
    graph
}

#[test]
fn every_objective_and_method_nearly_fills_the_budget() {
    let graph = uneven(0, 20, 2000, 12);
    let (share, most) = (Options::pins(Size::percent(25.0).unwrap()), graph.pin_count() / 4);
    let objectives =
        [Objective::Spectral, Objective::Cut, Objective::Linear].map(|one| share.objective(one));
    for options in
        objectives.into_iter().chain(methods_for(&graph).map(|one| share.method(one).verify(false)))
    {
        let kept = pins(&graph, &sparsify(&graph, &options).unwrap());
        assert!((4 * most / 5..=most).contains(&kept), "{kept} of {most} with {options:?}");
    }
    let soft = SubmodularHypergraph::uniform(graph.clone(), &Splitting::small_side()).unwrap();
    assert!((4 * most / 5..=most).contains(&pins(&graph, &sparsify(&soft, &share).unwrap())));
}

#[test]
fn at_equal_pins_it_keeps_more_edges_for_a_smaller_error() {
    // Pruning must not undo what the draw gains by favouring small edges.
    for (effort, least_edges) in [(0, 500), (1, 440)] {
        let (mut by_size, mut by_pins) = (0.0, 0.0);
        for seed in 0..3 {
            let graph = uneven(seed, 40, 5000, 30);
            let first = sparsify(&graph, &Options::size(400).effort(effort)).unwrap();
            let most = pins(&graph, &first);
            let second = sparsify(&graph, &Options::pins(most).effort(effort)).unwrap();
            assert!(second.selection().len() > least_edges && pins(&graph, &second) <= most);
            by_size += first.error().unwrap();
            by_pins += second.error().unwrap();
        }
        assert!(by_pins < by_size, "{by_pins} against {by_size} at effort {effort}");
    }
}

#[test]
fn light_pairs_do_not_take_on_the_weight_of_large_edges() {
    let graph = two_sizes([(4000, 2, 0.1), (1500, 50, 1.0)]);
    let run =
        |options: Options<'_>| sparsify(&graph, &options.objective(Objective::Linear)).unwrap();
    let by_size = run(Options::size(550));
    let by_pins = run(Options::pins(pins(&graph, &by_size)));
    // Nearly all pins are in edges of one size, so the two budgets should be level.
    let ratio = by_pins.error().unwrap() / by_size.error().unwrap();
    assert!(ratio < 1.2, "{ratio}");
}

#[test]
fn pruning_reaches_the_budget_where_large_edges_share_their_cuts() {
    let graph = two_sizes([(300, 2, 1.0), (400, 120, 1.0)]);
    for seed in 0..8 {
        let options = Options::pins(9000).objective(Objective::Linear).seed(seed);
        let [drawn, pruned] =
            [0, 1].map(|effort| sparsify(&graph, &options.effort(effort)).unwrap());
        // A pruned sample that stays above the budget is replaced by the plain draw.
        assert_ne!(pruned.selection().indices(), drawn.selection().indices(), "seed {seed}");
        assert!(pins(&graph, &pruned) <= 9000);
    }
}

#[test]
fn too_few_pins_are_refused_with_a_number_that_works() {
    let graph = uneven(1, 20, 500, 6);
    for objective in [Objective::Spectral, Objective::Linear] {
        let run = |most: usize| sparsify(&graph, &Options::pins(most).objective(objective));
        let message = run(10).unwrap_err().to_string();
        let works = message.split(' ').rev().nth(1).unwrap().parse().unwrap();
        assert!(
            message.starts_with("invalid pins 10") && pins(&graph, &run(works).unwrap()) <= works
        );
    }
}

#[test]
fn all_pins_give_the_lossless_result() {
    let graph = uneven(2, 10, 300, 4);
    let all = sparsify(&graph, &Options::pins(graph.pin_count())).unwrap();
    assert_eq!((all.selection(), all.error()), (&graph.merge_equal_edges().unwrap(), Some(0.0)));
}
