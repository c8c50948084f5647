//! What the command and the Python package share: [`curve`]s with their chart, the [`families`] of
//! hypergraphs by name, a warning about [`clusters`], the [`partitions`] of other tools, the machine's
//! [`memory`], and the [`words`] for counts.
//!
//! Only those two programs use it, so its API is not stable. Messages name flags, which the Python
//! package turns into its arguments.

#![allow(missing_docs)]

pub mod clusters;
pub mod curve;
pub mod families;
pub mod memory;
pub mod partitions;
pub mod words;
