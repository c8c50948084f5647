use hypergraph_core::internal::Share;
use hypergraph_core::{Observer, Seed};

use crate::options::Search;
use crate::parameters::SearchParameters;

/// The values that the vectors of an objective take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    /// Any.
    Real,
    /// Zero and one.
    Binary,
}

/// What every stage of a search is given.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub domain: Domain,
    /// 1 is a full search, and 0 a quick one.
    pub effort: f64,
    pub seed: Seed,
    pub observer: &'a dyn Observer,
    pub parameters: &'a SearchParameters,
}

impl<'a> Task<'a> {
    pub fn new(search: &Search<'a>, domain: Domain) -> Self {
        let Search { effort, seed, observer, parameters, .. } = *search;
        Self { domain, effort: effort as f64, seed, observer, parameters }
    }

    /// The same, reporting as one share of the work.
    pub fn within(self, share: &'a Share<'a>) -> Self {
        Self { observer: share, ..self }
    }

    /// How many times to do what effort 1 does `usual` times. It is at least once.
    pub fn times(self, usual: f64) -> usize {
        (self.effort * usual).round().max(1.0) as usize
    }
}
