//! Sparsifies input that is larger than memory, or that lies in shards.
//!
//! - A [`Stream`] takes edges block by block under a memory cap. Streams of separate shards
//!   [absorb](Stream::absorb) each other, in any tree, and the result still has two levels of error.
//! - A [`Summary`] is a finished sparsifier, with the positions of its edges in the input.
//!   [`merge`] joins summaries, and adds one level of error each time.
//! - A [`Recheck`] measures a summary on a second reading of the input.
//!
//! Streams and summaries serialise with serde. Results do not depend on the number of threads.
//!
//! ```
//! use hyperthin::generate::{Family, Generator};
//! use hyperthin::{Kind, Options, stream::Stream};
//!
//! let options = Options::size(2_000).verify(false);
//! let mut stream = Stream::new(Kind::Undirected, 16 << 20, &options)?;
//! for seed in 0..10 {
//!     let block = Generator::new(Family::Uniform).vertices(100).edges(10_000).seed(seed);
//!     stream.push(&block.generate()?)?;
//! }
//! let summary = stream.finish(&options)?;
//! assert!(summary.input_edges() == 100_000 && summary.graph().edge_count() <= 2_000);
//! # Ok::<(), hyperthin::Error>(())
//! ```

mod budget;
mod finish;
mod recheck;
mod reduce;
mod refusal;
mod running;
mod sample;
mod state;
mod stored_summary;
mod summary;

use hypergraph_core::{Error, Result, refuse_if};
#[doc(hidden)]
pub use recheck::Probes;
pub use recheck::{Measurement, Recheck};
pub use running::Stream;
pub use summary::{Summary, merge};

/// Refuses a stored form whose version is not from 1 to `latest`.
fn check_version(version: u32, latest: u32) -> Result<()> {
    let cause = format_args!("this release reads up to version {latest}");
    refuse_if!(!(1..=latest).contains(&version), "version", version, cause);
    Ok(())
}

/// The position after two inputs that follow each other.
fn add_counts(first: u64, second: u64) -> Result<u64> {
    let overflow = || Error::invalid("number of input edges", second, "the total overflows");
    first.checked_add(second).ok_or_else(overflow)
}
