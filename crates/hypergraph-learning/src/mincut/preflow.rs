//! A maximum preflow by pushing from the highest node, with global relabelling and the rule for gaps
//! (Cherkassky and Goldberg, "On Implementing the Push-Relabel Method for the Maximum Flow Problem").
//!
//! Flow that goes the same way moves as one amount, where augmenting paths would walk a long way once for
//! each of its lengths.

use std::cmp::Reverse;
use std::collections::binary_heap::PeekMut;
use std::collections::{BinaryHeap, VecDeque};

use hypergraph_core::{Observer, Result};

use super::network::Network;

/// The height of a node from which no path leads to the sink.
const CUT_OFF: usize = usize::MAX;
/// A node with more links keeps them in a heap, as it may rise once for each of them.
const MOST_SCANNED: usize = 64;

/// Links by the height of their ends when they were last looked at. Heights only rise.
type Ranking = BinaryHeap<Reverse<(usize, usize)>>;

/// For each node, whether a path with capacity left leads from it to the `sink` under a maximum flow.
pub(super) fn sink_side(
    network: Network,
    source: usize,
    sink: usize,
    observer: &dyn Observer,
) -> Result<Vec<bool>> {
    // No cut near the minimum can tell a link of this capacity from a wider one, and rounding stays small.
    let most = 2.0 * network.rough_cut(source, sink);
    let count = network.node_count();
    let mut preflow = Preflow {
        network,
        source,
        sink,
        excesses: vec![0.0; count],
        heights: Vec::new(),
        layers: Vec::new(),
        active: BinaryHeap::new(),
        rankings: Vec::new(),
        work: 0,
    };
    for link in preflow.network.out_of(source) {
        preflow.send(link, preflow.network.links[link].residual.min(most));
    }
    for round in 0.. {
        observer.report("finding a maximum flow", round, 0)?;
        preflow.measure_heights();
        if preflow.active.is_empty() {
            break;
        }
        while preflow.work < 2 * (count + preflow.network.links.len()) {
            let Some((_, node)) = preflow.active.pop() else { break };
            preflow.discharge(node);
        }
    }
    Ok(preflow.heights.iter().map(|&height| height != CUT_OFF).collect())
}

struct Preflow {
    network: Network,
    source: usize,
    sink: usize,
    excesses: Vec<f64>,
    /// No path from a node to the sink is shorter.
    heights: Vec<usize>,
    /// For each height, how many nodes are there, and all that have been.
    layers: Vec<(usize, Vec<usize>)>,
    /// The nodes with an excess, by height.
    active: BinaryHeap<(usize, usize)>,
    rankings: Vec<Option<Box<Ranking>>>,
    /// The links that were looked at since the heights were measured.
    work: usize,
}

impl Preflow {
    /// Sets each height to the distance from the sink.
    fn measure_heights(&mut self) {
        let count = self.excesses.len();
        (self.heights, self.rankings, self.work) = (vec![CUT_OFF; count], vec![None; count], 0);
        self.layers.clear();
        self.active.clear();
        self.place(self.sink, 0);
        let mut queue = VecDeque::from([self.sink]);
        while let Some(node) = queue.pop_front() {
            for link in self.network.out_of(node) {
                let (other, back) = (self.network.links[link].to, self.network.links[link].reverse);
                if self.heights[other] == CUT_OFF
                    && other != self.source
                    && self.network.links[back].residual > 0.0
                {
                    self.place(other, self.heights[node] + 1);
                    self.active.extend(
                        (self.excesses[other] > 0.0).then_some((self.heights[other], other)),
                    );
                    queue.push_back(other);
                }
            }
        }
    }

    fn place(&mut self, node: usize, height: usize) {
        self.heights[node] = height;
        if height == self.layers.len() {
            self.layers.push((0, Vec::new()));
        }
        self.layers[height].0 += 1;
        self.layers[height].1.push(node);
    }

    fn send(&mut self, link: usize, amount: f64) {
        let links = &mut self.network.links;
        let (to, back) = (links[link].to, links[link].reverse);
        links[link].residual -= amount;
        links[back].residual += amount;
        self.excesses[to] += amount;
    }

    /// Pushes the excess of `node` downhill, and raises it when it must.
    fn discharge(&mut self, node: usize) {
        while self.excesses[node] > 0.0 && self.heights[node] != CUT_OFF {
            let (below, link) = self.lowest_link(node);
            if below >= self.heights[node] {
                self.raise(node, below.saturating_add(1));
                continue;
            }
            let links = &self.network.links;
            let (to, back) = (links[link].to, links[link].reverse);
            if self.excesses[to] == 0.0 && to != self.sink {
                self.active.push((below, to));
            }
            if let Some(ranking) =
                self.rankings[to].as_mut().filter(|_| links[back].residual == 0.0)
            {
                ranking.push(Reverse((self.heights[node], back)));
            }
            let amount = self.excesses[node].min(links[link].residual);
            self.excesses[node] -= amount;
            self.send(link, amount);
        }
    }

    /// If the node leaves its height empty, all above are cut off.
    fn raise(&mut self, node: usize, height: usize) {
        let old = std::mem::replace(&mut self.heights[node], CUT_OFF);
        self.layers[old].0 -= 1;
        if self.layers[old].0 == 0 {
            for (height, (_, nodes)) in (old..).zip(self.layers.drain(old..)) {
                for other in nodes {
                    if self.heights[other] == height {
                        self.heights[other] = CUT_OFF;
                    }
                }
            }
        } else if height != CUT_OFF {
            self.place(node, height);
        }
    }

    /// The least height that a link with capacity left leads to, and that link.
    fn lowest_link(&mut self, node: usize) -> (usize, usize) {
        let (links, heights, own) = (&self.network.links, &self.heights, self.network.out_of(node));
        let open = own.clone().filter(|&link| links[link].residual > 0.0);
        let open = open.map(|link| (heights[links[link].to], link));
        if own.len() <= MOST_SCANNED {
            self.work += own.len();
            return open.min().unwrap_or((CUT_OFF, 0));
        }
        let ranking =
            self.rankings[node].get_or_insert_with(|| Box::new(open.map(Reverse).collect()));
        while let Some(mut first) = ranking.peek_mut() {
            self.work += 1;
            let Reverse((seen, link)) = *first;
            let height = heights[links[link].to];
            if links[link].residual == 0.0 {
                PeekMut::pop(first);
            } else if seen == height {
                return (height, link);
            } else {
                *first = Reverse((height, link));
            }
        }
        (CUT_OFF, 0)
    }
}
