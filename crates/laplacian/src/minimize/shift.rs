//! Moves each connected part of the free vertices as a whole.
//!
//! The proximal terms hold a large part back by its whole volume, although only the few edges to
//! fixed vertices and the anchors resist its move. So after each pass, a part whose net inflow is `f`
//! moves by `f / k`, where `k` sums those weights. That is a Newton step with a bound on the
//! curvature, on the coarsest level of a multigrid method.

use hypergraph_core::connectivity::{DisjointSets, Partition};

use super::model::Model;

/// The flows of one pass are not yet exact, so only this part of the step is taken.
const DAMPING: f64 = 0.6;

pub struct Shifts {
    parts: Partition,
    /// For each part, how much further than the pass itself a unit of inflow moves it.
    compliances: Vec<f64>,
}

impl Shifts {
    /// `proximal` has the weight of each vertex's proximal term.
    pub fn new(model: &Model, proximal: &[f64]) -> Self {
        let mut sets = DisjointSets::new(model.terms.len());
        let (mut held, mut free) = (Vec::new(), Vec::new());
        for link in &model.links {
            let pins = &model.pins[link.tail.start..link.head.end];
            free.clear();
            free.extend(pins.iter().filter(|&&v| !model.terms[v as usize].is_fixed()));
            sets.join_all(&free);
            held.extend(
                free.first().filter(|_| free.len() < pins.len()).map(|&v| (v, link.weight)),
            );
        }
        let parts = sets.partition();
        let mut sums = vec![(0.0, 0.0); parts.count()];
        for (v, weight) in held {
            sums[parts.labels()[v as usize] as usize].0 += weight;
        }
        for ((&part, term), mass) in parts.labels().iter().zip(&model.terms).zip(proximal) {
            let (stiffness, volume) = &mut sums[part as usize];
            (*stiffness, *volume) = (*stiffness + term.weight, *volume + mass);
        }
        let compliance = |(stiffness, volume): (f64, f64)| {
            if 0.0 < stiffness && stiffness < volume {
                DAMPING * (stiffness.recip() - volume.recip())
            } else {
                0.0
            }
        };
        Self { parts, compliances: sums.into_iter().map(compliance).collect() }
    }

    /// Each vertex's move, given what flows into each.
    pub fn of(&self, inflows: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> + '_ {
        let mut moves = vec![0.0; self.compliances.len()];
        for (&part, inflow) in self.parts.labels().iter().zip(inflows) {
            moves[part as usize] += inflow * self.compliances[part as usize];
        }
        self.parts.labels().iter().map(move |&part| moves[part as usize])
    }
}
