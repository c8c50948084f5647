//! When a splitting function cannot be replaced by a sum of simpler ones, after Kenneth, "Cut
//! Sparsification and Succinct Representation of Submodular Hypergraphs", section 6 and Appendix C.
//!
//! A function far from linear ([`distance`], [`least_distance`]) needs large pieces
//! ([`support_bound`], [`Class`]). [`cut_violation`] shows that no sum of all-or-nothing
//! hyperedges equals a function, as for the [`star`].
//!
//! ```
//! use lower_bounds::deformation::{cut_violation, star};
//!
//! let violation = cut_violation(&star(4)?)?.unwrap();
//! assert_eq!((violation.set(), violation.difference()), (&[0, 1, 2][..], -2.0));
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

use std::fmt;

use hypergraph_core::{CutFunction, Epsilon, Error, Result, Vertex, refuse_if};
use submodular_hypergraphs::{SplitEdge, Splitting, SubmodularHypergraph};

/// The most vertices for [`cut_violation`], which asks for every cut.
pub const MAX_VERTICES: usize = 20;

/// The distance from linearity `1 - g(S ∪ T) / (g(S) + g(T))` of Lemma 6.1, for two sets with one
/// entry a pin. It is 0 if both are worth nothing.
///
/// # Errors
/// If a set does not have one entry a pin.
pub fn distance(edge: SplitEdge<'_>, first: &[bool], second: &[bool]) -> Result<f64> {
    Error::check_length("first", first.len(), edge.pins().len())?;
    Error::check_length("second", second.len(), edge.pins().len())?;
    let union: Vec<bool> = first.iter().zip(second).map(|(a, b)| a | b).collect();
    Ok(shortfall(edge.value(&union), edge.value(first) + edge.value(second)))
}

fn shortfall(together: f64, apart: f64) -> f64 {
    if apart > 0.0 { 1.0 - together / apart } else { 0.0 }
}

/// The least [`distance`] between two sets of `set_size` pins, for a function of the count
/// (Corollary 6.2). Takes `O(set_size)` time.
///
/// # Errors
/// If the function does not go by count, or `set_size` is not from 1 to half of the pins.
pub fn least_distance(edge: SplitEdge<'_>, set_size: usize) -> Result<f64> {
    let (values, half) = (by_count(edge)?, edge.pins().len() / 2);
    let cause = format_args!("it must be at least 1 and at most half of the pins, {half}");
    refuse_if!(!(1..=half).contains(&set_size), "set_size", set_size, cause);
    let union = values[set_size..=2 * set_size].iter().copied().fold(0.0, f64::max);
    Ok(shortfall(union, 2.0 * values[set_size]))
}

fn by_count(edge: SplitEdge<'_>) -> Result<&[f64]> {
    let cause = "it must depend only on the count";
    edge.by_count().ok_or_else(|| Error::invalid("splitting", edge.splitting(), cause))
}

/// An asymptotic lower bound on the largest piece of any approximation. The paper leaves the
/// constant open, so it tells how the size grows and rules out no given size. Prints as `Ω(..)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AsymptoticBound(f64);

impl AsymptoticBound {
    /// The expression inside `Ω`.
    pub fn order(self) -> f64 {
        self.0
    }
}

impl fmt::Display for AsymptoticBound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Ω({}), asymptotic", self.0)
    }
}

/// The best bound of Corollary 6.2: the largest `δ² |e| / t` over the set sizes `t` whose
/// [`least_distance`] `δ` is at least `2 epsilon`, if there is one. Takes `O(|e|)` time.
///
/// # Errors
/// If the function does not go by count.
pub fn support_bound(edge: SplitEdge<'_>, epsilon: Epsilon) -> Result<Option<AsymptoticBound>> {
    let (values, size) = (by_count(edge)?, edge.pins().len());
    // A concave function is largest on a range at the point nearest to its peak.
    let peak = (0..=size).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
    let orders = (1..=size / 2).filter_map(|t| {
        let delta = shortfall(values[peak.clamp(t, 2 * t)], 2.0 * values[t]);
        (delta >= 2.0 * epsilon.get()).then(|| delta * delta * size as f64 / t as f64)
    });
    Ok(orders.reduce(f64::max).map(AsymptoticBound))
}

/// A row of the paper's Table 1. Below, `n` is the size of the hyperedge and
/// `γ = 1 / log2(2 - 4ε)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Class {
    /// `min(|S|, K)` with this `K`: `Ω(n / K)` for `ε ≤ 0.1`.
    Additive(f64),
    /// `|S|^β` with this `β`: `Ω(c² n)` for `ε ≤ c = 1/2 - 2^(β - 2)`.
    Polynomial(f64),
    /// `ln(1 + |S|)`: `Ω(n)` for `ε ≤ 0.2`.
    Logarithmic,
    /// Any function of the count with this spread `μ`: `Ω(ε² n / μ^γ)` for `ε < 1/4`.
    CountBased(f64),
    /// Any function with this spread `μ` and all singletons worth 1: `Ω(ε² n / μ^(2γ))` for
    /// `ε < 1/4` and `μ^(2γ) < n`.
    Unweighted(f64),
}

impl Class {
    /// The row's bound for a hyperedge of `size` vertices.
    ///
    /// # Errors
    /// If a parameter is outside the range of the row's theorem, which the message gives.
    pub fn support_bound(self, size: usize, epsilon: Epsilon) -> Result<AsymptoticBound> {
        let (n, epsilon) = (size as f64, epsilon.get());
        let require = |holds: bool, argument, value: f64, range: &str| {
            let refusal = || Error::invalid(argument, value, format!("the theorem needs {range}"));
            holds.then_some(()).ok_or_else(refusal)
        };
        let up_to = |most| require(epsilon <= most, "epsilon", epsilon, &format!("at most {most}"));
        let from_one = |argument, value: f64| {
            require(value >= 1.0 && value.is_finite(), argument, value, "a finite value from 1 up")
        };
        let to_gamma = |spread: f64| {
            from_one("spread", spread)?;
            require(epsilon < 0.25, "epsilon", epsilon, "less than 0.25")?;
            Ok::<_, Error>(spread.powf((2.0 - 4.0 * epsilon).log2().recip()))
        };
        require(size >= 2, "size", n, "at least 2")?;
        Ok(AsymptoticBound(match self {
            Self::Additive(cap) => {
                from_one("cap", cap)?;
                up_to(0.1)?;
                n / cap
            }
            Self::Polynomial(exponent) => {
                let range = "more than 0 and less than 0.999";
                require(exponent > 0.0 && exponent < 0.999, "exponent", exponent, range)?;
                let most = 0.5 - (exponent - 2.0).exp2();
                up_to(most)?;
                most * most * n
            }
            Self::Logarithmic => up_to(0.2).map(|()| n)?,
            Self::CountBased(spread) => epsilon * epsilon * n / to_gamma(spread)?,
            Self::Unweighted(spread) => {
                let loss = to_gamma(spread)?.powi(2);
                require(loss < n, "size", n, &format!("more than {loss}"))?;
                epsilon * epsilon * n / loss
            }
        }))
    }
}

/// A set whose alternating sum has a sign that no hypergraph's cut function gives it.
#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    set: Vec<Vertex>,
    difference: f64,
}

impl Violation {
    /// The set `S`, in rising order.
    pub fn set(&self) -> &[Vertex] {
        &self.set
    }

    /// The sum of `(-1)^|S \ X| f(X)` over the subsets `X` of `S`.
    pub fn difference(&self) -> f64 {
        self.difference
    }
}

/// The test of Theorem C.1. For the cuts of an undirected hypergraph, `(-1)^|S|` times the
/// [`difference`](Violation::difference) is never positive. Returns the first set where it is.
/// The condition is only necessary, so `None` proves nothing. Takes `O(n 2^n)` time.
///
/// # Errors
/// Above [`MAX_VERTICES`], or if the function is not finite and symmetric.
pub fn cut_violation(function: &(impl CutFunction + ?Sized)) -> Result<Option<Violation>> {
    let n = function.vertex_count();
    let alternative = "test the function on fewer terminals";
    Error::check_limit("the number of vertices", n, MAX_VERTICES, alternative)?;
    let members = |set: usize| (0..n as Vertex).filter(|v| set >> v & 1 == 1).collect::<Vec<_>>();
    let cut = |set: usize| function.cut(&(0..n).map(|v| set >> v & 1 == 1).collect::<Vec<_>>());
    let mut sums = (0..1 << n).map(cut).collect::<Result<Vec<f64>>>()?;
    let rounding = 1e-12 * sums.iter().copied().fold(0.0, f64::max);
    for (set, (&value, &other)) in sums.iter().zip(sums.iter().rev()).enumerate() {
        if !(value - other).is_finite() || (value - other).abs() > rounding {
            let value = format!("with {value} on {:?} and {other} on the rest", members(set));
            return Err(Error::invalid("function", value, "it must be finite and symmetric"));
        }
    }
    for vertex in 0..n {
        for set in (0..sums.len()).filter(|set| set >> vertex & 1 == 1) {
            sums[set] -= sums[set ^ (1 << vertex)];
        }
    }
    // Each sum has 2^|S| terms, and as many rounding errors.
    let violates = |set: &usize| {
        let size = set.count_ones() as i32;
        (-1f64).powi(size) * sums[*set] > rounding * 2f64.powi(size)
    };
    let first = (0..sums.len()).find(violates);
    Ok(first.map(|set| Violation { set: members(set), difference: sums[set] }))
}

/// The terminal cut function of a star with unit weights whose leaves are the terminals: one
/// small-side hyperedge. With four leaves, no ordinary hypergraph has these cuts.
///
/// # Errors
/// Unless there are from 2 to a million leaves.
pub fn star(leaves: usize) -> Result<SubmodularHypergraph> {
    Error::check_limit("the number of leaves", leaves, 1_000_000, "take fewer")?;
    refuse_if!(leaves < 2, "leaves", leaves, "a star needs at least 2");
    let mut graph = SubmodularHypergraph::new(leaves);
    graph.add_edge(&(0..leaves as Vertex).collect::<Vec<_>>(), 1.0, &Splitting::small_side())?;
    Ok(graph)
}
