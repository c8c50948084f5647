use std::fmt;

/// One sample that a run tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trial {
    pub(crate) size: usize,
    pub(crate) error: f64,
    pub(crate) is_confirmed: bool,
}

impl Trial {
    /// Its number of edges.
    pub fn size(self) -> usize {
        self.size
    }

    /// Its error, without the margin that an epsilon must leave room for. Where the run aims at the
    /// certified range, it is the range's.
    pub fn error(self) -> f64 {
        self.error
    }

    /// Whether the full search found that error. If not, it is only a prediction, from short tuning or
    /// a quick search.
    pub fn is_confirmed(self) -> bool {
        self.is_confirmed
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let how = if self.is_confirmed { "confirmed" } else { "predicted" };
        let ending = if self.size == 1 { "" } else { "s" };
        write!(formatter, "{} hyperedge{ending}, error {:.4} ({how})", self.size, self.error)
    }
}
