//! The hyperarcs that the directed families share, and the cuts that isolate one of them.

use hypergraph_core::{CutFunction, Epsilon, Error, Result, Vertex};

use super::ARC_LIMIT;

/// How far epsilon may be from a valid value, relatively, so that 0.041667 stands for 1/24.
const TOLERANCE: f64 = 1e-4;

/// Sources on a circle. Each is paired with the next `reach`, and each pair has an arc to each sink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub side: usize,
    pub reach: usize,
}

/// One hyperarc of a [`Layout`].
#[derive(Clone, Copy)]
pub(super) struct Hyperarc {
    pub sources: [Vertex; 2],
    pub sink: Vertex,
}

impl Layout {
    /// The layout with a reach of `1 / (8 epsilon)`, which must be a multiple of `step`.
    pub fn new(side: usize, epsilon: Epsilon, step: usize) -> Result<Self> {
        let unit = (8 * step) as f64;
        let steps = 1.0 / (unit * epsilon.get());
        let valid = |steps: f64| format!("1/{} = {}", unit * steps, 1.0 / (unit * steps));
        if (steps / steps.round() - 1.0).abs() > TOLERANCE {
            let nearest = if steps < 1.0 {
                format!("value is {}", valid(1.0))
            } else {
                format!("values are {} and {}", valid(steps.ceil()), valid(steps.floor()))
            };
            let cause =
                format!("1/({unit} epsilon) must be an integer; the nearest valid {nearest}");
            return Err(Error::invalid("epsilon", epsilon, cause));
        }
        let reach = (steps.round() as usize).saturating_mul(step);
        let least = reach.saturating_mul(2).saturating_add(1);
        let advice = "ask for a smaller side or a larger epsilon";
        let arcs = side.max(least).saturating_pow(2).saturating_mul(reach);
        Error::check_limit("the number of hyperarcs", arcs, ARC_LIMIT, advice)?;
        if side < least {
            let mut cause =
                format!("it must exceed 1/(4 epsilon); the nearest valid side is {least}");
            let fitting = side.saturating_sub(1) / (2 * step);
            if fitting > 0 {
                cause += &format!(", or keep the side and take epsilon {}", valid(fitting as f64));
            }
            return Err(Error::invalid("side", side, cause));
        }
        Ok(Self { side, reach })
    }

    pub fn arc_count(self) -> usize {
        self.side * self.side * self.reach
    }

    /// Arcs are ordered by sink, then by first source, then by the distance to the second.
    pub fn arc(self, index: usize) -> Hyperarc {
        let (pair, distance) = (index / self.reach, index % self.reach + 1);
        let first = pair % self.side;
        Hyperarc {
            sources: [first, (first + distance) % self.side].map(|source| source as Vertex),
            sink: (self.side + pair / self.side) as Vertex,
        }
    }

    /// The weight at which a source sends a total of 1 to each sink: `4 epsilon`.
    pub fn weight(self) -> f64 {
        0.5 / self.reach as f64
    }

    /// All sinks but the arc's own, with its first source, its second, and both.
    pub fn cuts(self, index: usize) -> [Vec<bool>; 3] {
        let Hyperarc { sources, sink } = self.arc(index);
        [&sources[..1], &sources[1..], &sources[..]].map(|chosen| {
            let vertices = 0..2 * self.side as Vertex;
            let other_sink = |v: Vertex| v >= self.side as Vertex && v != sink;
            vertices.map(|v| chosen.contains(&v) || other_sink(v)).collect()
        })
    }

    /// The oracle's answers to [`cuts`](Self::cuts).
    pub fn values(self, oracle: &dyn CutFunction, index: usize) -> Result<[f64; 3]> {
        let [first, second, both] = self.cuts(index);
        Ok([oracle.cut(&first)?, oracle.cut(&second)?, oracle.cut(&both)?])
    }
}
