use std::fmt::Display;

use crate::refuse_if;

/// The result of a call that can be given bad input, fail to converge or be cancelled.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What the algorithms of hyperthin refuse, and why.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument has a value that the call cannot take.
    #[error("invalid {argument} {value}: {cause}")]
    #[non_exhaustive]
    Invalid {
        /// The argument's name.
        argument: &'static str,
        /// The value given.
        value: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The input is past the limit of an algorithm that is slow by nature.
    #[error("{quantity} is {value}, above the limit of {limit}; {alternative}")]
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        quantity: &'static str,
        /// The count.
        value: u64,
        /// The largest count allowed.
        limit: u64,
        /// What to do in its place.
        alternative: String,
    },
    /// The method needs more edges than were asked for, if only to keep positive cuts positive.
    #[error(
        "size {asked} is too small for this method to keep every positive cut positive; size {works} works"
    )]
    SizeTooSmall {
        /// The number of edges asked for.
        asked: usize,
        /// A number of edges that is enough.
        works: usize,
    },
    /// A numerical method did not reach an answer that can be trusted.
    #[error("{method} failed: {cause}")]
    #[non_exhaustive]
    Numerical {
        /// The method that failed.
        method: &'static str,
        /// How it failed.
        cause: String,
    },
    /// The [`Observer`](crate::Observer) asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// Builds [`Error::Invalid`].
    pub fn invalid(argument: &'static str, value: impl Display, cause: impl Display) -> Self {
        Self::Invalid { argument, value: value.to_string(), cause: cause.to_string() }
    }

    /// Builds [`Error::Numerical`].
    pub fn numerical(method: &'static str, cause: impl Display) -> Self {
        Self::Numerical { method, cause: cause.to_string() }
    }

    /// Builds [`Error::TooLarge`].
    pub fn too_large(quantity: &'static str, value: u64, limit: u64, advice: impl Display) -> Self {
        Self::TooLarge { quantity, value, limit, alternative: advice.to_string() }
    }

    /// Checks a count against a limit.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if `value` is above `limit`.
    pub fn check_limit(
        quantity: &'static str,
        value: usize,
        limit: usize,
        alternative: &str,
    ) -> Result<()> {
        if value <= limit {
            return Ok(());
        }
        Err(Self::too_large(quantity, value as u64, limit as u64, alternative))
    }

    /// Checks that a slice has one entry for each of `expected` things.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the lengths differ.
    pub fn check_length(argument: &'static str, length: usize, expected: usize) -> Result<()> {
        let value = format_args!("of length {length}");
        refuse_if!(length != expected, argument, value, format!("it must have {expected} entries"));
        Ok(())
    }
}
