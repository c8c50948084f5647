use super::{Partition, components};
use crate::{Hypergraph, Incidence, Vertex};

/// The largest sets of vertices that all reach each other. For an undirected hypergraph these
/// are its [`components`].
///
/// Takes time linear in the pins.
pub fn strong_components(graph: &Hypergraph) -> Partition {
    if !graph.is_directed() {
        return components(graph);
    }
    let condensation = Condensation::new(graph);
    let labels = &condensation.labels[..graph.vertex_count()];
    Partition::from_labels(labels.iter().map(|&label| label as Vertex))
}

/// Strong components of the graph that has a node for each vertex and then one for each edge.
pub(super) struct Condensation {
    /// The component of each node. No link leads to a higher number.
    pub labels: Vec<usize>,
    pub count: usize,
}

impl Condensation {
    /// Tarjan's algorithm, with an explicit stack because paths can be long.
    pub fn new(graph: &Hypergraph) -> Self {
        const UNSET: usize = usize::MAX;
        let vertices = graph.vertex_count();
        let tails = Incidence::of_tails(graph);
        let successor = |node: usize, position: usize| match node.checked_sub(vertices) {
            None => tails.edges_of(node as Vertex).get(position).map(|&e| vertices + e as usize),
            Some(index) => {
                let edge = graph.edge(index);
                edge.head().get(position).filter(|_| edge.weight() > 0.0).map(|&v| v as usize)
            }
        };

        let nodes = vertices + graph.edge_count();
        let (mut labels, mut low) = (vec![UNSET; nodes], vec![UNSET; nodes]);
        let (mut open, mut path) = (Vec::new(), Vec::new());
        let mut count = 0;
        for root in 0..nodes {
            let mut entering = (low[root] == UNSET).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node] = open.len();
                    path.push((node, open.len(), 0));
                    open.push(node);
                }
                let Some((node, depth, position)) = path.last_mut() else { break };
                match successor(*node, *position) {
                    Some(next) if low[next] == UNSET => entering = Some(next),
                    Some(next) => {
                        if labels[next] == UNSET {
                            low[*node] = low[*node].min(low[next]);
                        }
                        *position += 1;
                    }
                    None => {
                        if low[*node] == *depth {
                            open.drain(*depth..).for_each(|member| labels[member] = count);
                            count += 1;
                        }
                        path.pop();
                    }
                }
            }
        }
        Self { labels, count }
    }
}
