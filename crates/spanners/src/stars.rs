//! The star graph of a hypergraph, showing only the heaviest edge of each parallel class.

use foldhash::{HashMap, HashMapExt};
use hypergraph_core::{Hypergraph, Seed, Vertex};

use crate::links::Link;

/// A common factor of all lengths, a power of two, which keeps them finite for the tiniest weight.
const LENGTH_UNIT: f64 = f64::EPSILON * f64::EPSILON * f64::EPSILON;

struct Ray {
    link: Link,
    hyperedge: u32,
    /// The next heaviest ray between the same two vertices; past the end if there is none.
    next: usize,
}

pub struct Stars {
    /// From heaviest to lightest, with the rays of a hyperedge side by side.
    rays: Vec<Ray>,
    /// The first ray of each class whose hyperedge is not yet taken, in rising order.
    shown: Vec<usize>,
    is_taken: Vec<bool>,
}

/// The pairs of a star on `pins`. Its centre is the vertex of highest degree, which makes many
/// rays parallel and paths short.
pub fn star<'a>(
    pins: &'a [Vertex],
    degrees: &[f64],
) -> impl Iterator<Item = [Vertex; 2]> + use<'a> {
    let centre = pins.iter().copied().max_by_key(|&pin| degrees[pin as usize].to_bits());
    pins.iter().filter_map(move |&pin| Some([centre.filter(|&centre| centre != pin)?, pin]))
}

impl Stars {
    /// The seed orders hyperedges of equal weight.
    pub fn new(graph: &Hypergraph, seed: Seed) -> Self {
        let edges = (0..).zip(graph.edges()).filter(|(_, edge)| edge.can_have_energy());
        let mut order: Vec<(u64, u32, u32)> = edges
            .map(|(index, edge)| {
                (!edge.weight().to_bits(), seed.derive(u64::from(index)).get() as u32, index)
            })
            .collect();
        order.sort_unstable();
        let degrees = graph.degrees();
        let (mut rays, mut shown) = (Vec::<Ray>::new(), Vec::new());
        let mut last_of_class = HashMap::new();
        for (_, _, hyperedge) in order {
            let edge = graph.edge(hyperedge as usize);
            let length = LENGTH_UNIT / edge.weight();
            for ends @ [u, v] in star(edge.pins(), &degrees) {
                let place = rays.len();
                match last_of_class.insert((u.min(v), u.max(v)), place) {
                    Some(last) => rays[last].next = place,
                    None => shown.push(place),
                }
                rays.push(Ray { link: Link { ends, length }, hyperedge, next: usize::MAX });
            }
        }
        Self { rays, shown, is_taken: vec![false; graph.edge_count()] }
    }

    pub fn is_empty(&self) -> bool {
        self.shown.is_empty()
    }

    /// Removes and returns the hyperedges behind the links that `choose` picks.
    pub fn take(&mut self, choose: impl FnOnce(&[Link]) -> Vec<usize>) -> Vec<usize> {
        let links: Vec<Link> = self.shown.iter().map(|&ray| self.rays[ray].link).collect();
        let hyperedge = |link: usize| self.rays[self.shown[link]].hyperedge as usize;
        let mut taken: Vec<usize> = choose(&links).into_iter().map(hyperedge).collect();
        taken.sort_unstable();
        taken.dedup();
        taken.iter().for_each(|&hyperedge| self.is_taken[hyperedge] = true);

        let is_taken = |ray: &&Ray| self.is_taken[ray.hyperedge as usize];
        let hidden = self.shown.extract_if(.., |&mut ray| is_taken(&&self.rays[ray]));
        let successors: Vec<usize> = hidden
            .filter_map(|mut place| {
                while let Some(ray) = self.rays.get(place).filter(is_taken) {
                    place = ray.next;
                }
                (place < self.rays.len()).then_some(place)
            })
            .collect();
        self.shown.extend(successors);
        // The stable sort merges a long sorted run in linear time.
        self.shown.sort();
        taken
    }
}
