//! Algorithm 1 of the paper.

use hypergraph_core::{Edge, Error, Hypergraph, Observer, Result, Seed, Vertex};

use crate::cut::check_undirected;
use crate::piece::Piece;
use crate::{Cut, Relaxation, SpectralCut};

/// How a part was searched for a sparse cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CutMethod {
    /// A rounded [`Relaxation`].
    LinearProgram,
    /// A [`SpectralCut`].
    Spectral,
}

impl CutMethod {
    /// `lp` or `spectral`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LinearProgram => "lp",
            Self::Spectral => "spectral",
        }
    }
}

/// Splits a hypergraph into expanders.
///
/// With total weight `W`, `n` vertices that lie in edges, and a mean edge size `r` by weight, it
/// discards a vertex whose degree in its part is under `W / 4n`, and splits a part while it finds
/// a cut of expansion under `1 / (4 r log2 n)`. Each rule loses at most a quarter of the weight, so
///
/// 1. no cut found in a part is under that expansion, and each part says what is certified;
/// 2. every vertex of a part has at least that degree in it;
/// 3. at least half of the weight lies inside parts.
///
/// It takes one search for a cut for each split and each part. The crate's page has an example.
#[derive(Clone, Debug)]
#[must_use]
pub struct Decomposer {
    lp_limit: usize,
    certify: bool,
    seed: Seed,
}

impl Default for Decomposer {
    fn default() -> Self {
        Self { lp_limit: Self::DEFAULT_LP_LIMIT, certify: true, seed: Seed::default() }
    }
}

impl Decomposer {
    /// The default of [`lp_limit`](Self::lp_limit).
    pub const DEFAULT_LP_LIMIT: usize = 50;

    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses the linear program on parts of up to this many vertices, unless they are past
    /// [`Relaxation::PAIR_LIMIT`], and a spectral cut on the others.
    pub fn lp_limit(self, lp_limit: usize) -> Self {
        Self { lp_limit, ..self }
    }

    /// Whether to compute the dense certificate of spectral parts. The default is to do so.
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// The seed of the searches for cuts.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Decomposes `graph`. Edges that no cut can cross count for nothing and lie in no part.
    ///
    /// # Errors
    /// If it is directed, the limit is above [`Relaxation::VERTEX_LIMIT`], a linear program or a
    /// solve fails, or the observer cancels.
    pub fn decompose(&self, graph: &Hypergraph, observer: &dyn Observer) -> Result<Decomposition> {
        check_undirected(graph)?;
        let (most, advice) = (Relaxation::VERTEX_LIMIT, "larger parts take a spectral cut");
        Error::check_limit("the LP limit", self.lp_limit, most, advice)?;
        let degrees = graph.energy_degrees();
        let count = degrees.iter().filter(|&&degree| degree > 0.0).count().max(2) as f64;
        let live = graph.edges().filter(Edge::can_have_energy);
        let weight = live.fold(0.0, |sum, edge| sum + edge.weight());
        let mean_size = if weight > 0.0 { degrees.iter().sum::<f64>() / weight } else { 2.0 };
        let least_degree = weight / (4.0 * count);
        let threshold = 1.0 / (4.0 * mean_size * count.log2());

        let is_live: Vec<_> = graph.edges().map(|edge| edge.can_have_energy()).collect();
        let mut pieces = Piece::all_of(graph, &is_live)?;
        let (mut parts, mut searches) = (Vec::new(), 0);
        while let Some(piece) = pieces.pop() {
            observer.report("decomposing into expanders", parts.len(), 0)?;
            if let Some(is_kept) = piece.peel(least_degree) {
                pieces.extend(piece.split(&is_kept)?);
                continue;
            }
            searches += 1;
            let seed = self.seed.derive(searches);
            let (method, cut, certified) = self.search(&piece.graph, threshold, seed, observer)?;
            if cut.expansion() < threshold {
                let is_kept = piece.graph.edges().map(|edge| !edge.is_cut(cut.inside()));
                pieces.extend(piece.split(&is_kept.collect::<Vec<_>>())?);
                continue;
            }
            let Piece { graph, vertices, edges } = piece;
            let (weight, found) = (graph.total_weight(), cut.expansion());
            parts.push(Part { vertices, edges, weight, method, certified, found });
        }
        parts.sort_by_key(|part| part.vertices[0]);
        let vertex_count = graph.vertex_count();
        Ok(Decomposition { parts, vertex_count, weight, least_degree, threshold })
    }

    /// The method used, the best cut found, and the certified expansion if one was computed.
    fn search(
        &self,
        graph: &Hypergraph,
        threshold: f64,
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<(CutMethod, Cut, Option<f64>)> {
        let count = graph.vertex_count();
        if count <= self.lp_limit {
            let merged = graph.select(&graph.merge_equal_edges()?)?;
            if merged.pair_count() <= Relaxation::PAIR_LIMIT {
                let relaxation = Relaxation::solve(&merged, observer)?;
                let cut = relaxation.round(&merged, seed)?;
                return Ok((CutMethod::LinearProgram, cut, Some(relaxation.certified_expansion())));
            }
        }
        let found = SpectralCut::new(graph, seed, observer)?;
        let is_final = found.cut().expansion() >= threshold;
        let certifies = self.certify && is_final && count <= SpectralCut::CERTIFICATE_LIMIT;
        let certified = certifies.then(|| found.certified_expansion()).transpose()?;
        Ok((CutMethod::Spectral, found.cut().clone(), certified))
    }
}

/// What a [`Decomposer`] found: disjoint parts, which need not cover the vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct Decomposition {
    parts: Vec<Part>,
    vertex_count: usize,
    weight: f64,
    least_degree: f64,
    threshold: f64,
}

impl Decomposition {
    /// The parts, in the order of their first vertices.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// For each vertex, the index of its part, or nothing if it was discarded.
    pub fn labels(&self) -> Vec<Option<usize>> {
        let mut labels = vec![None; self.vertex_count];
        for (label, part) in self.parts.iter().enumerate() {
            part.vertices.iter().for_each(|&v| labels[v as usize] = Some(label));
        }
        labels
    }

    /// The share of the weight that lies inside parts: at least a half, and 1 if there is none.
    pub fn inside_share(&self) -> f64 {
        let inside: f64 = self.parts.iter().map(Part::weight).sum();
        if self.weight > 0.0 { (inside / self.weight).min(1.0) } else { 1.0 }
    }

    /// The degree that every vertex has at least, inside its part.
    pub fn least_degree(&self) -> f64 {
        self.least_degree
    }

    /// The expansion under which a cut that was found split its part.
    pub fn expansion_threshold(&self) -> f64 {
        self.threshold
    }
}

/// One expander: some vertices, with the edges that lie wholly among them.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    vertices: Vec<Vertex>,
    edges: Vec<usize>,
    weight: f64,
    method: CutMethod,
    certified: Option<f64>,
    found: f64,
}

impl Part {
    /// The vertices, rising. There are two or more.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The indices of the edges, rising.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }

    /// The weight of the edges.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// How it was searched for a sparse cut.
    pub fn method(&self) -> CutMethod {
        self.method
    }

    /// No cut of the part has a smaller expansion. A spectral part has no certificate past
    /// [`SpectralCut::CERTIFICATE_LIMIT`], or if none was asked for.
    pub fn certified_expansion(&self) -> Option<f64> {
        self.certified
    }

    /// The expansion of the best cut found, which bounds the part's from above.
    pub fn measured_expansion(&self) -> f64 {
        self.found
    }
}
