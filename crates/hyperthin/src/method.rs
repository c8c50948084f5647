use hypergraph_core::{Kind, names};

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

names!(pub Method, parse "method" {
    Auto = "auto",
    Resistance = "resistance",
    Uniform = "uniform",
    PairDegree = "pair-degree",
    Expander = "expander",
    Spanner = "spanner",
    Coreset = "coreset",
    Overlap = "overlap",
    General = "general",
    Monotone = "monotone",
    Spread = "spread",
});

impl Method {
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

    /// The feature of this crate that the method needs, if it is off.
    pub(crate) const fn missing_feature(self) -> Option<&'static str> {
        match self {
            Self::Expander if !cfg!(feature = "expander") => Some("expander"),
            Self::Spanner if !cfg!(feature = "spanners") => Some("spanners"),
            Self::General | Self::Monotone | Self::Spread if !cfg!(feature = "submodular") => {
                Some("submodular")
            }
            _ => None,
        }
    }

    /// The names of some methods, for a message.
    pub(crate) fn names(wanted: impl Fn(Self) -> bool) -> String {
        let methods = Self::ALL.iter().filter(|&&m| wanted(m) && m.missing_feature().is_none());
        methods.map(|method| method.name()).collect::<Vec<_>>().join(", ")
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

names!(Constants, parse "constants" { Measured = "measured", Paper = "paper" });
