use hypergraph_core::{Evidence, Hypergraph, Result};

use crate::{Extremes, Witness};

/// What a search found, and the upper bound if one could be computed.
#[derive(Clone, Debug, PartialEq)]
pub struct Distortion {
    pub(crate) cut: Extremes,
    pub(crate) spectral: Option<Extremes>,
    pub(crate) upper_bound: Option<f64>,
}

impl Distortion {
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
