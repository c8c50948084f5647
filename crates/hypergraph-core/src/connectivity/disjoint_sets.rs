use super::Partition;
use crate::Vertex;

/// Union-find over vertices. Methods panic on a vertex out of range, as a slice does.
#[derive(Clone, Debug)]
pub struct DisjointSets {
    parents: Vec<Vertex>,
    count: usize,
}

impl DisjointSets {
    /// Every vertex in a set of its own.
    pub fn new(vertex_count: usize) -> Self {
        Self { parents: (0..vertex_count as Vertex).collect(), count: vertex_count }
    }

    /// The number of sets.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The least vertex in the set of `vertex`.
    #[inline]
    pub fn find(&mut self, mut vertex: Vertex) -> Vertex {
        loop {
            let parent = self.parents[vertex as usize];
            let grandparent = self.parents[parent as usize];
            if parent == grandparent {
                return parent;
            }
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
    }

    /// Joins the sets of all these vertices, and returns by how many the sets became fewer.
    #[inline]
    pub fn join_all(&mut self, vertices: &[Vertex]) -> usize {
        let Some((&first, rest)) = vertices.split_first() else { return 0 };
        let before = self.count;
        let mut root = self.find(first);
        for &vertex in rest {
            let other = self.find(vertex);
            if other != root {
                self.parents[root.max(other) as usize] = root.min(other);
                root = root.min(other);
                self.count -= 1;
            }
        }
        before - self.count
    }

    /// The sets, numbered by their first vertex.
    pub fn partition(&self) -> Partition {
        let mut labels: Vec<Vertex> = Vec::with_capacity(self.parents.len());
        let mut count = 0;
        for (vertex, &parent) in self.parents.iter().enumerate() {
            // A parent is never above its child, so it has its label already.
            let is_root = parent as usize == vertex;
            labels.push(if is_root { count } else { labels[parent as usize] });
            count += Vertex::from(is_root);
        }
        Partition { labels, count: self.count }
    }
}
