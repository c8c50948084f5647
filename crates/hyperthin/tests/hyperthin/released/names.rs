//! The facade's names for the items of other crates. `cargo-semver-checks` looks at one crate at a
//! time and does not follow them, so this module fails to compile if one goes. `features.rs`
//! compiles it too, so that no name comes to need a feature that it did not.

#![expect(unused_imports)]

mod d29fee6 {
    use hyperthin::connectivity::components;
    use hyperthin::coreset::Coreset;
    use hyperthin::distortion::Gauge;
    #[cfg(feature = "expander")]
    use hyperthin::expander::Decomposer;
    use hyperthin::generate::Generator;
    use hyperthin::io::Document;
    use hyperthin::laplacian::Solver;
    use hyperthin::learning::Classifier;
    #[cfg(feature = "lower-bounds")]
    use hyperthin::lower_bounds::hadamard;
    use hyperthin::sampling::Balanced;
    #[cfg(feature = "spanners")]
    use hyperthin::spanners::SpannerSampler;
    #[cfg(feature = "submodular")]
    use hyperthin::submodular::Splitting;
    use hyperthin::{
        CutFunction, CutTracker, Distortion, Edge, Epsilon, Error, Evidence, Extremes, Hypergraph,
        Kind, Objective, Observer, Progress, Result, Search, Seed, Selection, Silent, Size, Vertex,
        Witness,
    };
}

mod d8c6563 {
    use hyperthin::RatioRange;
}
