//! The awkward families. Each fills a [`Part`] with edges and planted sets.

use std::ops::Range;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::part::{Link, Part, log_uniform};

/// A kind of hypergraph whose important cuts are hidden from degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Blocks of blocks, each level lighter than the one inside by a factor from 3 to 10^4.
    Nested,
    /// The same, directed.
    NestedArcs,
    /// Nested blocks with unit weights, where each level has fewer edges than the one inside.
    NestedCounts,
    /// A Gaussian kernel on clustered points.
    Kernel,
    /// Windows on a line with thin places.
    Windows,
    /// Many small clusters.
    SmallClusters,
    /// Heavy pairs among light edges.
    HeavyPairs,
    /// Weights that decay with time.
    Decay,
    /// Arcs that follow a ranking, with few or none against it.
    Ranking,
    /// A directed cycle of clusters.
    Cycle,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 10] = [
        Self::Nested,
        Self::NestedArcs,
        Self::NestedCounts,
        Self::Kernel,
        Self::Windows,
        Self::SmallClusters,
        Self::HeavyPairs,
        Self::Decay,
        Self::Ranking,
        Self::Cycle,
    ];

    /// The name in tables and in `--only`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nested => "nested",
            Self::NestedArcs => "nested-arcs",
            Self::NestedCounts => "nested-counts",
            Self::Kernel => "kernel",
            Self::Windows => "windows",
            Self::SmallClusters => "small-clusters",
            Self::HeavyPairs => "heavy-pairs",
            Self::Decay => "decay",
            Self::Ranking => "ranking",
            Self::Cycle => "cycle",
        }
    }

    pub(super) fn draw(self, mut part: Part) -> Part {
        part.is_directed = matches!(self, Self::NestedArcs | Self::Ranking | Self::Cycle);
        let fill = match self {
            Self::Nested | Self::NestedArcs => nested,
            Self::NestedCounts => nested_counts,
            Self::Kernel => kernel,
            Self::Windows => windows,
            Self::SmallClusters => small_clusters,
            Self::HeavyPairs => heavy_pairs,
            Self::Decay => decay,
            Self::Ranking => ranking,
            Self::Cycle => cycle,
        };
        fill(&mut part);
        part
    }
}

/// Plants and returns the blocks of each level, from the leaves to the whole.
fn hierarchy(part: &mut Part, leaf: usize, most_levels: usize) -> Vec<Vec<Range<usize>>> {
    let branching = [2, 2, 2, 3, 4, 6][part.rng.random_range(0..6)];
    let mut levels = vec![part.runs(leaf)];
    while let Some(blocks) = levels.last().filter(|blocks| blocks.len() > 1) {
        blocks.iter().for_each(|block| part.plant(block.clone()));
        let group = if levels.len() + 1 < most_levels { branching } else { blocks.len() };
        let join = |blocks: &[Range<usize>]| blocks[0].start..blocks[blocks.len() - 1].end;
        levels.push(blocks.chunks(group).map(join).collect());
    }
    levels
}

fn nested(part: &mut Part) {
    let factor = log_uniform(&mut part.rng, 3.0, 1e4);
    let leaf = part.rng.random_range(3..=(part.vertices / 4).min(12));
    let levels = hierarchy(part, leaf, 1 + (part.decades / factor.log10()) as usize);
    for (level, blocks) in levels.iter().enumerate() {
        // Small blocks run out of distinct edges, and leave their share to the levels above.
        let share = part.remaining() / (levels.len() - level);
        let weight = factor.powi(-(level as i32));
        for block in blocks {
            let count = share * block.len() / part.vertices;
            part.fill(count, |part| part.within(block.clone(), weight));
        }
    }
}

fn nested_counts(part: &mut Part) {
    // A larger factor would leave one edge to every level but the first.
    let factor = log_uniform(&mut part.rng, 3.0, 100.0);
    let leaf = part.rng.random_range(8..=(part.vertices / 4).clamp(8, 32));
    let levels = hierarchy(part, leaf, usize::MAX);
    let density = part.budget as f64 / part.vertices as f64;
    // Edges go in without jitter, and may repeat: their number is all that nests.
    for (level, blocks) in levels.iter().enumerate() {
        for block in blocks {
            for _ in 0..(density * block.len() as f64 / factor.powi(level as i32)) as usize {
                let link = part.within(block.clone(), 1.0);
                part.links.push(link);
            }
        }
    }
    // The upper levels may have drawn nothing, so a path of bridges keeps the whole connected.
    for leaves in levels[0].windows(2) {
        let link = part.between(&leaves[0], &leaves[1], 1.0);
        part.links.push(link);
    }
}

fn kernel(part: &mut Part) {
    let size = (part.vertices / part.rng.random_range(2..=12)).max(5);
    let (clusters, dimensions) = (part.runs(size), part.rng.random_range(1..=4));
    let separation = log_uniform(&mut part.rng, 2.0, 12.0);
    let mut points = Vec::new();
    for cluster in &clusters {
        let spread = log_uniform(&mut part.rng, 0.3, 1.5);
        let mut around = |centre: &[f64], deviation: f64| {
            let shifted = |x: &f64| x + deviation * part.rng.sample::<f64, _>(StandardNormal);
            Vec::from_iter(centre.iter().map(shifted))
        };
        let centre = around(&vec![0.0; dimensions], separation);
        points.extend(cluster.clone().map(|_| around(&centre, spread)));
        part.plant(cluster.clone());
    }
    for cluster in &clusters {
        let count = part.budget * cluster.len() / part.vertices / 2;
        part.fill(count, |part| part.within(cluster.clone(), 1.0));
    }
    part.fill(part.remaining(), |part| {
        let [from, to] = [0; 2].map(|_| &clusters[part.rng.random_range(0..clusters.len())]);
        if from == to { part.within(0..part.vertices, 1.0) } else { part.between(from, to, 1.0) }
    });
    let squared_distance = |u: usize, v: usize| -> f64 {
        points[u].iter().zip(&points[v]).map(|(x, y)| (x - y).powi(2)).sum()
    };
    let squared_diameter = |link: &Link| {
        let distances = link.pins().flat_map(|u| link.pins().map(move |v| (u, v)));
        distances.map(|(u, v)| squared_distance(u, v)).fold(0.0, f64::max)
    };
    // The bandwidth follows from the weight of the widest edge, so that nothing underflows.
    let lightest = part.light(4.0, 18.0);
    let widest = part.links.iter().map(squared_diameter).fold(0.0, f64::max);
    for link in &mut part.links {
        link.weight = lightest.powf(squared_diameter(link) / widest);
    }
}

fn windows(part: &mut Part) {
    let width = part.rng.random_range(8..=24) * if part.rank == 2 { 4 } else { 1 };
    let size =
        (part.vertices / part.rng.random_range(2..=10)).max(if part.rank == 2 { 80 } else { 8 });
    let segments = part.runs(size);
    let inside = |part: &mut Part| loop {
        let window = part.window(width);
        let link = part.within(window, 1.0);
        if segments.iter().any(|segment| link.pins().all(|v| segment.contains(&v))) {
            break link;
        }
    };
    part.fill(part.budget, inside);
    for pair in segments.windows(2) {
        let place = pair[0].end;
        let left = place.saturating_sub(width / 2).max(pair[0].start)..place;
        let right = place..(place + width / 2).min(pair[1].end);
        // A place is thin by having few edges, or light ones.
        let (count, weight) = match part.rng.random() {
            true => (part.rng.random_range(1..=12), 1.0),
            false => (part.rng.random_range(5..=200), part.light(1.0, 9.0)),
        };
        part.fill(count, |part| part.between(&left, &right, weight));
        part.plant(0..place);
        part.plant(pair[1].clone());
    }
}

fn small_clusters(part: &mut Part) {
    let size = part.rng.random_range(4..=(part.vertices / 4).min(12));
    for cluster in part.runs(size) {
        let count = part.budget * cluster.len() / part.vertices * 3 / 4;
        part.fill(count, |part| part.within(cluster.clone(), 1.0));
        part.plant(cluster);
    }
    // The clusters stand out by weight, or by number where they hold enough edges.
    let is_dense = part.links.len() >= 25 * part.vertices;
    let (count, weight) = match is_dense && part.rng.random() {
        true => (part.vertices * part.rng.random_range(1..=4), 1.0),
        false => (part.remaining(), part.light(1.0, 6.0)),
    };
    part.fill(count, |part| part.within(0..part.vertices, weight));
}

fn heavy_pairs(part: &mut Part) {
    let light = part.light(2.0, 12.0);
    let pairs = (part.vertices / 2 / [1, 1, 2, 8][part.rng.random_range(0..4)]).max(1);
    let lightest_pair = if part.rng.random() { 1.0 } else { 10.0 * light };
    for pair in (0..pairs).map(|pair| vec![2 * pair, 2 * pair + 1]) {
        let weight = log_uniform(&mut part.rng, lightest_pair, 1.0);
        part.plant(pair.clone());
        part.add(Link { tail: pair, head: Vec::new(), weight });
    }
    part.fill(part.remaining(), |part| part.within(0..part.vertices, light));
}

/// Vertices arrive in order and are active for a while. The oldest edges are the lightest.
fn decay(part: &mut Part) {
    let oldest = part.light(2.0, 18.0);
    let vertices = part.vertices;
    let active = (log_uniform(&mut part.rng, 0.1, 2.0) * vertices as f64) as usize;
    let active = active.max(if part.rank == 2 { 64 } else { 12 });
    part.fill(part.budget, |part| {
        let window = part.window(active);
        let age = (2 * vertices - window.start - window.end) as f64 - part.rng.random::<f64>();
        part.within(window, oldest.powf(age / (2 * vertices) as f64))
    });
    for arrived in (2..vertices).step_by(vertices.div_ceil(100)) {
        part.plant(0..arrived);
    }
}

fn ranking(part: &mut Part) {
    let vertices = part.vertices;
    let width = part.rng.random_range(10..=40) * if part.rank == 2 { 4 } else { 1 };
    let is_local = width < vertices && part.rng.random();
    let comparison = |part: &mut Part, weight: f64| {
        let among = if is_local { part.window(width) } else { 0..vertices };
        let mut pins = part.pins(among);
        pins.sort_unstable();
        Link::split(&mut part.rng, pins, weight)
    };
    part.fill(part.budget, |part| comparison(part, 1.0));
    let back_arcs = match part.rng.random_range(0..3) {
        0 => 0,
        1 => part.rng.random_range(1..=8),
        _ => (log_uniform(&mut part.rng, 0.003, 0.05) * part.links.len() as f64) as usize,
    };
    let weight = if part.rng.random() { 1.0 } else { part.light(1.0, 6.0) };
    part.fill(back_arcs, |part| {
        let Link { tail, head, weight } = comparison(part, weight);
        Link { tail: head, head: tail, weight }
    });
    // Only back arcs leave a suffix. Its last vertices have the fewest arcs, so none is left out.
    let step = vertices.div_ceil(300);
    for start in (1..vertices).filter(|&v| v % step == 0 || v.min(vertices - v) <= 20) {
        part.plant(start..vertices);
    }
}

fn cycle(part: &mut Part) {
    let size = (part.vertices / part.rng.random_range(3..=16)).max(5);
    let clusters = part.runs(size);
    let forward = part.light(0.0, 4.0);
    let backward = forward * part.light(1.0, (part.decades - 4.0).min(8.0));
    let share = part.budget / clusters.len();
    let links = [0; 2].map(|_| log_uniform(&mut part.rng, 2.0, share as f64 / 3.0) as usize);
    for (index, cluster) in clusters.iter().enumerate() {
        let next = &clusters[(index + 1) % clusters.len()];
        part.fill(links[0], |part| part.between(cluster, next, forward));
        part.fill(links[1], |part| part.between(next, cluster, backward));
        part.fill(share - links[0] - links[1], |part| part.within(cluster.clone(), 1.0));
        for length in 1..clusters.len() {
            part.plant(clusters.iter().cycle().skip(index).take(length).cloned().flatten());
        }
    }
}
