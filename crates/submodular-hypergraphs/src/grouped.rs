//! A submodular hypergraph as it looks from below a threshold of weight.
//!
//! An error of light edges shows only on sets that split no heavy edge, and moving one vertex at a
//! time cannot lead from one such set to the next. Here each group that heavy edges tie together is
//! one vertex.

use hypergraph_core::internal::group;
use hypergraph_core::{CutFunction, CutTracker, Error, Hypergraph, Result, Selection, Vertex};
use hypergraph_distortion::internal::{Contraction, joins};

use crate::SubmodularHypergraph;
use crate::tracker::{NOISE, Tracker};

/// The parts of a [`Contraction`] of a [surrogate](crate::surrogate).
pub struct Groups {
    labels: Vec<Vertex>,
    /// The vertices of each. One group has none, and so stays outside every set.
    members: (Vec<usize>, Vec<Vertex>),
    /// A vertex of that group, if a set that holds it can be replaced by its complement.
    mirror: Option<usize>,
    contraction: Contraction,
    /// The weight of all light edges. A heavy arc between two groups is lowered to it, which still
    /// keeps a search from cutting the arc, and leaves the light cuts their precision.
    cap: f64,
}

impl Groups {
    /// The group that stays outside holds the surrogate's last vertex. Where a set and its complement
    /// have the same cut, it is the largest, which would be the slowest to move.
    pub fn new(surrogate: &Hypergraph, contraction: Contraction, is_symmetric: bool) -> Self {
        let mut labels = contraction.parts.labels().to_vec();
        let mut ground = labels.pop();
        if is_symmetric {
            let mut sizes = vec![0; contraction.parts.count()];
            labels.iter().for_each(|&label| sizes[label as usize] += 1);
            ground = labels.iter().copied().max_by_key(|&label| sizes[label as usize]);
        }
        let mirror = labels.iter().position(|&label| is_symmetric && Some(label) == ground);
        let movable = (0..).zip(&labels).filter(|&(_, &label)| Some(label) != ground);
        let members = group(contraction.parts.count(), movable.map(|(v, &l)| (l as usize, v)));
        let cap = surrogate.weights().iter().filter(|&&w| w < contraction.threshold).sum();
        Self { labels, members, mirror, contraction, cap }
    }

    fn count(&self) -> usize {
        self.contraction.parts.count()
    }

    fn members(&self, group: usize) -> &[Vertex] {
        &self.members.1[self.members.0[group]..self.members.0[group + 1]]
    }

    /// The groups that can be in a set.
    pub fn movable(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(|&group| !self.members(group).is_empty())
    }

    /// The sets of groups with the lowest and the highest ratio, of all. They are visited in the
    /// order of a Gray code, so that one group moves at a time.
    pub fn worst_unions(&self, cuts: [&Grouped<'_>; 2]) -> [Vec<bool>; 2] {
        let (movable, mut trackers) = (Vec::from_iter(self.movable()), cuts.map(Grouped::tracker));
        let (mut inside, mut largest_cut) = (vec![false; self.count()], 0.0_f64);
        let mut worst = [(); 2].map(|()| (0.0, inside.clone()));
        for step in 1..1_usize << movable.len() {
            let group = movable[step.trailing_zeros() as usize];
            inside[group] ^= true;
            trackers.iter_mut().for_each(|tracker| tracker.flip(group as Vertex));
            let [below, above] = trackers.each_ref().map(|tracker| tracker.value());
            largest_cut = largest_cut.max(below);
            let (error, record) =
                ((above / below - 1.0).abs(), &mut worst[usize::from(above > below)]);
            if below > NOISE * largest_cut && error > record.0 {
                *record = (error, inside.clone());
            }
        }
        worst.map(|(_, set)| set)
    }

    /// The groups whose first vertex is in a set.
    pub fn of_set(&self, inside: &[bool]) -> Vec<bool> {
        let outside = self.mirror.is_some_and(|v| inside[v]);
        let is_inside =
            |group| self.members(group).first().is_some_and(|&v| inside[v as usize] != outside);
        (0..self.count()).map(is_inside).collect()
    }

    /// The vertices of a set of groups.
    pub fn union(&self, inside: &[bool]) -> Vec<bool> {
        let is_inside = |group: usize| inside[group] && !self.members(group).is_empty();
        self.labels.iter().map(|&label| is_inside(label as usize)).collect()
    }

    /// `graph`, which has this `surrogate`, on the groups.
    pub fn contract(
        &self,
        graph: &SubmodularHypergraph,
        surrogate: &Hypergraph,
    ) -> Result<Grouped<'_>> {
        let edges = surrogate.edges().zip(graph.support().weights()).enumerate();
        let between = edges.filter(|(_, (edge, _))| joins(*edge, &self.contraction.parts));
        let capped = between.map(|(i, (edge, own))| (i, own * (self.cap / edge.weight()).min(1.0)));
        let graph = graph.select(&Selection::new(capped)?)?;
        let support = graph.support().map_vertices(&self.labels, self.count())?;
        Ok(Grouped { groups: self, graph, support })
    }
}

/// The cuts of unions of groups.
pub struct Grouped<'a> {
    groups: &'a Groups,
    /// The edges that such a union can cut, on their own vertices.
    graph: SubmodularHypergraph,
    /// The groups that each of them meets.
    pub support: Hypergraph,
}

impl CutFunction for Grouped<'_> {
    fn vertex_count(&self) -> usize {
        self.groups.count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        Error::check_length("inside", inside.len(), self.vertex_count())?;
        self.graph.cut(&self.groups.union(inside))
    }

    fn tracker(&self) -> Box<dyn CutTracker + '_> {
        Box::new(Together { groups: self.groups, vertices: Tracker::new(&self.graph) })
    }
}

struct Together<'a> {
    groups: &'a Groups,
    vertices: Tracker<'a>,
}

impl CutTracker for Together<'_> {
    fn value(&self) -> f64 {
        self.vertices.value()
    }

    fn gain(&mut self, group: Vertex) -> f64 {
        self.vertices.gain_together(self.groups.members(group as usize))
    }

    fn flip(&mut self, group: Vertex) {
        self.groups.members(group as usize).iter().for_each(|&v| self.vertices.flip(v));
    }
}
