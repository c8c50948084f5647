use hypergraph_core::internal::Share;
use hypergraph_core::{Observer, Seed};

use crate::options::Search;
use crate::parameters::SearchParameters;

/// The vectors of an objective, and the energy that they have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    /// Any, by their squared gaps.
    Real,
    /// Those of zeros and ones.
    Binary,
    /// Any, by the linear form.
    Linear,
}

/// What every stage of a search is given.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    /// The vectors to search among.
    pub domain: Domain,
    /// 1 is a full search, and 0 a quick one.
    pub effort: f64,
    /// The seed of the starting vectors.
    pub seed: Seed,
    /// Who is told of progress.
    pub observer: &'a dyn Observer,
    /// The numbers that steer it.
    pub parameters: &'a SearchParameters,
}

impl<'a> Task<'a> {
    /// That of a `search`.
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
