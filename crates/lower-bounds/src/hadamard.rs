//! Any reweighted sparsifier takes `Ω(n²)` bits under a count-based splitting function, after
//! Kenneth, "Cut Sparsification and Succinct Representation of Submodular Hypergraphs", 5.1.
//!
//! There are `n / 6` hyperedges. Each has a vertex of its own, so that no sparsifier drops it, a
//! word of the Hadamard [`code`], which singles it out, and one vertex from each of `n / 12`
//! pairs. These choices are the hidden bits. The paper takes any half of the paired vertices;
//! pairs keep the hyperedges equal in size and make the bits independent.
//!
//! ```
//! use hypergraph_core::Seed;
//! use lower_bounds::hadamard::Hadamard;
//!
//! let family = Hadamard::new(120, &"additive:3".parse()?)?;
//! let bits = family.random_bits(Seed::new(1));
//! assert_eq!(family.decode(&family.encode(&bits)?)?, bits);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

use hypergraph_core::{CutFunction, Error, Hypergraph, Result, Seed, Vertex, refuse_if};
use rand::RngExt;
use submodular_hypergraphs::{Splitting, SubmodularHypergraph};

/// The most vertices of an instance, which then hides 8 million bits.
pub const MAX_VERTICES: usize = 24_000;

const MAX_CODE_LENGTH: usize = 1 << 12;

/// Increments that differ by less than this share of the first are taken as equal.
const TOLERANCE: f64 = 1e-9;

/// The `length - 1` nonzero words of the Hadamard code, each as the positions of its ones. A word
/// has `length / 2` ones, and two words share `length / 4`. Takes `O(length²)` time and space.
///
/// # Errors
/// Unless `length` is a power of two from 2 to 4,096.
pub fn code(length: usize) -> Result<Vec<Vec<usize>>> {
    Error::check_limit("the code length", length, MAX_CODE_LENGTH, "take a shorter code")?;
    if length < 2 || !length.is_power_of_two() {
        let above = length.max(2).next_power_of_two();
        let cause = format!("it must be a power of two from 2 up; the next is {above}");
        return Err(Error::invalid("length", length, cause));
    }
    Ok((1..length).map(|index| word(index, length).collect()).collect())
}

fn word(index: usize, length: usize) -> impl Iterator<Item = usize> {
    (0..length).filter(move |position| (position & index).count_ones() % 2 == 1)
}

/// The public parameters of the family: all that a decoder knows.
#[derive(Clone, Debug)]
pub struct Hadamard {
    edge_count: usize,
    /// The paper's `d`.
    word_weight: usize,
    splitting: Splitting,
}

impl Hadamard {
    /// The family on `vertices` vertices. A function qualifies if it depends only on the count,
    /// and its increments start to fall by some power of two of at most `vertices / 3`.
    ///
    /// # Errors
    /// If `vertices` is not a positive multiple of 12, is above [`MAX_VERTICES`] or is too small
    /// for the function, or if the function is linear or does not go by count.
    pub fn new(vertices: usize, splitting: &Splitting) -> Result<Self> {
        Error::check_limit("the number of vertices", vertices, MAX_VERTICES, "take fewer")?;
        if vertices == 0 || !vertices.is_multiple_of(12) {
            let below = vertices / 12 * 12;
            let nearest =
                if below == 0 { "12".into() } else { format!("{below} or {}", below + 12) };
            let cause = format!("it must be a positive multiple of 12, such as {nearest}");
            return Err(Error::invalid("vertices", vertices, cause));
        }
        if let Some(word_weight) = word_weight(vertices, splitting)? {
            let splitting = splitting.clone();
            return Ok(Self { edge_count: vertices / 6, word_weight, splitting });
        }
        // These are the sizes at which a longer code first fits.
        let sizes = (0..).map(|k| 12 << k).take_while(|&size| size <= MAX_VERTICES);
        for larger in sizes.filter(|&size| size > vertices) {
            let cause = format_args!("{splitting} is linear on sets this small; {larger} works");
            refuse_if!(word_weight(larger, splitting)?.is_some(), "vertices", vertices, cause);
        }
        let cause =
            "it is linear on the sets that the decoder asks about; take one like additive:2";
        Err(Error::invalid("splitting", splitting, cause))
    }

    /// The number of vertices. Those that the code does not need lie in no hyperedge.
    pub fn vertex_count(&self) -> usize {
        6 * self.edge_count
    }

    /// The number of hyperedges, all of which any sparsifier keeps.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// The number of hidden bits: `n² / 72`.
    pub fn bit_count(&self) -> usize {
        self.edge_count * self.pair_count()
    }

    /// The function of every hyperedge.
    pub fn splitting(&self) -> &Splitting {
        &self.splitting
    }

    /// A uniformly random string to hide.
    pub fn random_bits(&self, seed: Seed) -> Vec<bool> {
        let mut rng = seed.rng();
        (0..self.bit_count()).map(|_| rng.random()).collect()
    }

    /// The member that hides `bits`, a matrix with one row a hyperedge. Takes `O(n²)` time.
    ///
    /// # Errors
    /// Unless there are [`bit_count`](Self::bit_count) bits.
    pub fn encode(&self, bits: &[bool]) -> Result<SubmodularHypergraph> {
        Error::check_length("bits", bits.len(), self.bit_count())?;
        let mut graph = Hypergraph::undirected(self.vertex_count());
        for (edge, row) in bits.chunks(self.pair_count()).enumerate() {
            let chosen = row.iter().enumerate().map(|(pair, &bit)| 2 * pair + usize::from(bit));
            let pins = chosen.chain([self.edge_count + edge]).map(|vertex| vertex as Vertex);
            graph.add_edge(&pins.chain(self.word_of(edge)).collect::<Vec<_>>(), 1.0)?;
        }
        SubmodularHypergraph::uniform(graph, &self.splitting)
    }

    /// Reads the bits from the cuts of a member under any positive weights, with `O(n²)` queries.
    ///
    /// Once a hyperedge's word is inside the cut, that hyperedge alone is past the linear part of
    /// the function. So of each pair, the vertex that it holds now adds less to the cut.
    ///
    /// # Errors
    /// If the oracle has another number of vertices, or gives a value that is not finite.
    pub fn decode(&self, oracle: &(impl CutFunction + ?Sized)) -> Result<Vec<bool>> {
        Error::check_vertices("oracle", oracle.vertex_count(), self.vertex_count())?;
        let mut cut = oracle.tracker();
        let pairs = (0..self.pair_count() as Vertex).map(|pair| (2 * pair, 2 * pair + 1));
        let alone: Vec<f64> = pairs.clone().map(|(a, b)| cut.gain(b) - cut.gain(a)).collect();
        let mut bits = Vec::with_capacity(self.bit_count());
        for edge in 0..self.edge_count {
            self.word_of(edge).for_each(|vertex| cut.flip(vertex));
            for ((a, b), before) in pairs.clone().zip(&alone) {
                let change = cut.gain(b) - cut.gain(a) - before;
                refuse_if!(!change.is_finite(), "cut value", change, "it must be finite");
                bits.push(change < 0.0);
            }
            self.word_of(edge).for_each(|vertex| cut.flip(vertex));
        }
        Ok(bits)
    }

    fn pair_count(&self) -> usize {
        self.edge_count / 2
    }

    /// When the words of one code run out, the next copy starts on fresh vertices.
    fn word_of(&self, edge: usize) -> impl Iterator<Item = Vertex> {
        let length = 2 * self.word_weight;
        let start = 2 * self.edge_count + edge / (length - 1) * length;
        word(1 + edge % (length - 1), length).map(move |position| (start + position) as Vertex)
    }
}

/// The least power of two `d` at which the increment has fallen, while at `d / 2` it has not.
/// Each is tried on its own size of hyperedge, as the function may depend on that.
fn word_weight(vertices: usize, splitting: &Splitting) -> Result<Option<usize>> {
    for weight in (0..).map(|k| 1 << k).take_while(|&weight| weight <= vertices / 3) {
        let size = weight + vertices / 12 + 1;
        let mut probe = SubmodularHypergraph::new(size);
        probe.add_edge(&(0..size as Vertex).collect::<Vec<_>>(), 1.0, splitting)?;
        let Some(values) = probe.edge(0).by_count() else {
            return Err(Error::invalid("splitting", splitting, "it must depend only on the count"));
        };
        let has_fallen = |at: usize| values[at + 1] - values[at] < values[1] * (1.0 - TOLERANCE);
        if has_fallen(weight) && !has_fallen(weight / 2) {
            return Ok(Some(weight));
        }
    }
    Ok(None)
}
