//! The known labels, and which of them are held out together.

use hypergraph_core::{Error, Result, Vertex, refuse_if};

use crate::parameters::LEARNING;

/// A vertex, and the position of its class among the classes.
pub(super) type Label = (Vertex, usize);

pub(super) struct Known {
    /// The user's numbers, rising.
    pub classes: Vec<usize>,
    /// The number of known vertices in each class.
    pub sizes: Vec<usize>,
    /// Class by class.
    pub labels: Vec<Label>,
    /// Rising positions in `labels`. No fold holds all of a class, and none is empty.
    pub folds: Vec<Vec<usize>>,
}

impl Known {
    pub fn new(pairs: &[(Vertex, usize)], vertex_count: usize) -> Result<Self> {
        refuse_if!(pairs.is_empty(), "known", "[]", "at least one label is needed");
        let mut given = vec![None; vertex_count];
        for &(vertex, class) in pairs {
            Error::check_index("known vertex", vertex as usize, vertex_count, "vertices")?;
            if let Some(other) =
                given[vertex as usize].replace(class).filter(|&other| other != class)
            {
                let cause = format!("it has both class {other} and class {class}");
                return Err(Error::invalid("known vertex", vertex, cause));
            }
        }
        let mut pairs = pairs.to_vec();
        pairs.sort_unstable_by_key(|&(vertex, class)| (class, vertex));
        pairs.dedup();
        let (mut classes, mut sizes, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for members in pairs.chunk_by(|a, b| a.1 == b.1) {
            labels.extend(members.iter().map(|&(vertex, _)| (vertex, classes.len())));
            classes.push(members[0].1);
            sizes.push(members.len());
        }
        let spare = Vec::from_iter((0..labels.len()).filter(|&place| sizes[labels[place].1] > 1));
        let period = LEARNING.folds.max(spare.len() / LEARNING.held_out);
        let wanted = (LEARNING.held_out * period).div_ceil(spare.len().max(1));
        let fold = |first: usize| spare[first..].iter().copied().step_by(period).collect();
        let folds = (0..wanted.min(period).min(spare.len())).map(fold).collect();
        Ok(Self { classes, sizes, labels, folds })
    }

    /// The positions that are not in `fold`.
    pub fn outside(&self, fold: &[usize]) -> impl Iterator<Item = usize> {
        (0..self.labels.len()).filter(|place| fold.binary_search(place).is_err())
    }
}
