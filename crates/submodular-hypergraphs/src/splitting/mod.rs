//! Splitting functions: the trait, the built-in families, and their names.

mod function;
mod structured;

use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use hypergraph_core::{Error, Result};

pub(crate) use function::{Form, Function};

/// What an edge costs when a cut splits it. Closures implement it.
///
/// The function must be submodular, finite, not negative and zero on the empty set, and must
/// always give the same set the same value.
pub trait SplittingFunction: Send + Sync {
    /// The value of a set. `inside[i]` is about the edge's `i`-th vertex, in the order given to
    /// [`add_edge`](crate::SubmodularHypergraph::add_edge).
    fn value(&self, inside: &[bool]) -> f64;
}

impl<F: Fn(&[bool]) -> f64 + Send + Sync> SplittingFunction for F {
    fn value(&self, inside: &[bool]) -> f64 {
        self(inside)
    }
}

/// A built-in family of splitting functions, or a user's function. Cheap to clone.
///
/// Below, `S` is the part of the edge `e` inside the cut. Two handles are equal if they name the
/// same formula, or if one is a clone of the other. Edges with equal handles share their checks,
/// tables and properties, so make a function once and use it for many edges.
///
/// ```
/// use submodular_hypergraphs::Splitting;
///
/// assert_eq!("capped:3".parse::<Splitting>()?, Splitting::capped(3.0)?);
/// assert_eq!(Splitting::power(0.5)?.to_string(), "power:0.5");
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Splitting(Family);

#[derive(Clone)]
enum Family {
    Formula(Formula),
    Concave(Arc<dyn Fn(usize, usize) -> f64 + Send + Sync>),
    Directed(Arc<[Role]>),
    Oracle(Arc<Oracle>),
}

#[derive(Clone, Copy, PartialEq)]
enum Formula {
    AllOrNothing,
    SmallSide,
    Capped(f64),
    Additive(f64),
    Product,
    Power(f64),
    Log,
    Coverage,
}

impl Formula {
    fn value(self, count: usize, size: usize) -> f64 {
        let (inside, outside) = (count as f64, (size - count) as f64);
        match self {
            Self::AllOrNothing => inside.min(outside).min(1.0),
            Self::SmallSide => inside.min(outside),
            Self::Capped(cap) => inside.min(outside).min(cap),
            Self::Additive(cap) => inside.min(cap),
            Self::Product => inside * outside,
            Self::Power(exponent) => inside.powf(exponent),
            Self::Log => inside.ln_1p(),
            Self::Coverage => inside.min(1.0),
        }
    }
}

/// The sides of a directed edge that a vertex is on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Role {
    pub tail: bool,
    pub head: bool,
}

/// A function known through its values.
pub(crate) struct Oracle {
    name: &'static str,
    function: Box<dyn SplittingFunction>,
    /// The only size of edge that it fits, if there is one.
    size: Option<usize>,
    /// Submodular by construction, so in no need of a check.
    pub trusted: bool,
    /// Symmetric by construction.
    pub symmetric: bool,
    /// Claimed to be monotone, which is checked too.
    monotone: bool,
}

impl Splitting {
    /// 1 if the edge is split, else 0: the ordinary hypergraph cut.
    pub fn all_or_nothing() -> Self {
        Self(Family::Formula(Formula::AllOrNothing))
    }

    /// `min(|S|, |e \ S|)`.
    pub fn small_side() -> Self {
        Self(Family::Formula(Formula::SmallSide))
    }

    /// `min(|S|, |e \ S|, cap)`.
    ///
    /// # Errors
    /// If `cap` is not positive and finite.
    pub fn capped(cap: f64) -> Result<Self> {
        Ok(Self(Family::Formula(Formula::Capped(check_cap(cap)?))))
    }

    /// `min(|S|, cap)`.
    ///
    /// # Errors
    /// If `cap` is not positive and finite.
    pub fn additive(cap: f64) -> Result<Self> {
        Ok(Self(Family::Formula(Formula::Additive(check_cap(cap)?))))
    }

    /// `|S| * |e \ S|`: the cut of a clique on the edge.
    pub fn product() -> Self {
        Self(Family::Formula(Formula::Product))
    }

    /// `|S|` to the power `exponent`.
    ///
    /// # Errors
    /// Unless `0 < exponent <= 1`.
    pub fn power(exponent: f64) -> Result<Self> {
        if exponent > 0.0 && exponent <= 1.0 {
            return Ok(Self(Family::Formula(Formula::Power(exponent))));
        }
        let cause = "it must be above 0 and at most 1, or the function is not submodular";
        Err(Error::invalid("exponent", exponent, cause))
    }

    /// `ln(1 + |S|)`.
    pub fn log() -> Self {
        Self(Family::Formula(Formula::Log))
    }

    /// `min(|S|, 1)`: the edge is an element, covered by any of its vertices.
    pub fn coverage() -> Self {
        Self(Family::Formula(Formula::Coverage))
    }

    /// `function(|S|, |e|)`, which must be concave in `|S|`, not negative, and 0 at `|S| = 0`.
    /// It is checked in full for each size of edge that it meets.
    pub fn concave(function: impl Fn(usize, usize) -> f64 + Send + Sync + 'static) -> Self {
        Self(Family::Concave(Arc::new(function)))
    }

    /// Directed all-or-nothing: 1 if `S` meets the tail and misses part of the head. The `i`-th
    /// vertex of the edge is in the tail if `tail[i]`, and in the head if `head[i]`.
    /// [`add_arc`](crate::SubmodularHypergraph::add_arc) takes the vertices themselves.
    ///
    /// # Errors
    /// If the lengths differ.
    pub fn directed(tail: &[bool], head: &[bool]) -> Result<Self> {
        Error::check_length("head", head.len(), tail.len())?;
        let roles = tail.iter().zip(head).map(|(&tail, &head)| Role { tail, head });
        Ok(Self(Family::Directed(roles.collect())))
    }

    /// A user's function, from a closure. It is checked for each size of edge that it meets: on
    /// every set up to 14 vertices, and on sampled chains of sets above that.
    pub fn custom(function: impl Fn(&[bool]) -> f64 + Send + Sync + 'static) -> Self {
        Self::from_function(function)
    }

    /// As [`custom`](Self::custom), for any type that implements the trait.
    pub fn from_function(function: impl SplittingFunction + 'static) -> Self {
        Self::oracle(Oracle::unchecked("custom", function))
    }

    fn oracle(oracle: Oracle) -> Self {
        Self(Family::Oracle(Arc::new(oracle)))
    }

    /// Whether the value depends on `|S|` and `|e|` alone, so that the order of vertices is free.
    pub(crate) fn is_by_count(&self) -> bool {
        matches!(self.0, Family::Formula(_) | Family::Concave(_))
    }
}

impl Oracle {
    fn unchecked(name: &'static str, function: impl SplittingFunction + 'static) -> Self {
        Self {
            name,
            function: Box::new(function),
            size: None,
            trusted: false,
            symmetric: false,
            monotone: false,
        }
    }
}

fn check_cap(cap: f64) -> Result<f64> {
    if cap > 0.0 && cap.is_finite() {
        return Ok(cap);
    }
    Err(Error::invalid("cap", cap, "it must be positive and finite"))
}

impl PartialEq for Splitting {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Family::Formula(a), Family::Formula(b)) => a == b,
            (Family::Concave(a), Family::Concave(b)) => Arc::ptr_eq(a, b),
            (Family::Directed(a), Family::Directed(b)) => a == b,
            (Family::Oracle(a), Family::Oracle(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

// Parameters are never NaN.
impl Eq for Splitting {}

impl Hash for Splitting {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Family::Formula(Formula::Capped(x) | Formula::Additive(x) | Formula::Power(x)) => {
                x.to_bits().hash(state);
            }
            Family::Formula(formula) => std::mem::discriminant(formula).hash(state),
            Family::Concave(function) => Arc::as_ptr(function).cast::<()>().hash(state),
            Family::Directed(roles) => roles.hash(state),
            Family::Oracle(oracle) => Arc::as_ptr(oracle).hash(state),
        }
    }
}

impl Display for Splitting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Family::Formula(Formula::AllOrNothing) => f.write_str("all-or-nothing"),
            Family::Formula(Formula::SmallSide) => f.write_str("small-side"),
            Family::Formula(Formula::Capped(cap)) => write!(f, "capped:{cap}"),
            Family::Formula(Formula::Additive(cap)) => write!(f, "additive:{cap}"),
            Family::Formula(Formula::Product) => f.write_str("product"),
            Family::Formula(Formula::Power(exponent)) => write!(f, "power:{exponent}"),
            Family::Formula(Formula::Log) => f.write_str("log"),
            Family::Formula(Formula::Coverage) => f.write_str("coverage"),
            Family::Concave(_) => f.write_str("concave"),
            Family::Directed(_) => f.write_str("directed"),
            Family::Oracle(oracle) => f.write_str(oracle.name),
        }
    }
}

impl Debug for Splitting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Splitting({self})")
    }
}

impl FromStr for Splitting {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refuse = |cause| Error::invalid("splitting", format_args!("{text:?}"), cause);
        let number = |digits: &str| {
            digits.parse::<f64>().map_err(|_| refuse("a number must follow the colon"))
        };
        match text.split_once(':').map_or((text, None), |(name, rest)| (name, Some(rest))) {
            ("all-or-nothing", None) => Ok(Self::all_or_nothing()),
            ("small-side", None) => Ok(Self::small_side()),
            ("capped", Some(cap)) => Self::capped(number(cap)?),
            ("additive", Some(cap)) => Self::additive(number(cap)?),
            ("product", None) => Ok(Self::product()),
            ("power", Some(exponent)) => Self::power(number(exponent)?),
            ("log", None) => Ok(Self::log()),
            ("coverage", None) => Ok(Self::coverage()),
            _ => Err(refuse(
                "it must be all-or-nothing, small-side, capped:K, additive:K, product, power:A, \
                 log or coverage",
            )),
        }
    }
}
