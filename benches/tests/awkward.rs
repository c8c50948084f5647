//! The quick part of the suite `awkward`, and tests of its generator and oracle.

use hyperthin::laplacian::{energy, linear_energy};
use hyperthin::projection::Projector;
use hyperthin::{Hypergraph, Objective, Options, Selection, Vertex, sparsify};
use hyperthin_benches::awkward::oracle::{self, Check};
use hyperthin_benches::awkward::{Case, GroupTrial, Recipe, SPLITTINGS, Trial, names};
use rayon::prelude::*;

/// The first few small cases of a name.
fn small(name: &str, count: usize) -> Vec<Recipe> {
    let recipes = (0..).map(Recipe::new);
    recipes.filter(|recipe| recipe.name() == name && recipe.vertices() <= 80).take(count).collect()
}

#[test]
fn small_cases_meet_epsilon_with_few_edges() {
    // Two glued cycles, on which the search once missed an error of 13.
    let mut recipes = vec![Recipe::new(39)];
    recipes.extend(names().flat_map(|name| small(name, 2)));
    let trials: Vec<_> = recipes.par_iter().map(|recipe| Trial::run(recipe).unwrap()).collect();
    let mut faults = Vec::new();
    for trial in trials {
        println!("{trial}");
        let is_nested = trial.recipe.name().starts_with("nested");
        let checks = [
            (trial.exceeds_epsilon(), "above epsilon"),
            (trial.share_kept() > 0.75, "too few edges removed"),
            (is_nested && trial.kept_a_vertex() > 12.0, "more than 12 edges a vertex"),
        ];
        faults.extend(checks.iter().filter(|c| c.0).map(|c| format!("{}: {trial}", c.1)));
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn undirected_cases_are_certified_in_the_linear_form_and_as_graphs() {
    let recipes = Vec::from_iter(names().flat_map(|name| small(name, 2)));
    recipes.par_iter().for_each(|recipe| {
        let Case { graph, planted } = recipe.case();
        if graph.is_directed() {
            return;
        }
        let result = sparsify(&graph, &Options::default().objective(Objective::Linear)).unwrap();
        assert!(4 * result.selection().len() < 3 * result.distinct_edges(), "{recipe}");
        let (sparse, pairs) =
            (graph.select(result.selection()).unwrap(), Projector::new().project(&graph).unwrap());
        for set in &planted {
            let values = Vec::from_iter(
                (0..graph.vertex_count() as Vertex).map(|v| f64::from(set.contains(&v))),
            );
            let whole = linear_energy(&graph, &values).unwrap();
            let found = [linear_energy(&sparse, &values), energy(pairs.graph(), &values)];
            for (own, range) in
                found.map(Result::unwrap).into_iter().zip([result.range().unwrap(), pairs.range()])
            {
                assert!(range.error() <= 0.3, "{recipe}");
                assert!((range.low() * whole..=range.high() * whole).contains(&own), "{recipe}");
            }
        }
    });
}

#[test]
fn heavy_groups_meet_epsilon_under_each_splitting_function() {
    (0..2 * SPLITTINGS.len() as u64).into_par_iter().for_each(|seed| {
        let trial = GroupTrial::run(seed).unwrap();
        assert!(!trial.exceeds_epsilon() && trial.share_kept < 0.5, "{trial}");
        assert!(trial.of_unions > 0.0, "{trial}");
    });
}

#[test]
fn a_case_follows_from_its_seed_and_is_dense() {
    for recipe in names().flat_map(|name| small(name, 5)) {
        let case = recipe.case();
        assert_eq!(case, recipe.case(), "{recipe}");
        assert_eq!(case.graph.vertex_count(), recipe.vertices(), "{recipe}");
        assert!(case.graph.edge_count() >= 10 * recipe.vertices(), "{recipe}");
        assert!(!case.planted.is_empty(), "{recipe}");
    }
}

/// The graph with the edges that leave a set reweighted. No ratio lies beyond the factor.
fn reweighted(graph: &Hypergraph, set: &[Vertex], factor: f64) -> Hypergraph {
    let inside = Vec::from_iter((0..graph.vertex_count() as Vertex).map(|v| set.contains(&v)));
    let weights =
        graph.edges().map(|edge| edge.weight() * if edge.is_cut(&inside) { factor } else { 1.0 });
    graph.select(&Selection::new(weights.enumerate()).unwrap()).unwrap()
}

#[test]
fn the_oracle_finds_a_reweighted_planted_cut_and_nothing_worse() {
    for recipe in names().flat_map(|name| small(name, 2)) {
        let Case { graph, planted } = recipe.case();
        assert!(oracle::ratios(&graph, &graph, &planted).error() < 1e-9, "{recipe}");
        let faulty = reweighted(&graph, &planted[0], 0.5);
        let found = oracle::ratios(&graph, &faulty, &planted);
        let is_unchanged = faulty == graph;
        assert!(is_unchanged || (found.lowest.ratio - 0.5).abs() < 1e-9, "{recipe}: {found:?}");
        assert!(found.highest.ratio < 1.0 + 1e-9, "{recipe}: {found:?}");
    }
}

/// Heavy cycles, one for each residue of the vertices, and light edges between the cycles.
fn bottlenecks(mut graph: Hypergraph, cycles: Vertex, light: f64) -> Hypergraph {
    let vertices = graph.vertex_count() as Vertex;
    for v in 0..vertices {
        graph.add_edge(&[0, 1, 2].map(|step| (v + step * cycles) % vertices), 1.0).unwrap();
        graph.add_edge(&[v, (v + 1) % vertices], light).unwrap();
    }
    graph
}

#[test]
fn the_oracle_finds_a_light_bottleneck_that_it_is_not_told_of() {
    for (vertices, light, factor) in [(16, 1e-18, 0.6), (60, 1e-9, 1.4), (600, 1e-18, 0.6)] {
        for empty in [Hypergraph::undirected(vertices), Hypergraph::directed(vertices)] {
            let graph = bottlenecks(empty, 4, light);
            let cycle = Vec::from_iter((0..vertices as Vertex).step_by(4));
            let found = oracle::ratios(&graph, &reweighted(&graph, &cycle, factor), &[]);
            let (ratio, check) = (found.worst().ratio, found.worst().check);
            assert!((ratio - factor).abs() < 1e-9, "{vertices} vertices: {ratio} by {check}");
            assert_eq!(check == Check::Enumeration, vertices == 16);
        }
    }
}

#[test]
fn the_oracle_finds_a_fault_that_only_a_union_of_blocks_shows() {
    let graph = bottlenecks(Hypergraph::undirected(60), 6, 1e-12);
    let blocks = Vec::from_iter((0..6).map(|first| Vec::from_iter((first..60).step_by(6))));
    let found = oracle::ratios(&graph, &reweighted(&graph, &blocks[..3].concat(), 1.5), &blocks);
    assert!((found.highest.ratio - 1.5).abs() < 1e-9, "{found:?}");
    assert_eq!(found.highest.check, Check::Unions);
}
