//! What a user should know of a clustering.

use hyperthin::Hypergraph;
use hyperthin::connectivity::components;
use hyperthin::learning::Clustering;

use crate::words::{count, vertices};

/// A component is small below this part of a cluster's mean sum of degrees.
const SMALL: f64 = 0.1;

/// Says so if clusters went to small components. One that has the least size costs no cut, so it
/// always wins a cluster, and the rest of the input has fewer than were asked for.
pub fn stray_components(graph: &Hypergraph, found: &Clustering) -> Option<String> {
    let parts = found.parts();
    let (components, degrees) = (components(graph), graph.energy_degrees());
    let mut volumes = vec![0.0; components.count()];
    for (&component, degree) in components.labels().iter().zip(&degrees) {
        volumes[component as usize] += degree;
    }
    let least = SMALL * degrees.iter().sum::<f64>() / parts.count() as f64;
    let mut is_stray = vec![true; parts.count()];
    for (&component, &part) in components.labels().iter().zip(parts.labels()) {
        is_stray[part as usize] &= volumes[component as usize] < least;
    }
    let strays = is_stray.iter().filter(|&&is_stray| is_stray).count();
    let held = parts.labels().iter().filter(|&&part| is_stray[part as usize]).count();
    let has_small = volumes.iter().any(|&volume| volume > 0.0 && volume < least);
    (has_small && (1..parts.count()).contains(&strays)).then(|| {
        let asked = count(parts.count());
        format!(
            "{} of the {asked} clusters went to {} that no hyperedge joins to the rest; for {asked} \
             clusters of the rest, add --largest-component",
            count(strays),
            vertices(held)
        )
    })
}
