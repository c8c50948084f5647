//! The figures of a partition, counted anew from the hypergraph.

use hypergraph_core::internal::check_vertex_weights;
use hypergraph_core::{Error, Hypergraph, Result, refuse_if};

use crate::balance::even_weight;
use crate::objective::Objective;

/// What a partition costs, and how even its parts are. Each arc counts as the set of its vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    km1: f64,
    cut: f64,
    mean_connectivity: f64,
    imbalance: f64,
    part_weights: Vec<f64>,
    part_cuts: Vec<f64>,
}

impl Score {
    /// The score of the `labels`, one for each vertex, which number so many `parts` from 0. Without
    /// `vertex_weights`, each vertex weighs 1. Takes time linear in the pins.
    ///
    /// # Errors
    /// If there are no parts or more parts than vertices, or the labels or the weights do not fit.
    pub fn new(
        graph: &Hypergraph,
        labels: &[u32],
        parts: usize,
        vertex_weights: Option<&[f64]>,
    ) -> Result<Self> {
        check_parts(parts, graph.vertex_count())?;
        check_labels("labels", labels, parts, graph.vertex_count())?;
        let ones = vec![1.0; if vertex_weights.is_some() { 0 } else { labels.len() }];
        let weights = vertex_weights.unwrap_or(&ones);
        check_vertex_weights(weights, labels.len())?;
        let mut part_weights = vec![0.0; parts];
        labels
            .iter()
            .zip(weights)
            .for_each(|(&part, weight)| part_weights[part as usize] += weight);
        let (heaviest, even) =
            (part_weights.iter().copied().fold(0.0, f64::max), even_weight(weights, parts));

        let (mut km1, mut cut, mut total, mut part_cuts) = (0.0, 0.0, 0.0, vec![0.0; parts]);
        let (mut last_edges, mut touched) = (vec![usize::MAX; parts], vec![0; parts + 1]);
        for (index, edge) in graph.edges().enumerate() {
            let mut count = 0;
            for &pin in edge.pins() {
                let part = labels[pin as usize] as usize;
                touched[count] = part;
                count += usize::from(std::mem::replace(&mut last_edges[part], index) != index);
            }
            total += if count > 0 { edge.weight() } else { 0.0 };
            if count > 1 {
                km1 += edge.weight() * (count - 1) as f64;
                cut += edge.weight();
                touched[..count].iter().for_each(|&part| part_cuts[part] += edge.weight());
            }
        }
        let mean_connectivity = if total > 0.0 { 1.0 + km1 / total } else { 1.0 };
        let imbalance = if heaviest > even { (heaviest - even) / even } else { 0.0 };
        Ok(Self { km1, cut, mean_connectivity, imbalance, part_weights, part_cuts })
    }

    /// The sum of `w (t - 1)` over the edges, where one of weight `w` touches `t` parts.
    pub fn km1(&self) -> f64 {
        self.km1
    }

    /// The weight of the edges that touch more than one part.
    pub fn cut(&self) -> f64 {
        self.cut
    }

    /// The sum of the parts' cuts, which is [`km1`](Self::km1) plus [`cut`](Self::cut).
    pub fn soed(&self) -> f64 {
        self.km1 + self.cut
    }

    /// The value of one `objective`.
    pub fn of(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Km1 => self.km1(),
            Objective::Cut => self.cut(),
            Objective::Soed => self.soed(),
        }
    }

    /// The mean number of parts that an edge touches, where each edge counts by its weight.
    pub fn mean_connectivity(&self) -> f64 {
        self.mean_connectivity
    }

    /// The share by which the heaviest part is above the mean of the parts. If all vertex weights are
    /// whole numbers, that mean is first rounded up, as Mt-KaHyPar does.
    pub fn imbalance(&self) -> f64 {
        self.imbalance
    }

    /// The vertex weight of each part.
    pub fn part_weights(&self) -> &[f64] {
        &self.part_weights
    }

    /// For each part, the weight of the edges that touch it and another part.
    pub fn part_cuts(&self) -> &[f64] {
        &self.part_cuts
    }
}

/// Refuses a number of parts that so many `vertices` cannot fill.
pub fn check_parts(parts: usize, vertices: usize) -> Result<()> {
    refuse_if!(parts == 0, "parts", parts, "it must be at least 1");
    let cause = format_args!("no part may be empty, and the number of vertices is {vertices}");
    refuse_if!(parts > vertices, "parts", parts, cause);
    Ok(())
}

pub(crate) fn check_labels(
    argument: &'static str,
    labels: &[u32],
    parts: usize,
    vertices: usize,
) -> Result<()> {
    Error::check_length(argument, labels.len(), vertices)?;
    let Some(vertex) = labels.iter().position(|&part| part as usize >= parts) else {
        return Ok(());
    };
    let cause = format!("vertex {vertex} has it, but the parts are 0 to {}", parts - 1);
    Err(Error::invalid("part", labels[vertex], cause))
}
