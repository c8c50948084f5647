//! What a user should know of a clustering.

use hyperthin::Hypergraph;
use hyperthin::connectivity::{Partition, components};

use crate::words::{count, vertices};

/// A component is small below this part of a cluster's mean sum of degrees.
const SMALL: f64 = 0.1;

/// Says so if clusters went to small components. A stray component costs no cut, so it always
/// wins a cluster, and the rest of the input has fewer than were asked for.
pub fn stray_components(graph: &Hypergraph, parts: &Partition) -> Option<String> {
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
    let small = volumes.iter().filter(|&&volume| volume > 0.0 && volume < least).count();
    (small > 0 && (1..parts.count()).contains(&strays)).then(|| {
        let (asked, enough) = (count(parts.count()), parts.count() + small);
        format!(
            "{} of the {asked} clusters went to {} that no hyperedge joins to the rest; for {asked} \
             clusters of the rest, remove the small components or ask for {enough} clusters",
            count(strays),
            vertices(held)
        )
    })
}
