//! One end of the range: a factor `t` with `Q_lesser <= t Q_greater`.
//!
//! An edge with the weights `a` and `b` in the two adds `(t b - a) gap^2` to `t Q_greater -
//! Q_lesser`. The form `K(t)` puts the star below that energy in its place where `t b >= a`, and
//! the star above it elsewhere. So `K(t)` is at most the difference, and `t` holds if `K(t)` is
//! positive definite.
//!
//! The objective is the least such `t`. With the stars chosen at `t`, let `A` and `B` sum them with
//! the weights `a` and `b`. The update is `t' = max_x x' A x / x' B x`, which rises to that least
//! value (Dinkelbach, "On Nonlinear Fractional Programming"). A slightly larger `t` is then tested.

use hypergraph_core::{Result, Seed, Vertex};
use laplacian::internal::pencil::{
    Block, Form, Preconditioner, Stars, Verdict, greatest_ratios, test_positive,
};

use super::forms::Forms;
use crate::parameters::SearchParameters;
use crate::ratio_range::ROUNDING;
use crate::task::Task;

/// The range of a priority, within which a spoke keeps 10 of its 16 digits.
const PRIORITIES: (f32, f32) = (1e-3, 1e3);

/// An edge's vertices, and its weights in the lesser and in the greater hypergraph.
pub type Term<'a> = (&'a [Vertex], f64, f64);

pub struct Side<'a, Terms> {
    pub terms: Terms,
    pub forms: Forms,
    /// Whether the stars are the energies themselves, as on ordinary graphs.
    pub is_exact: bool,
    /// Whether the solves use the lesser hypergraph, which must then connect all that the greater does.
    pub solves_lesser: bool,
    /// An end counts as at least this far from 1, for its slack.
    pub least_distance: f64,
    pub task: Task<'a>,
}

impl<'a, Terms: Iterator<Item = Term<'a>> + Clone> Side<'_, Terms> {
    /// How far above an estimate the first factor that is tested lies.
    pub fn slack(&self, estimate: f64) -> f64 {
        let SearchParameters { range_slack, loose_slack, .. } = *self.task.parameters;
        let part = range_slack * (estimate - 1.0).abs().max(self.least_distance);
        // An exact end leaves half of that precision to its estimate.
        let part = if self.is_exact {
            part.min(range_slack / 2.0)
        } else {
            loose_slack.min(part * estimate)
        };
        part.max(ROUNDING) * estimate
    }

    /// Calls `visit` with each edge, and with the conductances and factor of its star in `K(t)`.
    fn stars_at(&mut self, t: f64, mut visit: impl FnMut(Term<'_>, &[f32], f64)) {
        for term @ (pins, lesser, greater) in self.terms.clone() {
            let forms = &mut self.forms;
            let (spokes, factor) =
                if t * greater >= lesser { forms.below(pins) } else { forms.above(pins) };
            visit(term, spokes, factor);
        }
    }

    fn empty(&self) -> Stars {
        Stars::new(self.forms.priorities.len())
    }

    /// Raises the priority of the vertices that alone have the greatest ratio `A_vv / B_vv`, as the
    /// extreme eigenvectors gather there. This is a multiplicative update that evens those ratios.
    pub fn lean(&mut self, mut t: f64) {
        for _ in 0..self.task.parameters.leaning_passes {
            let mut diagonals = vec![(0.0, 0.0); self.forms.priorities.len()];
            self.stars_at(t, |(pins, lesser, greater), spokes, factor| {
                let inverse = spokes.iter().sum::<f32>().recip();
                for (&v, spoke) in pins.iter().zip(spokes) {
                    let own = factor * f64::from(spoke * (1.0 - spoke * inverse));
                    let (above, below) = &mut diagonals[v as usize];
                    (*above, *below) = (*above + lesser * own, *below + greater * own);
                }
            });
            let ratios = || diagonals.iter().map(|(above, below)| above / below);
            let logs = || ratios().map(f64::ln).filter(|log| log.is_finite());
            let mean = (logs().sum::<f64>() / logs().count().max(1) as f64).exp();
            for (priority, ratio) in self.forms.priorities.iter_mut().zip(ratios()) {
                if ratio.is_finite() {
                    let raised = *priority * (ratio / mean) as f32;
                    *priority = raised.clamp(PRIORITIES.0, PRIORITIES.1);
                }
            }
            t = t.max(mean);
        }
    }

    /// The stars below the energy of the hypergraph that the solves use.
    pub fn solved(&mut self) -> Stars {
        let (mut stars, is_lesser) = (self.empty(), self.solves_lesser);
        let weight = |(_, lesser, greater): Term<'_>| if is_lesser { lesser } else { greater };
        for term in self.terms.clone().filter(|&term| weight(term) > 0.0) {
            let (spokes, factor) = self.forms.below(term.0);
            stars.add(term.0, spokes, factor * weight(term));
        }
        stars
    }

    /// Raises `t` to about the least factor that can hold. `vectors` are the starts, and improve.
    pub fn estimate(
        &mut self,
        mut t: f64,
        solver: &Preconditioner,
        vectors: &mut Block,
    ) -> Result<f64> {
        let SearchParameters { range_attempts, eigen_steps, eigen_period, .. } =
            *self.task.parameters;
        for _ in 0..range_attempts {
            let (mut above, mut below) = (self.empty(), self.empty());
            self.stars_at(t, |(pins, lesser, greater), spokes, factor| {
                above.add(pins, spokes, factor * lesser);
                below.add(pins, spokes, factor * greater);
            });
            let forest = solver.forest();
            let (above, below) = (Form::new(forest, above)?, Form::new(forest, below)?);
            let (forms, tolerance) = ([&above, &below], |ratio| self.slack(ratio) / 4.0);
            let next = greatest_ratios(
                forms,
                solver,
                vectors,
                (t, eigen_steps, eigen_period),
                tolerance,
                self.task.observer,
            )?;
            if !(next > t && next.is_finite()) {
                break;
            }
            let changes_star = |(pins, lesser, greater): Term<'_>| {
                pins.len() > 2 && (t * greater..next * greater).contains(&lesser)
            };
            let is_settled = next - t <= self.slack(t)
                || (next < 4.0 * t && !self.terms.clone().any(changes_star));
            t = next;
            if is_settled {
                break;
            }
        }
        Ok(t)
    }

    /// What a tested factor is raised by, as a part of it, for the rounding of the stars' factors.
    /// Each comes from a sum over its pins, and a difference that cancels at most the ratio of two
    /// priorities. If each is off by the part `γ`, a factor that is larger by `3 γ` holds.
    fn rounding(&self) -> f64 {
        let rank = self.terms.clone().map(|term| term.0.len()).max().unwrap_or(0);
        let (least, most) = PRIORITIES;
        4.0 * f64::EPSILON * (rank as f64 + f64::from(most / least))
    }

    /// A factor a little above the estimate `t` that passes the test, if one does.
    pub fn confirm(
        &mut self,
        mut t: f64,
        solver: &Preconditioner,
        vectors: &mut Block,
        seed: Seed,
    ) -> Result<Option<f64>> {
        let reference = Form::new(solver.forest(), self.solved())?;
        let mut growth = 1.0;
        for test in 0..self.task.parameters.range_attempts {
            let (claim, mut form) = (t + growth * self.slack(t), self.empty());
            self.stars_at(claim, |(pins, lesser, greater), spokes, factor| {
                form.add(pins, spokes, factor * (claim * greater - lesser));
            });
            let form = Form::new(solver.forest(), form)?;
            let verdict =
                test_positive(&form, (&reference, solver), seed.derive(test), self.task.observer)?;
            drop(form);
            match verdict {
                Verdict::Positive => return Ok(Some(claim * (1.0 + self.rounding()))),
                Verdict::Refuted(missed) => {
                    vectors.set_column(vectors.ncols() - 1, &missed.column(0));
                    t = self.estimate(claim, solver, vectors)?;
                    growth *= if test == 0 { 1.0 } else { 4.0 };
                }
                Verdict::Open => growth *= 4.0,
            }
        }
        Ok(None)
    }
}
