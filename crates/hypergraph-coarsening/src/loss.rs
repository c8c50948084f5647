//! What a contraction has lost. Both measures ignore directions, and neither bounds an error.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Error, Hypergraph, Observer, Result, Seed};
use laplacian::internal::spectrum::lowest_eigenvalues;
use laplacian::internal::without_directions;

use crate::Contraction;

/// The ten lowest nonzero eigenvalues of the normalised linear Laplacian, or all that there are.
///
/// That is the matrix of Zhou, Huang and Schölkopf ("Learning with Hypergraphs"). The values come from
/// an iteration that approaches them from above, and have about three digits.
#[derive(Clone, Debug, PartialEq)]
pub struct Eigenvalues {
    original: Vec<f64>,
    coarse: Vec<f64>,
}

impl Eigenvalues {
    /// Those of the finer hypergraph, rising.
    pub fn original(&self) -> &[f64] {
        &self.original
    }

    /// Those of the same matrix on the vectors that are constant on each cluster, rising. None is below
    /// the original's, unless a cluster joins two components that both keep other clusters.
    pub fn coarse(&self) -> &[f64] {
        &self.coarse
    }

    /// The mean of the factors by which they rose, if there are any.
    pub fn mean_rise(&self) -> Option<f64> {
        self.rises().reduce(|sum, rise| sum + rise).map(|sum| sum / self.rises().count() as f64)
    }

    /// The largest of those factors.
    pub fn largest_rise(&self) -> Option<f64> {
        self.rises().reduce(f64::max)
    }

    fn rises(&self) -> impl Iterator<Item = f64> {
        self.coarse.iter().zip(&self.original).map(|(coarse, original)| coarse / original)
    }
}

impl Contraction {
    /// The mean conductance of the clusters in `original`, the hypergraph that was contracted.
    ///
    /// A cluster's is the weight of the edges that it splits over its sum of degrees, or over that of
    /// the rest if it is smaller. Clusters for which that sum is zero are left out, and if all are, there
    /// is no mean. Takes a pass over the pins.
    ///
    /// # Errors
    /// If `original` has another number of vertices.
    pub fn mean_conductance(&self, original: &Hypergraph) -> Result<Option<f64>> {
        Error::check_vertices("original", original.vertex_count(), self.map().len())?;
        let (cuts, degrees) = rayon::join(
            || without_directions(self.graph()).map(|graph| graph.energy_degrees()),
            || without_directions(original).map(|graph| graph.degrees()),
        );
        let (cuts, mut volumes) = (cuts?, self.parts.sums(degrees?));
        // Taking the largest volume from the total could round the rest away.
        let largest = (0..volumes.len()).max_by(|&a, &b| volumes[a].total_cmp(&volumes[b]));
        if let Some(largest) = largest {
            let own = std::mem::take(&mut volumes[largest]);
            volumes[largest] = own.min(volumes.iter().sum());
        }
        let ratios =
            cuts.iter().zip(&volumes).filter(|pair| *pair.1 > 0.0).map(|(cut, of)| cut / of);
        let count = ratios.clone().count();
        Ok((count > 0).then(|| ratios.sum::<f64>() / count as f64))
    }

    /// How the low end of the spectrum of `original` has moved. It is `None` if the iteration does not
    /// settle, or the eigenvalues span more than about ten orders of magnitude.
    ///
    /// Takes some dozens of steps, each about linear in the pins, and a kilobyte a vertex.
    ///
    /// # Errors
    /// If `original` has another number of vertices, or the observer cancels.
    pub fn eigenvalues(
        &self,
        original: &Hypergraph,
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<Option<Eigenvalues>> {
        let count = original.vertex_count();
        Error::check_vertices("original", count, self.map().len())?;
        let graph = without_directions(original)?;
        let lowest = |parts: &Partition| match lowest_eigenvalues(&graph, parts, seed, observer) {
            Err(Error::Numerical { .. }) => Ok(None),
            other => other,
        };
        let alone = Partition::singletons(count);
        let (original, coarse) = rayon::join(|| lowest(&alone), || lowest(&self.parts));
        Ok(original?.zip(coarse?).map(|(original, coarse)| Eigenvalues { original, coarse }))
    }
}
