//! Hypergraph files in and out, with the names and attributes that algorithms do not see.
//!
//! - [`read`] and [`write()`] take a path, where `-` is standard input or output. [`read_from`]
//!   and [`write_to`] take a stream. [`Format`] lists what they understand, and the feature
//!   `parquet` adds Parquet. [`Loaded::reading`] says how a file was read.
//! - A [`Document`] is a hypergraph with its [`Names`], attributes and vertex weights.
//!   [`Document::select`] carries them over to a sparsifier.
//! - A [`BlockReader`] hands over the edges of an input that is larger than memory.
//!
//! Invariants: a file appears whole or not at all. Bad input is an [`Error`] with file, line and
//! cause, and whatever a format cannot hold is a [`Warning`]. Text is parsed and formatted in
//! parallel blocks, with the same result at any thread count.
//!
//! ```
//! use hypergraph_io::{ReadOptions, WriteOptions, read_from, write_to};
//! use hypergraph_core::Selection;
//!
//! let text = "ann bob cy\nbob dee : 2.5\n";
//! let document = read_from(text.as_bytes(), &ReadOptions::new())?.into_document();
//! let kept = document.select(&Selection::new([(0, 4.0)])?)?;
//! let mut output = Vec::new();
//! write_to(&mut output, &kept, &WriteOptions::new())?;
//! assert_eq!(output, b"# isolated: dee\nann bob cy : 4\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod advice;
mod atomic;
mod benson;
mod block_reader;
mod blocks;
mod decode;
mod detect;
mod document;
mod error;
mod features;
mod format;
#[doc(hidden)]
pub mod frame;
mod gzip;
mod headings;
mod hgf;
mod hif;
mod hmetis;
mod input;
#[doc(hidden)]
pub mod internal;
mod job;
mod known_labels;
mod labels;
mod list;
mod matrix_market;
mod name_types;
mod names;
mod naming;
mod outlet;
mod output;
#[cfg(feature = "parquet")]
mod parquet;
mod part_file;
mod patoh;
mod plan;
mod read_options;
mod spelling;
mod table;
mod temporary;
mod text;
mod vertex_map;
mod weights;

pub use atomic::OutputFile;
pub use block_reader::{BlockReader, Vertices};
pub use document::{Attributes, Document};
pub use error::{Error, Result, Warning};
pub use features::read_features;
pub use format::Format;
#[doc(hidden)]
pub use hmetis::IntegerWeights;
pub use input::{Loaded, companions, read, read_from};
pub use known_labels::{KnownLabels, read_label_columns, read_labels};
pub use labels::{check_label_path, write_labels};
pub use names::{Name, Names};
pub use output::{WriteOptions, write, write_to};
pub use read_options::ReadOptions;
