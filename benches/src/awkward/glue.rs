//! Joins parts into one, and hides how it was built.

use hyperthin::{Hypergraph, Kind, Seed, Vertex};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::part::{Link, Part, log_uniform};
use super::{Case, DECADES, Family, SMALLEST};

/// The decades between the scales of two parts, at most.
const SCALE_DECADES: f64 = 6.0;

/// A chain of parts, each joined to the last by a few bridges or shared vertices.
pub fn glue(families: &[Family], vertices: usize, rng: &mut impl Rng) -> Part {
    let spare = vertices - SMALLEST * families.len();
    let mut marks = Vec::from_iter(families[1..].iter().map(|_| rng.random_range(0..=spare)));
    marks.sort_unstable();
    marks.push(spare);

    let mut parts = Vec::new();
    let mut end = 0;
    for (index, (family, mark)) in families.iter().zip(marks).enumerate() {
        let shared = if index > 0 && rng.random() { rng.random_range(1..=3) } else { 0 };
        let place = end - shared..SMALLEST * (index + 1) + mark;
        let part = Part::new(Seed::new(rng.random()), place.len(), DECADES - SCALE_DECADES);
        end = place.end;
        parts.push((family.draw(part), place));
    }

    let mut whole = Part::new(Seed::new(rng.random()), vertices, DECADES);
    whole.is_directed = parts.iter().any(|(part, _)| part.is_directed);
    let places = Vec::from_iter(parts.iter().map(|(_, place)| place.clone()));
    for (index, (part, place)) in parts.into_iter().enumerate() {
        // Without this the shared vertices would always be the ends of a line or a ranking.
        let mut names = Vec::from_iter(place.clone());
        names.shuffle(rng);
        let rename = |set: &[usize]| Vec::from_iter(set.iter().map(|&v| names[v]));
        let scale = whole.light(0.0, SCALE_DECADES);
        // An edge that is not split becomes its own tail and head.
        let splits = whole.is_directed && !part.is_directed && rng.random_bool(0.7);
        for link in part.links {
            let (mut tail, weight) = (rename(&link.tail), scale * link.weight);
            whole.links.push(if splits {
                tail.shuffle(rng);
                Link::split(rng, tail, weight)
            } else {
                Link { tail, head: rename(&link.head), weight }
            });
        }
        let before = 0..index.checked_sub(1).map_or(0, |last| places[last].end);
        let after = places.get(index + 1).map_or(vertices, |next| next.start)..vertices;
        for set in part.planted.iter().map(|set| rename(set)).chain([names.clone()]) {
            // A shared vertex ties a set to the other part, whose cut would drown its own.
            let tied =
                [&before, &after].into_iter().filter(|run| set.iter().any(|v| run.contains(v)));
            whole.plant(set.iter().copied().chain(tied.cloned().flatten()));
            whole.plant(set);
        }
        whole.plant(place.clone());
        if index > 0 && before.end == place.start {
            let weight = log_uniform(rng, 1e-12, 1.0).max(if rng.random() { 0.0 } else { 1.0 });
            for _ in 0..rng.random_range(1..=8) {
                let mut ends = [&places[index - 1], &place];
                ends.shuffle(rng);
                let bridge = whole.between(ends[0], ends[1], weight);
                whole.add(bridge);
            }
        }
    }
    whole
}

/// The part as a hypergraph, with its vertices and edges in random order.
pub fn shuffled(mut part: Part, rng: &mut impl Rng) -> Case {
    let mut names = Vec::from_iter(0..part.vertices as Vertex);
    names.shuffle(rng);
    part.links.shuffle(rng);
    let rename = |set: &Vec<usize>| {
        let mut set = Vec::from_iter(set.iter().map(|&v| names[v]));
        set.sort_unstable();
        set.dedup();
        set
    };
    let kind = if part.is_directed { Kind::Directed } else { Kind::Undirected };
    let mut graph = Hypergraph::new(kind, part.vertices);
    for Link { tail, head, weight } in &part.links {
        let added = match head.is_empty() {
            true => graph.add_edge(&rename(tail), *weight),
            false => graph.add_arc(&rename(tail), &rename(head), *weight),
        };
        added.expect("a family draws valid edges");
    }
    let mut planted = Vec::from_iter(part.planted.iter().map(rename));
    planted.retain(|set| set.len() < part.vertices);
    planted.sort();
    planted.dedup();
    Case { graph, planted }
}
