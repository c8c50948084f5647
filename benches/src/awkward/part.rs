//! A hypergraph under construction, and the random choices that all families make.

use std::collections::HashSet;
use std::ops::Range;

use hyperthin::Seed;
use rand::seq::{SliceRandom, index};
use rand::{Rng, RngExt};

/// An edge. An undirected one has all its vertices in the tail.
pub struct Link {
    pub tail: Vec<usize>,
    pub head: Vec<usize>,
    pub weight: f64,
}

impl Link {
    /// An arc from the first few of the pins to the others.
    pub fn split(rng: &mut impl Rng, mut pins: Vec<usize>, weight: f64) -> Self {
        let head = pins.split_off(rng.random_range(1..pins.len()));
        Self { tail: pins, head, weight }
    }

    pub fn pins(&self) -> impl Iterator<Item = usize> + Clone {
        self.tail.iter().chain(&self.head).copied()
    }
}

pub struct Part {
    pub rng: Box<dyn Rng>,
    pub vertices: usize,
    pub is_directed: bool,
    /// The most pins of an edge.
    pub rank: usize,
    /// How many distinct edges to aim for.
    pub budget: usize,
    /// How many decades the weights may span. The heaviest is about 1.
    pub decades: f64,
    jitter: f64,
    seen: HashSet<(Vec<usize>, Vec<usize>)>,
    pub links: Vec<Link>,
    pub planted: Vec<Vec<usize>>,
}

impl Part {
    pub fn new(seed: Seed, vertices: usize, decades: f64) -> Self {
        let mut rng = seed.rng();
        let rank = match rng.random_range(0..20) {
            // A small ordinary graph has too few pairs to be dense.
            0..4 if vertices >= 64 => 2,
            17.. => rng.random_range(7..=12),
            _ => rng.random_range(if vertices < 32 { 4 } else { 3 }..=6),
        };
        Self {
            vertices,
            is_directed: false,
            rank,
            budget: vertices * rng.random_range(30..=80),
            decades,
            jitter: [1.0, 1.2, 2.0, 4.0][rng.random_range(0..4)],
            seen: HashSet::new(),
            links: Vec::new(),
            planted: Vec::new(),
            rng: Box::new(rng),
        }
    }

    /// A weight between `10^-most` and `10^-least`, within the decades allowed.
    pub fn light(&mut self, least: f64, most: f64) -> f64 {
        10f64.powf(-self.rng.random_range(least..=most.min(self.decades)))
    }

    /// Cuts the vertices into runs of about this size, each of two or more.
    pub fn runs(&mut self, size: usize) -> Vec<Range<usize>> {
        let count = (self.vertices / size).max(2);
        let mean = self.vertices / count;
        let slack = (mean / 3).min((mean - 2) / 2);
        let mut ends = vec![0];
        for run in 1..count {
            ends.push(run * self.vertices / count + self.rng.random_range(0..=2 * slack) - slack);
        }
        ends.push(self.vertices);
        ends.windows(2).map(|ends| ends[0]..ends[1]).collect()
    }

    /// A random run of this many vertices. Runs may overhang, so that the ends are not starved.
    pub fn window(&mut self, width: usize) -> Range<usize> {
        let end = self.rng.random_range(2..self.vertices + width - 1);
        end.saturating_sub(width)..end.min(self.vertices)
    }

    /// The pins of a random edge among two or more vertices, in random order.
    pub fn pins(&mut self, among: Range<usize>) -> Vec<usize> {
        let size = self.rng.random_range(2..=self.rank.min(among.len()));
        let picks = index::sample(&mut self.rng, among.len(), size);
        let mut pins = Vec::from_iter(picks.into_iter().map(|pick| among.start + pick));
        pins.shuffle(&mut self.rng);
        pins
    }

    /// A random edge or arc among these vertices.
    pub fn within(&mut self, among: Range<usize>, weight: f64) -> Link {
        let pins = self.pins(among);
        if self.is_directed {
            Link::split(&mut self.rng, pins, weight)
        } else {
            Link { tail: pins, head: Vec::new(), weight }
        }
    }

    /// A random edge or arc from one run to another.
    pub fn between(&mut self, from: &Range<usize>, to: &Range<usize>, weight: f64) -> Link {
        let size = self.rng.random_range(2..=self.rank);
        let leaving = self.rng.random_range(1..size);
        let mut side = |run: &Range<usize>, size: usize| {
            let picks = index::sample(&mut self.rng, run.len(), size.min(run.len()));
            Vec::from_iter(picks.into_iter().map(|pick| run.start + pick))
        };
        let (mut tail, mut head) = (side(from, leaving), side(to, size - leaving));
        if !self.is_directed {
            tail.append(&mut head);
        }
        Link { tail, head, weight }
    }

    /// Adds an edge with jitter on its weight, unless it is there already.
    pub fn add(&mut self, mut link: Link) {
        link.tail.sort_unstable();
        link.head.sort_unstable();
        if self.seen.insert((link.tail.clone(), link.head.clone())) {
            link.weight *= log_uniform(&mut self.rng, 1.0, self.jitter);
            self.links.push(link);
        }
    }

    /// Adds this many distinct edges, or fewer if `draw` mostly repeats itself.
    pub fn fill(&mut self, count: usize, mut draw: impl FnMut(&mut Self) -> Link) {
        let goal = self.links.len() + count;
        for _ in 0..4 * count {
            if self.links.len() == goal {
                break;
            }
            let link = draw(self);
            self.add(link);
        }
    }

    /// What is left of the budget.
    pub fn remaining(&self) -> usize {
        self.budget.saturating_sub(self.links.len())
    }

    pub fn plant(&mut self, set: impl IntoIterator<Item = usize>) {
        self.planted.push(set.into_iter().collect());
    }
}

pub fn log_uniform(rng: &mut impl Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.random())
}
