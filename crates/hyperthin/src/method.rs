use std::fmt;
use std::str::FromStr;

use hypergraph_core::{Error, Result};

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
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Resistance, Self::Uniform];

    /// The name that [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Resistance => "resistance",
            Self::Uniform => "uniform",
        }
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|method| method.name() == text).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::invalid("method", text, format_args!("choose one of {}", names.join(", ")))
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
