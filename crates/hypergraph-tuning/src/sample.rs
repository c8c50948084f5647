use hypergraph_core::{Result, Selection};

/// A sample, with what tuning has learnt of its edges.
#[derive(Clone, Debug)]
pub struct Sample {
    /// The oversampling at which a draw would have its size.
    pub oversampling: f64,
    pub(crate) members: Vec<Member>,
    /// The error that a search is expected to find, once it has been tuned.
    pub(crate) predicted: Option<f64>,
}

/// A kept edge.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub index: usize,
    pub weight: f64,
    /// The sum of the squares of its largest energies at weight 1, on vectors of energy 1.
    pub exposure: f64,
    /// Whether it is among a few edges that keep every positive cut positive.
    pub is_backbone: bool,
}

impl Sample {
    /// A draw of which nothing is known yet.
    pub fn new(drawn: &Selection, oversampling: f64) -> Self {
        let member = |(index, weight)| Member { index, weight, exposure: 0.0, is_backbone: false };
        Self { oversampling, members: drawn.iter().map(member).collect(), predicted: None }
    }

    /// Its edges and weights.
    ///
    /// # Errors
    /// If a weight has passed the limit.
    pub fn selection(&self) -> Result<Selection> {
        Selection::new(self.members.iter().map(|member| (member.index, member.weight)))
    }
}
