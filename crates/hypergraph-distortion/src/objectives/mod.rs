//! The objectives of plain hypergraphs, one a module. This is the only place that chooses among them.

mod cut;
mod linear;
mod ranged;
mod shared;
mod spectral;

use hypergraph_core::{Objective, Result};

use crate::gauge::Gauge;
use crate::options::Search;
use crate::task::Domain;
use cut::Cut;
use linear::LinearForm;
use ranged::Ranged;
pub use shared::PlainObjective;
use spectral::Spectral;

/// The vectors of an objective, and their energy.
pub fn domain(objective: Objective) -> Domain {
    match objective {
        Objective::Cut => Domain::Binary,
        Objective::Linear => Domain::Linear,
        _ => Domain::Real,
    }
}

/// The objective that `search` asks for. Its effort, seed and observer come with each request.
///
/// # Errors
/// If it requires a range that the original cannot have.
pub fn objective_function<'a>(
    gauge: &'a Gauge<'a>,
    search: &Search<'a>,
) -> Result<PlainObjective<'a>> {
    if gauge.profile.is_directed {
        search.check_without_range("a directed hypergraph")?;
    }
    let (plain, range_is_exact): (PlainObjective<'a>, _) = match search.objective {
        Objective::Cut => (Box::new(Cut::new(gauge, search)), false),
        Objective::Linear => return Ok(Box::new(LinearForm::new(gauge, search))),
        _ => (Box::new(Spectral::new(gauge, search)), gauge.profile.is_ordinary_graph()),
    };
    Ok(match range_is_exact || search.requires_range {
        true => Box::new(Ranged::new(plain, gauge, domain(search.objective), search)),
        false => plain,
    })
}
