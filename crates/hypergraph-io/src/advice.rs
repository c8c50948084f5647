//! Messages that name each possible reading of a file, with the flags that choose it.

use std::fmt::{self, Display};

use crate::{Error, Warning};

/// The flags for a list in which every line is an edge, and every word a name.
pub(crate) const AS_IT_STANDS: &str = "--format list --no-header";

/// A finding, and below it one line for each reading. A line ends in its flags.
#[must_use]
pub(crate) struct Advice(String);

impl Advice {
    pub(crate) fn new(finding: impl Display) -> Self {
        Self(finding.to_string())
    }

    pub(crate) fn reading(self, meaning: impl Display, flags: impl Display) -> Self {
        Self(format!("{}\n  for {meaning}: {flags}", self.0))
    }

    pub(crate) fn readings(self, all: impl IntoIterator<Item = (String, String)>) -> Self {
        all.into_iter().fold(self, |advice, (meaning, flags)| advice.reading(meaning, flags))
    }

    pub(crate) fn or_as_it_stands(self) -> Self {
        self.reading("each line as a hyperedge, and each word as a vertex", AS_IT_STANDS)
    }

    pub(crate) fn warning(self) -> Warning {
        Warning::new(self.0)
    }

    /// Line 0 stands for a file without lines.
    pub(crate) fn refusal(self, line: u64) -> Error {
        if line == 0 { Error::new(self.0) } else { Error::at(line, self.0) }
    }
}

impl Display for Advice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The value of a flag, as a shell takes it.
pub(crate) fn shell_word(word: &str) -> String {
    let is_safe = |character: char| character.is_alphanumeric() || "_.+-/".contains(character);
    if !word.is_empty() && word.chars().all(is_safe) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
