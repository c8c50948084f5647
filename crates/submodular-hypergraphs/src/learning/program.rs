//! Least absolute error over the weights of all hyperarcs, by column generation.
//!
//! Sets are bit masks. Disjoint tails and heads suffice: with `v` in both, `T -> H` has the cuts
//! of `v -> H - v` and `T - v -> v` together.

use ::clarabel::solver::SolverStatus;
use good_lp::{
    DualValues, Expression, ProblemVariables, Solution, SolutionWithDual, SolverModel, clarabel,
    variable,
};
use hypergraph_core::{Error, Hypergraph, Result, Vertex};

const METHOD: &str = "the linear program over hyperarcs";
/// Weights, losses and prices below this, where values are at most 1, are the solver's noise.
const NOISE: f64 = 1e-7;
/// Generation can crawl on a degenerate program, so after this many rounds every arc enters.
const PRICING_ROUNDS: usize = 40;

/// A value from 0 to 1 that was seen at a set, and its weight in the loss.
pub(super) struct Target {
    pub set: usize,
    pub value: f64,
    pub weight: f64,
}

#[derive(Clone, Copy, PartialEq)]
struct Arc {
    tail: usize,
    head: usize,
}

impl Arc {
    fn cuts(self, set: usize) -> bool {
        self.tail & set != 0 && self.head & !set != 0
    }
}

struct Round {
    weights: Vec<f64>,
    /// By set, how fast the loss rises with its cut.
    prices: Vec<f64>,
    loss: f64,
    /// Whether the solver met its full tolerances. Otherwise the prices can only suggest arcs.
    is_exact: bool,
}

/// The hypergraph with cuts of at most 1 that has the least loss, with its weights times `unit`.
pub(super) fn fit(vertex_count: usize, targets: &[Target], unit: f64) -> Result<Hypergraph> {
    let mut graph = Hypergraph::directed(vertex_count);
    if vertex_count < 2 {
        return Ok(graph);
    }
    let sets = 1 << vertex_count;
    let all: Vec<Arc> = (1..sets)
        .flat_map(|tail| (1..sets).map(move |head| Arc { tail, head }))
        .filter(|arc| arc.tail & arc.head == 0)
        .collect();
    let mut arcs = all.clone();
    arcs.retain(|arc| (arc.tail | arc.head).count_ones() == 2);
    let (mut rounds, mut last_loss) = (0, f64::INFINITY);
    loop {
        let Round { weights, prices, loss, is_exact } = solve(sets, &arcs, targets)?;
        let entering = most_useful(&all, &arcs, &prices);
        let used = arcs.iter().copied().zip(weights).filter(|&(_, weight)| weight > NOISE);
        let is_over = entering.is_empty() || loss < NOISE;
        if is_over && !is_exact {
            if arcs.len() == all.len() {
                return Err(Error::numerical(METHOD, "the solver did not reach its tolerances"));
            }
            arcs.clone_from(&all);
            continue;
        }
        if is_over {
            for (arc, weight) in used {
                graph.add_arc(&members(arc.tail), &members(arc.head), weight * unit)?;
            }
            return Ok(graph);
        }
        rounds += 1;
        // Columns leave only after real progress, or the rounds would cycle.
        if loss < 0.9 * last_loss {
            arcs = used.map(|(arc, _)| arc).collect();
        }
        last_loss = loss;
        arcs.extend(entering);
        if rounds >= PRICING_ROUNDS {
            arcs.clone_from(&all);
        }
    }
}

/// The absent arcs that lower the loss fastest for the length of their column.
fn most_useful(all: &[Arc], present: &[Arc], prices: &[f64]) -> Vec<Arc> {
    let priced = all.iter().map(|&arc| {
        let cut = (0..prices.len()).filter(|&set| arc.cuts(set));
        let (sum, count) = cut.fold((0.0, 0.0_f64), |(sum, n), set| (sum + prices[set], n + 1.0));
        (sum / count.sqrt(), arc)
    });
    let mut useful: Vec<_> =
        priced.filter(|(price, arc)| *price < -NOISE && !present.contains(arc)).collect();
    useful.sort_by(|a, b| a.0.total_cmp(&b.0));
    useful.into_iter().take(prices.len() / 2).map(|(_, arc)| arc).collect()
}

fn solve(sets: usize, arcs: &[Arc], targets: &[Target]) -> Result<Round> {
    let mut variables = ProblemVariables::new();
    let weights = variables.add_vector(variable().min(0), arcs.len());
    let cuts = variables.add_vector(variable().max(1), sets);
    let misses = variables.add_vector(variable(), targets.len());
    let loss: Expression = targets.iter().zip(&misses).map(|(t, &miss)| t.weight * miss).sum();
    let mut model = variables.minimise(&loss).using(clarabel);
    let definitions: Vec<_> = (0..sets)
        .map(|set| {
            let cutting = arcs.iter().zip(&weights).filter(|(arc, _)| arc.cuts(set));
            let sum: Expression = cutting.map(|(_, &weight)| weight).sum();
            model.add_constraint((sum - cuts[set]).eq(0))
        })
        .collect();
    for (target, &miss) in targets.iter().zip(&misses) {
        model.add_constraint((cuts[target.set] - miss).leq(target.value));
        model.add_constraint((cuts[target.set] + miss).geq(target.value));
    }
    let mut solution = model.solve().map_err(|cause| Error::numerical(METHOD, cause))?;
    let is_exact = is_exact(solution.inner().status)?;
    let weights = weights.iter().map(|&weight| solution.value(weight)).collect();
    let loss = solution.eval(&loss);
    let duals = solution.compute_dual();
    // A dual is the rise in the loss with its row's right side, and that lowers the cut.
    let prices = definitions.into_iter().map(|row| -duals.dual(row)).collect();
    Ok(Round { weights, prices, loss, is_exact })
}

/// good_lp calls an inexact solution optimal, and the certificate of an unbounded program too.
fn is_exact(status: SolverStatus) -> Result<bool> {
    match status {
        SolverStatus::Solved => Ok(true),
        SolverStatus::AlmostSolved => Ok(false),
        other => Err(Error::numerical(METHOD, format_args!("the solver ended as {other}"))),
    }
}

fn members(set: usize) -> Vec<Vertex> {
    (0..usize::BITS).filter(|v| set >> v & 1 == 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unbounded_program_has_no_solution() {
        let target = Target { set: 1, value: 0.5, weight: -1.0 };
        let error = fit(2, &[target], 1.0).unwrap_err();
        assert!(error.to_string().contains("DualInfeasible"), "{error}");
    }

    #[test]
    fn a_price_is_the_rise_of_the_loss_with_a_cut() {
        let target = Target { set: 1, value: 0.5, weight: 3.0 };
        let round = solve(4, &[Arc { tail: 2, head: 1 }], &[target]).unwrap();
        assert!((round.loss - 1.5).abs() < 1e-6 && (round.prices[1] + 3.0).abs() < 1e-6);
    }
}
