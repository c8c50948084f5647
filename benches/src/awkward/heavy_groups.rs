//! Groups that heavy edges tie together, under each named splitting function.
//!
//! The light edges show only on the unions of groups, and a case has few enough groups to try them
//! all. The functions are written out here, so that the oracle shares nothing with the library.

use std::fmt;
use std::ops::Range;

use hyperthin::submodular::SubmodularHypergraph;
use hyperthin::{Hypergraph, Options, Result, Seed, sparsify};
use rand::RngExt;

use super::part::{Link, Part, log_uniform};
use super::{Case, DECADES, EPSILON, glue};

/// What it costs to have `inside` of an edge's vertices in a set, and `outside` not.
type Cost = fn(inside: f64, outside: f64) -> f64;

/// Each function that `--splitting` names.
pub const SPLITTINGS: [(&str, Cost); 8] = [
    ("all-or-nothing", |inside, outside| inside.min(outside).min(1.0)),
    ("small-side", f64::min),
    ("capped:2", |inside, outside| inside.min(outside).min(2.0)),
    ("product", |inside, outside| inside * outside),
    ("additive:2", |inside, _| inside.min(2.0)),
    ("power:0.5", |inside, _| inside.sqrt()),
    ("log", |inside, _| inside.ln_1p()),
    ("coverage", |inside, _| inside.min(1.0)),
];

/// A case whose planted sets are the groups. It has too many vertices for the library to try every cut.
fn case(seed: Seed) -> Case {
    let mut rng = seed.rng();
    // A monotone function charges for a tie inside the set, so only loose vertices show light edges.
    let loose_share = [0.0, 0.0, 0.2, 0.6][rng.random_range(0..4)];
    let (count, largest) = (rng.random_range(8..=15), rng.random_range(3..=8));
    let mut groups: Vec<Range<usize>> = Vec::new();
    for group in 1..=count {
        let start = groups.last().map_or(0, |last| last.end);
        let size = if rng.random_bool(loose_share) { 1 } else { rng.random_range(2..=largest) };
        groups.push(start..(start + size).max(if group == count { 24 } else { 0 }));
    }
    let mut part = Part::new(seed.derive(0), groups[count - 1].end, DECADES);
    part.fill(part.budget / 2, |part| part.within(0..part.vertices, 1.0));
    let (heaviest, are_alike) = (log_uniform(&mut rng, 10.0, 1e18), rng.random());
    for group in groups {
        let weight = if are_alike { heaviest } else { log_uniform(&mut rng, 10.0, heaviest) };
        let others = group.start + 1..group.end;
        let ties: Vec<Vec<usize>> = match rng.random_range(0..3) {
            0 => others.map(|v| vec![v - 1, v]).collect(),
            1 => others.map(|v| vec![group.start, v]).collect(),
            _ => others.take(1).map(|_| group.clone().collect()).collect(),
        };
        part.links.extend(ties.into_iter().map(|tail| Link { tail, head: Vec::new(), weight }));
        part.plant(group);
    }
    glue::shuffled(part, &mut rng)
}

/// The cut of every union of the groups, indexed by their bits.
fn cuts_of_unions(graph: &Hypergraph, groups: &[Vec<u32>], cost: Cost) -> Vec<f64> {
    let mut cuts = vec![0.0; 1 << groups.len()];
    for edge in graph.edges() {
        let group_of = |v| groups.iter().position(|group| group.contains(v));
        let places = Vec::from_iter(edge.pins().iter().filter_map(group_of));
        let size = edge.pins().len();
        let costs = Vec::from_iter((0..=size).map(|k| cost(k as f64, (size - k) as f64)));
        for (union, cut) in cuts.iter_mut().enumerate() {
            *cut += edge.weight() * costs[places.iter().map(|at| union >> at & 1).sum::<usize>()];
        }
    }
    cuts
}

/// What `sparsify` did with heavy groups under a splitting function.
#[derive(Clone, Debug)]
pub struct GroupTrial {
    seed: u64,
    /// A name in [`SPLITTINGS`], which take turns.
    pub splitting: &'static str,
    /// The share of the distinct edges that was kept.
    pub share_kept: f64,
    /// The error that `sparsify` gave.
    pub reported: f64,
    /// The largest error of any union of groups.
    pub of_unions: f64,
}

impl GroupTrial {
    /// Generates a case, sparsifies it at [`EPSILON`], and tries every union of its groups.
    ///
    /// # Errors
    /// If `sparsify` refuses the case.
    pub fn run(seed: u64) -> Result<Self> {
        let (splitting, cost) = SPLITTINGS[seed as usize % SPLITTINGS.len()];
        let Case { graph, planted } = case(Seed::new(seed));
        let input = SubmodularHypergraph::uniform(graph.clone(), &splitting.parse()?)?;
        let result = sparsify(&input, &Options::epsilon(EPSILON)?.seed(seed))?;
        let [before, after] = [&graph, &graph.select(result.selection())?]
            .map(|graph| cuts_of_unions(graph, &planted, cost));
        let changed = before.iter().zip(&after).filter(|(before, after)| before != after);
        Ok(Self {
            seed,
            splitting,
            share_kept: result.selection().len() as f64 / result.distinct_edges() as f64,
            reported: result.error().expect("a run with an epsilon is verified"),
            of_unions: changed.fold(0.0, |most, (old, new)| (new / old - 1.0).abs().max(most)),
        })
    }

    /// Whether a union, or `sparsify` itself, shows an error above [`EPSILON`].
    pub fn exceeds_epsilon(&self) -> bool {
        self.of_unions.max(self.reported) > EPSILON
    }
}

impl fmt::Display for GroupTrial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, splitting, share_kept, reported, of_unions } = self;
        let kept = 100.0 * share_kept;
        write!(formatter, "seed {seed}, {splitting}: kept {kept:.1}%, ")?;
        write!(formatter, "reported {reported:.3}, unions {of_unions:.3}")
    }
}
