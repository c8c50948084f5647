use std::fmt;
use std::str::FromStr;

use hypergraph_core::{Error, Kind, Result};

/// How edges are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// [`Balanced`](crate::sampling::Balanced) sampling, with the weights then tuned against the
    /// error search. It never turns a positive cut into zero.
    #[default]
    Auto,
    /// A baseline: independent sampling by effective resistance, or by degree if directed.
    Resistance,
    /// A baseline: independent sampling with one probability for all edges.
    Uniform,
    /// Soma and Yoshida's [`PairDegree`](crate::sampling::PairDegree) sampling.
    PairDegree,
    /// Kapralov, Krauthgamer, Tardos and Yoshida's sampling inside expanders. Undirected only.
    Expander,
    /// Oko, Sakaue and Tanigawa's halving around bundles of spanners. Undirected only.
    Spanner,
    /// Oko, Sakaue and Tanigawa's halving around coresets. Directed only.
    Coreset,
    /// Kapralov, Krauthgamer, Tardos and Yoshida's sampling by overlap. Directed only.
    Overlap,
    /// Kenneth's sampling for any submodular splitting functions.
    General,
    /// Kenneth's sampling for monotone splitting functions.
    Monotone,
    /// Kenneth's sampling by edge strength, for splitting functions of finite spread.
    Spread,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Resistance,
        Self::Uniform,
        Self::PairDegree,
        Self::Expander,
        Self::Spanner,
        Self::Coreset,
        Self::Overlap,
        Self::General,
        Self::Monotone,
        Self::Spread,
    ];

    /// The name that [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Resistance => "resistance",
            Self::Uniform => "uniform",
            Self::PairDegree => "pair-degree",
            Self::Expander => "expander",
            Self::Spanner => "spanner",
            Self::Coreset => "coreset",
            Self::Overlap => "overlap",
            Self::General => "general",
            Self::Monotone => "monotone",
            Self::Spread => "spread",
        }
    }

    /// Whether the method takes this kind of hypergraph, without splitting functions.
    pub const fn fits(self, kind: Kind) -> bool {
        match self {
            Self::Expander | Self::Spanner => matches!(kind, Kind::Undirected),
            Self::Coreset | Self::Overlap => matches!(kind, Kind::Directed),
            Self::General | Self::Monotone | Self::Spread => false,
            _ => true,
        }
    }

    /// Whether the method takes hypergraphs with splitting functions.
    pub const fn fits_submodular(self) -> bool {
        matches!(self, Self::Auto | Self::Uniform | Self::General | Self::Monotone | Self::Spread)
    }

    /// Whether the method can run with [`Constants::Paper`].
    pub(crate) const fn has_paper(self) -> bool {
        !matches!(self, Self::Auto | Self::Resistance | Self::Uniform)
    }

    /// The names of some methods, for a message.
    pub(crate) fn names(wanted: impl Fn(Self) -> bool) -> String {
        let methods = Self::ALL.iter().filter(|&&method| wanted(method));
        methods.map(|method| method.name()).collect::<Vec<_>>().join(", ")
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|method| method.name() == text).ok_or_else(|| {
            Error::invalid("method", text, format_args!("choose one of {}", Self::names(|_| true)))
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// Where a method's oversampling comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Constants {
    /// A search for the least that meets the target.
    #[default]
    Measured,
    /// The formula of the method's paper, with 1 for any constant that it leaves open.
    Paper,
}

impl FromStr for Constants {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "measured" => Ok(Self::Measured),
            "paper" => Ok(Self::Paper),
            _ => Err(Error::invalid("constants", text, "choose measured or paper")),
        }
    }
}

impl fmt::Display for Constants {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Measured => "measured",
            Self::Paper => "paper",
        })
    }
}
