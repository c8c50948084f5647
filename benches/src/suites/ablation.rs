//! What each mechanism of the default method earns: size and time at epsilon 0.3 without it.

use std::time::Instant;

use anyhow::Result;
use hyperthin::generate::{Family, Generator};
use hyperthin::internal::Parameters;
use hyperthin::io::{self, ReadOptions};
use hyperthin::{Hypergraph, Options, Search, Seed, Selection, sparsify, verify};
use rand::RngExt;

use crate::context::{Context, stem};
use crate::report::Table;

/// A mechanism, and the change of the parameters that turns it off.
type Ablation = (&'static str, fn(&mut Parameters));

const ABLATIONS: [Ablation; 8] = [
    ("Clusters", |all| all.structure.links_per_vertex = 0.0),
    ("Light arcs", |all| all.sampling.weight_cap = f64::INFINITY),
    ("Calibration", |all| all.sampling.calibration_sweeps = 0),
    ("Reweighting", |all| all.tuning.rate = 0.0),
    ("Pruning", without_pruning),
    ("Pruning and calibration", |all| {
        without_pruning(all);
        all.sampling.calibration_sweeps = 0;
    }),
    ("Growth in tuning", |all| all.search.adversary_growth = 0.0),
    ("Margin", |all| all.search.most_margin = 0.0),
];
const EPSILON: f64 = 0.3;
const SEEDS: u64 = 3;

fn without_pruning(parameters: &mut Parameters) {
    parameters.tuning.head_start = 1.0;
}

/// One run, or the geometric means of several.
#[derive(Clone, Copy)]
struct Outcome {
    kept: f64,
    seconds: f64,
    /// How many outputs a longer search found to be above epsilon.
    failures: usize,
}

impl Outcome {
    fn of(graph: &Hypergraph, options: &Options<'_>, context: &Context) -> Result<Self> {
        let start = Instant::now();
        let result = sparsify(graph, options)?;
        let seconds = start.elapsed().as_secs_f64();
        let (sparse, longer) =
            (graph.select(result.selection())?, Search::new().effort(3).seed(99));
        let fails =
            !context.arguments.no_long_search && verify(graph, &sparse, &longer)?.error() > EPSILON;
        Ok(Self { kept: sparse.edge_count() as f64, seconds, failures: fails.into() })
    }

    fn mean(runs: &[Self]) -> Self {
        let mean = |of: fn(&Self) -> f64| {
            runs.iter().map(of).product::<f64>().powf(1.0 / runs.len() as f64)
        };
        let failures = runs.iter().map(|run| run.failures).sum();
        Self { kept: mean(|run| run.kept), seconds: mean(|run| run.seconds), failures }
    }

    fn marks(&self) -> String {
        "†".repeat(self.failures)
    }
}

pub fn run(context: &Context) -> Result<String> {
    let mut inputs = Vec::new();
    for file in context.real_files()? {
        inputs.push((
            stem(&file),
            io::read(&file, &ReadOptions::new())?.into_document().into_graph(),
        ));
    }
    inputs.extend(generated(context)?);

    let headings = |unit| [&["Input", unit][..], &ABLATIONS.map(|one| one.0)].concat();
    let (mut sizes, mut times) = (Table::new(&headings("Kept")), Table::new(&headings("Seconds")));
    for (name, graph) in &inputs {
        let (whole, without) = compare(graph, context)?;
        let row = |first: String, cell: &dyn Fn(&Outcome) -> String| {
            let cells = without.iter().map(cell);
            Vec::from_iter([name.clone(), first].into_iter().chain(cells))
        };
        let size =
            |outcome: &Outcome| format!("{:.2}{}", outcome.kept / whole.kept, outcome.marks());
        sizes.row(&row(format!("{:.0}{}", whole.kept, whole.marks()), &size));
        let time = |outcome: &Outcome| format!("{:.2}", outcome.seconds / whole.seconds);
        times.row(&row(format!("{:.1}", whole.seconds), &time));
    }
    Ok(format!("{sizes}\n{times}"))
}

/// The whole method, and each ablation.
fn compare(graph: &Hypergraph, context: &Context) -> Result<(Outcome, Vec<Outcome>)> {
    let (mut whole, mut without) = (Vec::new(), vec![Vec::new(); ABLATIONS.len()]);
    // The seeds are the outer loop, so that a slow spell of the machine falls on all ablations.
    for seed in 0..if context.arguments.quick { 1 } else { SEEDS } {
        let options = Options::epsilon(EPSILON)?.seed(seed);
        whole.push(Outcome::of(graph, &options, context)?);
        for (runs, (_, change)) in without.iter_mut().zip(ABLATIONS) {
            let mut parameters = Parameters::DEFAULT;
            change(&mut parameters);
            runs.push(Outcome::of(graph, &options.parameters(&parameters), context)?);
        }
    }
    Ok((Outcome::mean(&whole), without.iter().map(|runs| Outcome::mean(runs)).collect()))
}

/// Inputs with what some mechanisms are there for, and what real sets may lack.
fn generated(context: &Context) -> Result<Vec<(String, Hypergraph)>> {
    const VERTICES: u32 = 100;
    let edges = context.shrunk(10_000);
    let family = |family| Generator::new(family).vertices(VERTICES as usize).edges(edges);
    let (arcs, mut rng) = (family(Family::Directed).generate()?, Seed::new(1).rng());
    let mut weighted = |weight: fn(f64) -> f64| {
        arcs.select(&Selection::new((0..edges).map(|edge| (edge, weight(rng.random()))))?)
    };
    let few_heavy = weighted(|uniform| if uniform < 0.005 { 1e4 } else { 1.0 })?;
    let pareto = weighted(|uniform| (1.0 - uniform).powi(-2))?;
    let mut ranking = Hypergraph::directed(VERTICES as usize);
    while ranking.edge_count() < edges {
        let mut pins = [0; 4].map(|_| rng.random_range(0..VERTICES));
        pins.sort_unstable();
        if pins[1] < pins[2] {
            ranking.add_arc(&pins[..2], &pins[2..], 1.0)?;
        }
    }
    let inputs = [
        ("ring of clusters", family(Family::Ring).clusters(5).generate()?),
        ("few heavy arcs", few_heavy),
        ("Pareto arcs", pareto),
        ("ranking", ranking),
    ];
    Ok(inputs.map(|(name, graph)| (name.to_owned(), graph)).into())
}
