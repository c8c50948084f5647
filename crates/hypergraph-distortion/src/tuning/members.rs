//! The kept edges, and how they look at one scale of weight.

use hypergraph_core::{Hypergraph, Result, Selection};

use super::TUNING;
use crate::Gauge;
use crate::stand_ins::StandIns;

/// A kept edge.
#[derive(Clone, Copy)]
pub struct Member {
    pub index: usize,
    pub weight: f64,
    /// The running average of the weight.
    pub average: f64,
    /// The sum of the squares of its energies at weight 1, on vectors of energy 1.
    pub exposure: f64,
    /// The least and the greatest weight allowed.
    bounds: (f64, f64),
}

impl Member {
    pub fn new(gauge: &Gauge<'_>, index: usize, weight: f64) -> Self {
        let edge = gauge.graph.edge(index);
        // An edge that weighs more than this is by itself an error of 1 at one of its vertices.
        let cuts = edge.pins().iter().map(|&v| gauge.tree.own_cuts()[v as usize]);
        let most = cuts.map(|cut| cut.leaving() + cut.entering()).fold(f64::INFINITY, f64::min);
        let bounds = (weight.min(TUNING.least_part * edge.weight()), weight.max(most));
        Self { index, weight, average: weight, exposure: 0.0, bounds }
    }

    /// Takes the nearest weight that is allowed.
    pub fn set_weight(&mut self, weight: f64) {
        self.weight = weight.max(self.bounds.0).min(self.bounds.1);
    }

    /// The same, and moves the average along.
    pub fn rescale(&mut self, weight: f64) {
        let lag = self.average / self.weight;
        self.set_weight(weight);
        self.average = (lag * self.weight).max(self.bounds.0).min(self.bounds.1);
    }
}

pub fn selection(members: &[Member], weight: fn(&Member) -> f64) -> Result<Selection> {
    Selection::new(members.iter().map(|member| (member.index, weight(member))))
}

/// The members that have energy in one view.
#[derive(Default)]
pub struct Seen {
    /// Where they are among all members.
    pub places: Vec<u32>,
    /// Their weights, and then those of the scale's penalties.
    pub weights: Vec<f64>,
}

impl Seen {
    /// Also returns them as a hypergraph, with the penalties.
    pub fn new(
        stand_ins: &StandIns<'_>,
        view: usize,
        members: &[Member],
    ) -> Result<(Self, Hypergraph)> {
        let sample = selection(members, |member| member.weight)?;
        let (graph, held) = stand_ins.see(stand_ins.view(view).scale, &sample)?;
        let mut indices = held.indices().iter().peekable();
        let is_held = |&place: &u32| indices.next_if_eq(&&members[place as usize].index).is_some();
        let places = (0..members.len() as u32).filter(is_held).collect();
        Ok((Self { places, weights: graph.weights().to_vec() }, graph))
    }

    /// Takes up the members' present weights.
    pub fn follow(&mut self, members: &[Member]) {
        let own = self.weights.iter_mut().zip(&self.places);
        own.for_each(|(weight, &place)| *weight = members[place as usize].weight);
    }
}

/// The change of `log w` that one adversary asks for.
#[derive(Default)]
pub struct Correction {
    /// Members by place, each with its change and its largest share of a vector's energy.
    pub edges: Vec<(u32, f32, f32)>,
    /// The sum of the squares of the changes, if the vectors shared no edge.
    pub apart: f64,
}
