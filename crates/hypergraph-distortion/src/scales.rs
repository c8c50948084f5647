//! The search among light edges, where others are heavier by orders of magnitude.
//!
//! An error of the light edges shows only on vectors that give every heavy edge a gap of zero.
//! Neither ascent nor annealing can move within so tight a constraint. So they run with the heavy
//! edges as a mild quadratic penalty, and their vectors are then projected onto the constraint.

use std::collections::BTreeSet;

use hypergraph_core::{Hypergraph, Incidence, Result, Selection, Vertex, parameters};

use crate::{Extremes, Gauge, Search, Witness, cuts, spectral};

parameters!(const SCALES: Scales {
    /// A jump of this many powers of two separates two scales. Fitted on generated weights.
    least_jump: i32 = 10,
    /// The threshold, over the lightest heavy weight. Derived: the middle of the least jump.
    heavy_part: f64 = 1.0 / 32.0,
    /// Arcs this much heavier than the lightest cut get thresholds even without a jump. Fitted on
    /// generated weights.
    least_span: f64 = 1e4,
    /// The ratio between those thresholds, and their most. Fitted on generated weights.
    levels: (f64, f64) = (16.0, 12.0),
});

/// Improves on `cut` and `found` with one more search for each scale of the original's weights.
pub fn search_light_edges(
    gauge: &Gauge<'_>,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
    cut: &mut Extremes,
    found: &mut Extremes,
) -> Result<()> {
    let original = gauge.graph;
    let mut splits = BTreeSet::new();
    for threshold in jumps(original).into_iter().chain(geometric_levels(gauge)) {
        let heavy = part(original, |weight| weight >= threshold)?;
        if !splits.insert(heavy.edge_count()) {
            continue;
        }
        let light = part(original, |weight| weight < threshold)?;
        let degrees: Vec<f64> = light.degrees().into_iter().filter(|&d| d > 0.0).collect();
        let penalty = (degrees.iter().sum::<f64>() / degrees.len() as f64).min(threshold);
        let below = with_penalties(&light, &heavy, penalty)?;
        let above = with_penalties(&part(sparsifier, |w| w < threshold)?, &heavy, penalty)?;

        let gauge = Gauge::new(&below, search.seed);
        let mut sets = cuts::check_exactly(&gauge, &above)?;
        let mut vectors = sets.clone();
        let peaks = spectral::ascend(&gauge, &above, search, &mut vectors)?;
        cuts::round_and_anneal(&gauge, &above, &peaks, search, &mut sets)?;

        let tails = Incidence::of_tails(&heavy);
        let exact = |values| Witness::new(original, sparsifier, projected(&heavy, &tails, values));
        for set in [sets.lowest, sets.highest] {
            cut.offer(exact(set.values)?);
        }
        for peak in &peaks {
            found.offer(exact(peak.widened())?);
        }
    }
    Ok(())
}

/// A weight inside each jump.
fn jumps(graph: &Hypergraph) -> Vec<f64> {
    let mut exponents = BTreeSet::new();
    for edge in graph.edges().filter(|edge| edge.can_have_energy()) {
        exponents.insert((edge.weight().to_bits() >> (f64::MANTISSA_DIGITS - 1)) as i32 - 1023);
    }
    let steps = exponents.iter().zip(exponents.iter().skip(1));
    let jumps = steps.filter(|&(low, high)| high - low >= SCALES.least_jump);
    jumps.map(|(_, &high)| SCALES.heavy_part * 2f64.powi(high)).collect()
}

/// Weights from the lightest cut up to the heaviest arc. Heavy undirected edges need none: they
/// form clusters, which the search moves as a whole. Heavy arcs only put vertices in order.
fn geometric_levels(gauge: &Gauge<'_>) -> Vec<f64> {
    let cuts = gauge.tree.own_cuts().iter().flat_map(|cut| [cut.leaving(), cut.entering()]);
    let lightest = cuts.filter(|&cut| cut > 0.0).fold(f64::INFINITY, f64::min);
    let heaviest = gauge.graph.weights().iter().copied().fold(0.0, f64::max);
    if !gauge.graph.is_directed() || heaviest < SCALES.least_span * lightest {
        return Vec::new();
    }
    let span = heaviest.ln() - lightest.ln();
    let count = (span / SCALES.levels.0.ln()).ceil().min(SCALES.levels.1);
    (1..count as u32).map(|level| (lightest.ln() + span * f64::from(level) / count).exp()).collect()
}

fn part(graph: &Hypergraph, keeps: impl Fn(f64) -> bool) -> Result<Hypergraph> {
    let weights = graph.weights().iter().copied().enumerate();
    graph.select(&Selection::new(weights.filter(|&(_, weight)| keeps(weight)))?)
}

fn with_penalties(light: &Hypergraph, heavy: &Hypergraph, penalty: f64) -> Result<Hypergraph> {
    let kind = if heavy.is_directed() { heavy.kind() } else { light.kind() };
    let mut both = Hypergraph::new(kind, light.vertex_count());
    let penalties = heavy.edges().map(|edge| (edge, penalty));
    for (edge, weight) in light.edges().map(|edge| (edge, edge.weight())).chain(penalties) {
        if both.is_directed() {
            both.add_arc(edge.tail(), edge.head(), weight)?;
        } else {
            both.add_edge(edge.pins(), weight)?;
        }
    }
    Ok(both)
}

/// Raises each value to the highest that reaches it, which leaves no edge a gap.
fn projected(graph: &Hypergraph, tails: &Incidence, mut values: Vec<f64>) -> Vec<f64> {
    // The highest vertex is on top of the stack, and all that it reaches is done before the next.
    let mut stack: Vec<Vertex> = (0..values.len() as Vertex).collect();
    stack.sort_by(|&u, &v| values[u as usize].total_cmp(&values[v as usize]));
    let mut unused = vec![true; graph.edge_count()];
    while let Some(from) = stack.pop() {
        for &edge in tails.edges_of(from) {
            if !std::mem::take(&mut unused[edge as usize]) {
                continue;
            }
            for &to in graph.edge(edge as usize).head() {
                if values[to as usize] < values[from as usize] {
                    values[to as usize] = values[from as usize];
                    stack.push(to);
                }
            }
        }
    }
    values
}
