//! The three costs that make up a run: energies, scores and the error search.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use hyperthin::distortion::Gauge;
use hyperthin::generate::{Family, Generator};
use hyperthin::laplacian::batch::{Gradients, LANES, Lanes, PackedEdges, Smoothing};
use hyperthin::sampling::{Balanced, Independent, fit_size};
use hyperthin::{Hypergraph, Result, Search, Seed, Silent, laplacian};

const SEED: Seed = Seed::new(1);

fn value(vertex: usize, lane: usize) -> f32 {
    (SEED.derive((vertex * LANES + lane) as u64).get() % 1000) as f32
}

/// Throughput counts pins times vectors, so that the rows compare.
fn energy(criterion: &mut Criterion, graph: &Hypergraph) {
    let mut group = criterion.benchmark_group("energy");
    let vertices = 0..graph.vertex_count();
    let one: Vec<f64> = vertices.clone().map(|v| value(v, 0).into()).collect();
    group.throughput(Throughput::Elements(graph.pin_count() as u64));
    group.bench_function("scalar", |b| b.iter(|| laplacian::energy(graph, black_box(&one))));

    let batch: Vec<Lanes> = vertices.map(|v| Lanes::from_fn(|lane| value(v, lane))).collect();
    let (packed, mut gradients) = (PackedEdges::new(graph, 1.0), Gradients::default());
    group.throughput(Throughput::Elements((LANES * graph.pin_count()) as u64));
    group.bench_function("batch", |b| b.iter(|| packed.energies(black_box(&batch))));
    group.bench_function("batch with gradients", |b| {
        b.iter(|| packed.gradients(black_box(&batch), &Smoothing::default(), &mut gradients));
    });
}

fn scores(criterion: &mut Criterion, graph: &Hypergraph) {
    let mut group = criterion.benchmark_group("scores");
    group.bench_function("balanced", |b| b.iter(|| Balanced::new(graph, SEED)));
    group.bench_function("resistance", |b| {
        b.iter(|| Independent::by_resistance(graph, SEED, &Silent))
    });
}

fn search(criterion: &mut Criterion, graph: &Hypergraph) -> Result<()> {
    let gauge = Gauge::new(graph, SEED);
    let sample = fit_size(&Balanced::new(graph, SEED), graph.edge_count() / 10, SEED)?;
    let sparse = graph.select(&sample)?;
    let mut group = criterion.benchmark_group("search");
    for effort in [0, 1] {
        let search = Search::new().effort(effort);
        group.bench_function(format!("effort {effort}"), |b| {
            b.iter(|| gauge.measure(&sparse, &search))
        });
    }
    Ok(())
}

fn main() -> Result<()> {
    let graph = Generator::new(Family::HeavyTailed).vertices(1000).edges(100_000).generate()?;
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    energy(&mut criterion, &graph);
    scores(&mut criterion, &graph);
    search(&mut criterion, &graph)?;
    criterion.final_summary();
    Ok(())
}
