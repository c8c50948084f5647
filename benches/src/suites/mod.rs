//! Each suite returns its tables as Markdown.

mod ablation;
mod awkward;
mod clustering;
pub mod coarsening;
pub mod cost;
mod errors;
mod graphs;
mod growth;
mod heavy_groups;
mod learning;
mod linear;
mod lower_bounds;
mod methods;
mod partition;
mod partitioner;
mod python;
mod reading;
pub mod release;
mod sizes;
mod spanner;
mod speed;
mod streaming;
mod submodular;
mod torch;

use crate::context::Context;

type Suite = (&'static str, fn(&Context) -> anyhow::Result<String>);

pub const ALL: &[Suite] = &[
    ("sizes", sizes::run),
    ("cost", cost::run),
    ("release", release::run),
    ("payoff", cost::payoff),
    ("errors", errors::run),
    ("linear", linear::sizes),
    ("pins", linear::pins),
    ("projection", linear::projection),
    ("downstream", linear::downstream),
    ("ablation", ablation::run),
    ("awkward", awkward::run),
    ("heavy-groups", heavy_groups::run),
    ("speed", speed::run),
    ("graphs", graphs::run),
    ("streaming", streaming::run),
    ("partitioner", partitioner::against_peer),
    ("partitioner-tasks", partitioner::other_tasks),
    ("partitioner-ablation", partitioner::ablation),
    ("partitioner-growth", partitioner::growth),
    ("partition", partition::run),
    ("coarsening", coarsening::quality),
    ("coarsening-speed", coarsening::speed),
    ("python", python::run),
    ("frames", python::frames),
    ("shuffle", python::shuffle),
    ("torch", torch::run),
    ("torch-batches", torch::batches),
    ("spanner", spanner::run),
    ("reading", reading::run),
    ("methods", methods::run),
    ("submodular", submodular::run),
    ("learning", learning::run),
    ("communities", clustering::communities),
    ("clusters", clustering::clusters),
    ("growth", growth::run),
    ("lower-bounds", lower_bounds::run),
];
