//! What a partition minimises.

use hypergraph_core::names;

/// What an edge of weight `w` costs if it touches `t` parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The connectivity, `w (t - 1)`: the number of messages, or of copies.
    #[default]
    Km1,
    /// `w`, if the edge touches more than one part.
    Cut,
    /// The sum of external degrees: `w t`, if the edge touches more than one part.
    Soed,
}

names!(pub Objective, parse "objective" { Km1 = "km1", Cut = "cut", Soed = "soed" });

/// An objective as a sum of the two that the search knows.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// The factor on the connectivity.
    pub km1: f64,
    /// The factor on the cut.
    pub cut: f64,
}

impl From<Objective> for Terms {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::Km1 => Self { km1: 1.0, cut: 0.0 },
            Objective::Cut => Self { km1: 0.0, cut: 1.0 },
            Objective::Soed => Self { km1: 1.0, cut: 1.0 },
        }
    }
}

impl Terms {
    /// The cost of an edge of weight 1 that touches so many parts, and at least one.
    #[inline]
    pub fn cost(self, touched: usize) -> f64 {
        self.km1 * (touched - 1) as f64 + if touched > 1 { self.cut } else { 0.0 }
    }

    /// What an edge of weight 1 and this `size` saves if a pin joins a part that holds so many of the
    /// `others`, over the cost with that pin in a part of its own.
    #[inline(always)]
    pub fn saving(self, others: u32, size: u32) -> f64 {
        let when = |holds: bool, term: f64| std::hint::select_unpredictable(holds, term, 0.0);
        when(others > 0, self.km1) + when(others + 1 == size, self.cut)
    }
}
