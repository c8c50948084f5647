//! Graphs that are unions of induced matchings, and the hypergraph that hides a bit on each edge.

use hypergraph_core::{Error, Hypergraph, Result, Seed, Vertex, refuse_if};
use rand::RngExt;

use super::progression_free_set;

/// The most edges, and so hidden bits, that a [`Graph`] may have. It limits the vertices too.
pub const MAX_BITS: usize = 1 << 22;

/// The largest `matchings` for which [`Graph::new`] stays within [`MAX_BITS`].
pub(super) const MAX_MATCHINGS: usize = 9362;

/// A bipartite graph whose edges are split into induced matchings.
///
/// The left side (the paper's P) is numbered first, then the right side (Q). Bits follow the order
/// of the edges in [`matchings`](Self::matchings).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub(super) left_count: usize,
    vertex_count: usize,
    matchings: Vec<Vec<(Vertex, Vertex)>>,
}

impl Graph {
    /// The graph of Ruzsa and Szemerédi on `5 * matchings` vertices. Matching `x` joins `x + a` on
    /// the left to `x + 2a` on the right, for each `a` in [`progression_free_set`].
    ///
    /// # Errors
    /// If `matchings` is 0, or the graph would have more than [`MAX_BITS`] edges.
    pub fn new(matchings: usize) -> Result<Self> {
        refuse_if!(matchings == 0, "matchings", 0, "the nearest valid number is 1");
        let nearest = format!("the nearest valid number is {MAX_MATCHINGS}");
        Error::check_limit("the number of matchings", matchings, MAX_MATCHINGS, &nearest)?;
        let steps = progression_free_set(matchings)?;
        let right = 2 * matchings as Vertex;
        let matching = |x| steps.iter().map(|a| (x + a, right + x + 2 * a)).collect();
        Ok(Self {
            left_count: 2 * matchings,
            vertex_count: 5 * matchings,
            matchings: (0..matchings as Vertex).map(matching).collect(),
        })
    }

    /// The bipartite double cover of any union of induced matchings: each side is a copy of the
    /// vertices, and each edge appears once in each direction.
    ///
    /// # Errors
    /// As [`check_induced`], or if the cover would have more than [`MAX_BITS`] edges.
    pub fn double_cover(matchings: &[Vec<(Vertex, Vertex)>]) -> Result<Self> {
        let bits = 2 * matchings.iter().map(Vec::len).sum::<usize>();
        Error::check_limit("the number of bits", bits, MAX_BITS, "use fewer matchings")?;
        check_induced(matchings)?;
        let side = span(matchings);
        let both = |&(u, v): &(Vertex, Vertex)| [(u, side as Vertex + v), (v, side as Vertex + u)];
        let matchings = matchings.iter().map(|m| m.iter().flat_map(both).collect()).collect();
        Ok(Self { left_count: side, vertex_count: 2 * side, matchings })
    }

    /// The number of vertices, which the encoding shares.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The edges of each matching, with the left end first.
    pub fn matchings(&self) -> &[Vec<(Vertex, Vertex)>] {
        &self.matchings
    }

    /// The number of edges, each of which hides a bit.
    pub fn bit_count(&self) -> usize {
        self.matchings.iter().map(Vec::len).sum()
    }

    /// A uniformly random string of the right length.
    pub fn random_bits(&self, seed: Seed) -> Vec<bool> {
        let mut rng = seed.rng();
        (0..self.bit_count()).map(|_| rng.random()).collect()
    }

    /// Gives each left vertex a hyperedge of weight 1: itself, and its neighbours along edges whose
    /// bit is set. Those with no such neighbour are in no cut, and are left out.
    ///
    /// # Errors
    /// If `bits` does not have one entry an edge.
    pub fn encode(&self, bits: &[bool]) -> Result<Hypergraph> {
        Error::check_length("bits", bits.len(), self.bit_count())?;
        let mut members: Vec<_> = (0..self.left_count as Vertex).map(|u| vec![u]).collect();
        for (&(u, v), _) in self.matchings.iter().flatten().zip(bits).filter(|(_, bit)| **bit) {
            members[u as usize].push(v);
        }
        let mut hypergraph = Hypergraph::undirected(self.vertex_count);
        for edge in members.iter().filter(|edge| edge.len() > 1) {
            hypergraph.add_edge(edge, 1.0)?;
        }
        Ok(hypergraph)
    }
}

/// Checks that each list is a matching, and that no edge of another list joins two of its vertices.
/// The graph need not be bipartite. Takes time linear in the sum of the squared degrees.
///
/// # Errors
/// Names the first matching at fault and the vertex or edge that spoils it. Vertices must be below
/// [`MAX_BITS`].
pub fn check_induced(matchings: &[Vec<(Vertex, Vertex)>]) -> Result<()> {
    let count = span(matchings);
    Error::check_limit("the number of vertices", count, MAX_BITS, "number them consecutively")?;
    let mut neighbours = vec![Vec::new(); count];
    for (index, matching) in matchings.iter().enumerate() {
        matching.iter().for_each(|&(u, v)| neighbours[u as usize].push((v, index)));
    }
    let mut covered_by = vec![usize::MAX; count];
    for (index, matching) in matchings.iter().enumerate() {
        let ends = || matching.iter().flat_map(|&(u, v)| [u as usize, v as usize]);
        for u in ends() {
            if std::mem::replace(&mut covered_by[u], index) == index {
                return Err(Error::invalid("matching", index, format!("it has vertex {u} twice")));
            }
        }
        for u in ends() {
            let spoils =
                |&&(v, other): &&(Vertex, usize)| other != index && covered_by[v as usize] == index;
            if let Some((v, other)) = neighbours[u].iter().find(spoils) {
                let cause = format!(
                    "it is not induced: edge ({u}, {v}) of matching {other} joins two of its vertices"
                );
                return Err(Error::invalid("matching", index, cause));
            }
        }
    }
    Ok(())
}

/// One more than the largest vertex.
fn span(matchings: &[Vec<(Vertex, Vertex)>]) -> usize {
    matchings.iter().flatten().map(|&(u, v)| u.max(v) as usize + 1).max().unwrap_or(0)
}
