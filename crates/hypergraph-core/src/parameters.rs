use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A relative error strictly between 0 and 1. The default is 0.3.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub struct Epsilon(f64);

impl Epsilon {
    /// Checks the value.
    ///
    /// # Errors
    /// If it is not strictly between 0 and 1.
    pub fn new(value: f64) -> Result<Self> {
        Error::check_fraction("epsilon", value).map(Self)
    }

    /// The value.
    pub const fn get(self) -> f64 {
        self.0
    }
}

impl Default for Epsilon {
    fn default() -> Self {
        Self(0.3)
    }
}

impl TryFrom<f64> for Epsilon {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        Self::new(value)
    }
}

impl FromStr for Epsilon {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let not_a_number = |_| Error::invalid("epsilon", text, "it is not a number");
        Self::new(text.trim().parse().map_err(not_a_number)?)
    }
}

impl fmt::Display for Epsilon {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The most edges or pins to keep, or the most vertices to leave: a count, or a share of the input's.
/// Parses `1000` and `10%`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size(Amount);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Amount {
    Edges(usize),
    Percent(f64),
}

impl Size {
    /// At most this many edges.
    pub const fn edges(count: usize) -> Self {
        Self(Amount::Edges(count))
    }

    /// At most this share of the input's edges, rounded down.
    ///
    /// # Errors
    /// If it is not above 0 and at most 100.
    pub fn percent(percent: f64) -> Result<Self> {
        Self::share(percent, "size")
    }

    /// Parses the `argument` that counts these `things`.
    #[doc(hidden)]
    pub fn parse(text: &str, argument: &'static str, things: &str) -> Result<Self> {
        let cause = format!("give a whole number of {things} such as 5000, or a share such as 10%");
        let invalid = || Error::invalid(argument, text, &cause);
        match text.trim().strip_suffix('%') {
            Some(share) => Self::share(share.trim().parse().map_err(|_| invalid())?, argument),
            None => text.trim().parse().map(Self::edges).map_err(|_| invalid()),
        }
    }

    fn share(percent: f64, argument: &'static str) -> Result<Self> {
        if percent > 0.0 && percent <= 100.0 {
            Ok(Self(Amount::Percent(percent)))
        } else {
            let cause = "a share must be above 0% and at most 100%";
            Err(Error::invalid(argument, format_args!("{percent}%"), cause))
        }
    }

    /// The most edges to keep of an input with `edge_count` edges.
    pub fn of(self, edge_count: usize) -> usize {
        match self.0 {
            Amount::Edges(count) => count,
            // The nudge keeps 0.7% of 1000 at 7, although 0.7 is stored a little low.
            Amount::Percent(percent) => {
                (percent * edge_count as f64 / 100.0 * (1.0 + 4.0 * f64::EPSILON)) as usize
            }
        }
    }
}

impl From<usize> for Size {
    fn from(count: usize) -> Self {
        Self::edges(count)
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, "size", "edges")
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Amount::Edges(count) => write!(formatter, "{count}"),
            Amount::Percent(percent) => write!(formatter, "{percent}%"),
        }
    }
}

/// The energy `Q` and the vectors over which the error `|Q_H(x) / Q_G(x) - 1|` is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// Every real vector. This covers the cuts too.
    #[default]
    Spectral,
    /// Vectors of zeros and ones.
    Cut,
    /// Every real vector under the linear form `sum_e w_e sum_{v in e} (x_v - mean_e)^2`, and the
    /// degree of every vertex (Zhou, Huang and Schölkopf, "Learning with Hypergraphs"). An edge of one
    /// vertex counts in its degree. Only undirected input has this error, and it is always certified.
    Linear,
}

crate::names!(Objective, parse "objective" {
    Spectral = "spectral",
    Cut = "cut",
    Linear = "linear",
});

/// What stands behind a reported error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Evidence {
    /// An upper bound was computed for this very output.
    Certified,
    /// Sampled with a theorem's explicit constants, so the error holds with a stated probability.
    Proved,
    /// The worst error that a search found: a lower bound on the true error.
    Measured,
    /// The error was not looked at.
    Unchecked,
    /// The errors of several levels, combined as the product of `1 + e`, less 1. It bounds nothing.
    Estimated,
}

crate::names!(Evidence {
    Certified = "certified",
    Proved = "proved",
    Measured = "measured",
    Unchecked = "unchecked",
    Estimated = "estimated",
});
