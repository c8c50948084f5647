use hypergraph_core::{Error, Evidence, Hypergraph, Result};

use crate::search::rounded_up;
use crate::witness::ratio;
use crate::{Extremes, Witness};

/// What a search found, and the upper bound if one could be computed.
#[derive(Clone, Debug, PartialEq)]
pub struct Distortion {
    pub(crate) cut: Extremes,
    pub(crate) spectral: Option<Extremes>,
    pub(crate) upper_bound: Option<f64>,
}

impl Distortion {
    /// The cuts that a search found, such as [`anneal_cuts`](crate::anneal_cuts), with no bound.
    #[doc(hidden)]
    pub fn of_cuts(cut: Extremes) -> Self {
        Self { cut, spectral: None, upper_bound: None }
    }

    /// The certified error of two cut functions that are given in full: entry `s` of a table is
    /// the value of the set of the bits of `s`.
    ///
    /// # Errors
    /// If the tables do not have one length, a power of two.
    #[doc(hidden)]
    pub fn of_all_cuts(original: &[f64], sparsifier: &[f64]) -> Result<Self> {
        Error::check_length("original", original.len(), original.len().next_power_of_two())?;
        Error::check_length("sparsifier", sparsifier.len(), original.len())?;
        let vertices = original.len().ilog2() as usize;
        let ratios = || sparsifier.iter().zip(original).map(|(&h, &g)| ratio(h, g)).enumerate();
        let by_ratio = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
        let mut cut = Extremes::none(vertices);
        for (set, ratio) in ratios().min_by(by_ratio).into_iter().chain(ratios().max_by(by_ratio)) {
            let inside: Vec<bool> = (0..vertices).map(|v| set >> v & 1 == 1).collect();
            cut.offer(Witness::of_set(&inside, ratio));
        }
        Ok(Self { upper_bound: rounded_up(cut.worst().error()), cut, spectral: None })
    }

    /// The worst cuts found.
    pub fn cut(&self) -> &Extremes {
        &self.cut
    }

    /// The worst vectors found, cuts included. Absent if only cuts were asked for.
    pub fn spectral(&self) -> Option<&Extremes> {
        self.spectral.as_ref()
    }

    /// The least and greatest ratio found for the objective asked for.
    pub fn extremes(&self) -> &Extremes {
        self.spectral().unwrap_or(&self.cut)
    }

    /// The worst vector found for the objective asked for.
    pub fn witness(&self) -> &Witness {
        self.extremes().worst()
    }

    /// The error of the [`witness`](Self::witness): a lower bound on the true error. It is
    /// infinite if the sparsifier has energy where the original has none.
    pub fn error(&self) -> f64 {
        self.witness().error()
    }

    /// An upper bound on the true error for the objective asked for, if one could be computed.
    pub fn upper_bound(&self) -> Option<f64> {
        self.upper_bound
    }

    /// [`Evidence::Certified`] if there is an upper bound, and otherwise [`Evidence::Measured`].
    pub fn evidence(&self) -> Evidence {
        if self.upper_bound.is_some() { Evidence::Certified } else { Evidence::Measured }
    }

    /// The same witnesses on a sparsifier that has changed a little, with no new search and no
    /// upper bound. Takes eight passes over the pins.
    ///
    /// # Errors
    /// If a hypergraph has another number of vertices than the witnesses.
    #[doc(hidden)]
    pub fn reevaluated(self, original: &Hypergraph, sparsifier: &Hypergraph) -> Result<Self> {
        let again = |old: Extremes| -> Result<Extremes> {
            let mut new = Extremes::none(original.vertex_count());
            for witness in [old.lowest, old.highest] {
                new.offer(Witness::new(original, sparsifier, witness.values)?);
            }
            Ok(new)
        };
        let (cut, mut spectral) = (again(self.cut)?, self.spectral.map(again).transpose()?);
        spectral.iter_mut().for_each(|spectral| spectral.absorb(cut.clone()));
        Ok(Self { cut, spectral, upper_bound: None })
    }
}
