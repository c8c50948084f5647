//! The facade's names for the items of other crates. `cargo-semver-checks` looks at one crate at a
//! time and does not follow them, so this module fails to compile if one goes.

#![expect(unused_imports)]

use hyperthin::connectivity::components;
use hyperthin::coreset::Coreset;
use hyperthin::distortion::Gauge;
use hyperthin::expander::Decomposer;
use hyperthin::generate::Generator;
use hyperthin::io::Document;
use hyperthin::laplacian::Solver;
use hyperthin::learning::Classifier;
use hyperthin::lower_bounds::hadamard;
use hyperthin::sampling::Balanced;
use hyperthin::spanners::SpannerSampler;
use hyperthin::submodular::Splitting;
use hyperthin::{
    CutFunction, CutTracker, Distortion, Edge, Epsilon, Error, Evidence, Extremes, Hypergraph,
    Kind, Objective, Observer, Progress, Result, Search, Seed, Selection, Silent, Size, Vertex,
    Witness,
};
