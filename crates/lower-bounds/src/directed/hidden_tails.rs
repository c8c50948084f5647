use hypergraph_core::{CutFunction, CutTracker, Epsilon, Error, Hypergraph, Result, Seed, Vertex};
use rand::RngExt;
use rayon::prelude::*;

use super::layout::Layout;

/// Below this share of its cut, an arc's weight is taken for rounding error. A sparsifier within
/// epsilon leaves it at least `4 epsilon^2`.
const NEGLIGIBLE: f64 = 1e-9;

/// Hides `side^3 / (8 epsilon)` bits on `3 * side` vertices, so that every reweighted `epsilon`
/// cut sparsifier keeps them all.
///
/// Bit `a * side + k` says whether vertex `2 * side + k` joins the tail of hyperarc `a` of
/// [`Unsparsifiable`](super::Unsparsifiable). From Kenneth, "Cut Sparsification and Succinct
/// Representation of Submodular Hypergraphs", Lemma 5.4.
///
/// ```
/// use hypergraph_core::Epsilon;
/// use lower_bounds::directed::HiddenTails;
///
/// let family = HiddenTails::new(6, Epsilon::new(0.125)?)?;
/// let bits = family.random_bits(7);
/// assert_eq!(family.decode(&family.encode(&bits)?)?, bits);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HiddenTails {
    layout: Layout,
}

impl HiddenTails {
    /// The most bits that an instance hides.
    pub const BIT_LIMIT: usize = 2_000_000;

    /// Checks the parameters.
    ///
    /// # Errors
    /// Unless `1 / (8 epsilon)` is an integer and `side > 1 / (4 epsilon)`, or past
    /// [`BIT_LIMIT`](Self::BIT_LIMIT).
    pub fn new(side: usize, epsilon: Epsilon) -> Result<Self> {
        let layout = Layout::new(side, epsilon, 1)?;
        let bits = layout.arc_count().saturating_mul(side);
        let advice = "ask for a smaller side or a larger epsilon";
        Error::check_limit("the number of hidden bits", bits, Self::BIT_LIMIT, advice)?;
        Ok(Self { layout })
    }

    /// The number of bits that an instance hides.
    pub fn hidden_bits(&self) -> usize {
        self.layout.arc_count() * self.layout.side
    }

    /// Uniformly random bits, as many as an instance hides.
    pub fn random_bits(&self, seed: impl Into<Seed>) -> Vec<bool> {
        let mut rng = seed.into().rng();
        (0..self.hidden_bits()).map(|_| rng.random()).collect()
    }

    /// The hypergraph that hides `bits`, in time linear in their number.
    ///
    /// # Errors
    /// Unless there are [`hidden_bits`](Self::hidden_bits) of them.
    pub fn encode(&self, bits: &[bool]) -> Result<Hypergraph> {
        Error::check_length("bits", bits.len(), self.hidden_bits())?;
        let mut graph = Hypergraph::directed(3 * self.layout.side);
        for (index, row) in bits.chunks(self.layout.side).enumerate() {
            let arc = self.layout.arc(index);
            let joined = self.carriers().zip(row).filter_map(|(v, &bit)| bit.then_some(v));
            let tail: Vec<_> = arc.sources.into_iter().chain(joined).collect();
            graph.add_arc(&tail, &[arc.sink], self.layout.weight())?;
        }
        Ok(graph)
    }

    /// Reads the bits from the exact cuts of any reweighting. Those of a missing arc read as 0.
    ///
    /// It asks the oracle's tracker at most two questions a bit. On a [`Hypergraph`] each takes
    /// time linear in the number of hyperarcs.
    ///
    /// # Errors
    /// If the oracle has another number of vertices, or fails.
    pub fn decode(&self, oracle: &dyn CutFunction) -> Result<Vec<bool>> {
        Error::check_vertices("oracle", oracle.vertex_count(), 3 * self.layout.side)?;
        let read = |sink| self.decode_sink(oracle, sink);
        let parts: Vec<_> = (0..self.layout.side).into_par_iter().map(read).collect();
        Ok(parts.into_iter().collect::<Result<Vec<_>>>()?.concat())
    }

    /// The vertices whose presence in a tail carries a bit.
    fn carriers(&self) -> std::ops::Range<Vertex> {
        2 * self.layout.side as Vertex..3 * self.layout.side as Vertex
    }

    fn decode_sink(&self, oracle: &dyn CutFunction, sink: usize) -> Result<Vec<bool>> {
        let Layout { side, reach } = self.layout;
        let mut tracker = oracle.tracker();
        // With the other sinks inside every set, only the arcs into this one count.
        for other in (0..side).filter(|&other| other != sink) {
            tracker.flip((side + other) as Vertex);
        }
        let (_, neither) = self.probe(&mut *tracker, &[])?;
        let singles = (0..side as Vertex).map(|source| self.probe(&mut *tracker, &[source]));
        let singles = singles.collect::<Result<Vec<_>>>()?;

        let mut bits = Vec::with_capacity(side * side * reach);
        for index in sink * side * reach..(sink + 1) * side * reach {
            let sources = self.layout.arc(index).sources;
            let (both_cut, both) = self.probe(&mut *tracker, &sources)?;
            let [(first_cut, first), (second_cut, second)] = sources.map(|s| &singles[s as usize]);
            let weight = first_cut + second_cut - both_cut;
            let is_kept = weight > NEGLIGIBLE * both_cut;
            // Inclusion and exclusion leave the weight of arcs with both sources and the carrier.
            let shared = |k: usize| neither[k] - first[k] - second[k] + both[k];
            bits.extend((0..side).map(|k| is_kept && shared(k) > weight / 2.0));
        }
        Ok(bits)
    }

    /// The cut with `sources` inside, and what each carrier would add to it.
    fn probe(&self, tracker: &mut dyn CutTracker, sources: &[Vertex]) -> Result<(f64, Vec<f64>)> {
        sources.iter().for_each(|&source| tracker.flip(source));
        let cut = tracker.value();
        let gains: Vec<_> = self.carriers().map(|carrier| tracker.gain(carrier)).collect();
        sources.iter().for_each(|&source| tracker.flip(source));
        let unusable = gains.iter().copied().chain([cut]).find(|value| !value.is_finite());
        match unusable {
            Some(value) => Err(Error::invalid("oracle answer", value, "a cut must be finite")),
            None => Ok((cut, gains)),
        }
    }
}
