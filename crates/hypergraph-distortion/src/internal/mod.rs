//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

mod methods;

use hypergraph_core::internal::Profile;
use hypergraph_core::{Hypergraph, Seed};
use laplacian::internal::StructureParameters;

pub use crate::contraction::{Contraction, joins};
pub use crate::cuts::NOISE;
use crate::gauge::Gauge;
pub use crate::linear::{form_extremes, form_range};
pub use crate::objectives::{PlainObjective, domain, objective_function};
pub use crate::parameters::SearchParameters;
pub use crate::probes::{probe_sets, probe_vectors};
pub use crate::range::equal_spoke_factors;
pub use crate::task::{Domain, Task};

/// As [`Gauge::new`], where the profile is known, and with other parameters.
pub fn gauge(
    original: &Hypergraph,
    profile: Profile,
    structure: StructureParameters,
    seed: Seed,
) -> Gauge<'_> {
    Gauge::with_parameters(original, profile, structure, seed)
}
