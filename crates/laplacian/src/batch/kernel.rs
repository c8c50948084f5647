//! The loops over pins. Everything below a `dispatch!` is inlined into it, which is what lets the
//! compiler use the instruction set that it chose.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i32x16};
use hypergraph_core::Vertex;

use super::{LANES, Lanes, Run, Smoothing};

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &Lanes) -> f32x16<S> {
    f32x16::load_array_ref(simd, lanes)
}

#[inline(always)]
fn add_to<S: Simd>(simd: S, lanes: &mut Lanes, amount: f32x16<S>) {
    (load(simd, lanes) + amount).store_array(lanes);
}

/// `max(value, 0)`. Negative numbers are negative as integers too, and a processor has more units
/// for those.
#[inline(always)]
fn positive_part<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    value.bitcast::<i32x16<S>>().max(0).bitcast()
}

/// The highest value in the tail and the lowest in the head. `tail` is 0 if undirected.
#[inline(always)]
fn ends<S: Simd>(simd: S, x: &[Lanes], pins: &[Vertex], tail: usize) -> (f32x16<S>, f32x16<S>) {
    let mut high = load(simd, &x[pins[0] as usize]);
    let mut low = load(simd, &x[pins[tail] as usize]);
    if tail == 0 {
        // Two at a time halves the chain of dependent instructions.
        for &[u, v] in pins[pins.len() % 2..].as_chunks().0 {
            let (first, second) = (load(simd, &x[u as usize]), load(simd, &x[v as usize]));
            (high, low) = (high.max(first.max(second)), low.min(first.min(second)));
        }
    } else {
        for &v in &pins[1..tail] {
            high = high.max(load(simd, &x[v as usize]));
        }
        for &v in &pins[tail + 1..] {
            low = low.min(load(simd, &x[v as usize]));
        }
    }
    (high, low)
}

/// Calls a kernel with the run's shape, as constants where it is a common one.
macro_rules! by_shape {
    ($run:expr, $kernel:ident($($argument:expr),*)) => {
        match ($run.size, $run.tail) {
            (2, 0) => $kernel($($argument,)* 2, 0),
            (3, 0) => $kernel($($argument,)* 3, 0),
            (4, 0) => $kernel($($argument,)* 4, 0),
            (5, 0) => $kernel($($argument,)* 5, 0),
            (size, 0) => $kernel($($argument,)* size, 0),
            (size, tail) => $kernel($($argument,)* size, tail),
        }
    };
}

#[inline(always)]
fn widen_into<S: Simd>(total: &mut [f64; LANES], part: f32x16<S>) {
    total.iter_mut().zip(part.to_array()).for_each(|(sum, part)| *sum += f64::from(part));
}

pub(super) fn energies(runs: &[Run], x: &[Lanes]) -> [f64; LANES] {
    let mut total = [0.0; LANES];
    dispatch!(Level::new(), simd => for run in runs {
        widen_into(&mut total, by_shape!(run, run_energies(simd, run, x)));
    });
    total
}

#[inline(always)]
fn run_energies<S: Simd>(simd: S, run: &Run, x: &[Lanes], size: usize, tail: usize) -> f32x16<S> {
    let mut sum = f32x16::splat(simd, 0.0);
    for (pins, &weight) in run.pins.chunks_exact(size).zip(&run.weights) {
        let (high, low) = ends(simd, x, pins, tail);
        let gap = positive_part(high - low);
        sum = (gap * weight).mul_add(gap, sum);
    }
    sum
}

pub(super) fn gradients(
    runs: &[Run],
    x: &[Lanes],
    smoothing: &Smoothing,
    out: &mut [Lanes],
) -> [f64; LANES] {
    let mut total = [0.0; LANES];
    dispatch!(Level::new(), simd => for run in runs {
        let mut slopes = Own { sum: f32x16::splat(simd, 0.0) };
        by_shape!(run, run_gradients(simd, run, x, smoothing, &mut slopes, out));
        widen_into(&mut total, slopes.sum);
    });
    total
}

pub(super) fn joint_gradients(
    runs: &[Run],
    x: &[Lanes],
    smoothing: &Smoothing,
    (others, ratios): (&[f32], &Lanes),
    out: &mut [Lanes],
) -> [[f64; LANES]; 2] {
    let mut totals = [[0.0; LANES]; 2];
    dispatch!(Level::new(), simd => for run in runs {
        let sums = [f32x16::splat(simd, 0.0); 2];
        let mut slopes = Joint { others, negated_ratios: -load(simd, ratios), sums };
        by_shape!(run, run_gradients(simd, run, x, smoothing, &mut slopes, out));
        widen_into(&mut totals[0], slopes.sums[0]);
        widen_into(&mut totals[1], slopes.sums[1]);
    });
    totals
}

/// Sums the energies of edges, and gives half of each one's derivative by its gap.
trait Slopes<S: Simd> {
    fn of(&mut self, gap: f32x16<S>, weight: f32, index: u32) -> f32x16<S>;
}

struct Own<S: Simd> {
    sum: f32x16<S>,
}

impl<S: Simd> Slopes<S> for Own<S> {
    #[inline(always)]
    fn of(&mut self, gap: f32x16<S>, weight: f32, _: u32) -> f32x16<S> {
        self.sum = (gap * weight).mul_add(gap, self.sum);
        gap * weight
    }
}

struct Joint<'a, S: Simd> {
    others: &'a [f32],
    negated_ratios: f32x16<S>,
    sums: [f32x16<S>; 2],
}

impl<S: Simd> Slopes<S> for Joint<'_, S> {
    #[inline(always)]
    fn of(&mut self, gap: f32x16<S>, weight: f32, index: u32) -> f32x16<S> {
        let (own, other) = (gap * weight, gap * self.others[index as usize]);
        self.sums = [own.mul_add(gap, self.sums[0]), other.mul_add(gap, self.sums[1])];
        own.mul_add(self.negated_ratios, other)
    }
}

#[inline(always)]
#[allow(clippy::too_many_arguments)]
fn run_gradients<S: Simd>(
    simd: S,
    run: &Run,
    x: &[Lanes],
    smoothing: &Smoothing,
    slopes: &mut impl Slopes<S>,
    out: &mut [Lanes],
    size: usize,
    tail: usize,
) {
    let out = &mut out[..x.len()];
    let zero = f32x16::splat(simd, 0.0);
    let (softness, crowd) = (load(simd, &smoothing.softness), load(simd, &smoothing.crowd));
    for ((pins, &weight), &index) in run.pins.chunks_exact(size).zip(&run.weights).zip(&run.indices)
    {
        if size == 2 {
            let (u, v) = (pins[0] as usize, pins[1] as usize);
            let difference = load(simd, &x[u]) - load(simd, &x[v]);
            let gap = if tail == 0 { difference } else { difference.max(zero) };
            let slope = slopes.of(gap, weight, index);
            add_to(simd, &mut out[u], slope);
            add_to(simd, &mut out[v], -slope);
            continue;
        }
        let (high, low) = ends(simd, x, pins, tail);
        let gap = if tail == 0 { high - low } else { positive_part(high - low) };
        let slope = slopes.of(gap, weight, index);
        // The band is never so thin that rounding empties it, so no sum of shares is zero.
        let band = (gap * softness).max(high.abs().max(low.abs()).mul_add(2e-7, 1e-18));
        let (top, bottom) = (high - band, low + band);
        let (mut above, mut below);
        if tail == 0 {
            // Adding to zero is no free step, so the sums start from the first pin.
            let first = load(simd, &x[pins[0] as usize]);
            (above, below) = (positive_part(first - top), positive_part(bottom - first));
            for &v in &pins[1..] {
                let value = load(simd, &x[v as usize]);
                above += positive_part(value - top);
                below += positive_part(bottom - value);
            }
            let most = band * crowd;
            let (up, down) = (slope / above.min(most), -slope / below.min(most));
            for &v in pins {
                let (value, sum) = (load(simd, &x[v as usize]), &mut out[v as usize]);
                let raised = positive_part(value - top).mul_add(up, load(simd, sum));
                positive_part(bottom - value).mul_add(down, raised).store_array(sum);
            }
        } else {
            let (tail, head) = pins.split_at(tail);
            (above, below) = (zero, zero);
            for &v in tail {
                above += (load(simd, &x[v as usize]) - top).max(zero);
            }
            for &v in head {
                below += (bottom - load(simd, &x[v as usize])).max(zero);
            }
            let (up, down) = (slope / above.min(band * crowd), -slope / below.min(band * crowd));
            for &v in tail {
                let share = (load(simd, &x[v as usize]) - top).max(zero);
                add_to(simd, &mut out[v as usize], share * up);
            }
            for &v in head {
                let share = (bottom - load(simd, &x[v as usize])).max(zero);
                add_to(simd, &mut out[v as usize], share * down);
            }
        }
    }
}

pub(super) fn squared_energies(runs: &[Run], x: &[Lanes]) -> [f64; LANES] {
    let mut total = [0.0; LANES];
    dispatch!(Level::new(), simd => for run in runs {
        widen_into(&mut total, by_shape!(run, run_squared_energies(simd, run, x)));
    });
    total
}

#[inline(always)]
fn run_squared_energies<S: Simd>(
    simd: S,
    run: &Run,
    x: &[Lanes],
    size: usize,
    tail: usize,
) -> f32x16<S> {
    let mut sum = f32x16::splat(simd, 0.0);
    for (pins, &weight) in run.pins.chunks_exact(size).zip(&run.weights) {
        let (high, low) = ends(simd, x, pins, tail);
        let gap = positive_part(high - low);
        let energy = gap * weight * gap;
        sum += energy * energy;
    }
    sum
}

pub(super) fn squared_gaps(pieces: &[Vec<Run>], x: &[Lanes], mut visit: impl FnMut(usize, Lanes)) {
    dispatch!(Level::new(), simd => for run in pieces.iter().flatten() {
        for (pins, &index) in run.pins.chunks_exact(run.size).zip(&run.indices) {
            let (high, low) = ends(simd, x, pins, run.tail);
            let gap = (high - low).max(0.0);
            visit(index as usize, Lanes((gap * gap).to_array()));
        }
    });
}

pub(super) fn loads(runs: &[Run], x: &[Lanes], factors: &Lanes) -> Vec<(f32, f32)> {
    let mut loads = Vec::with_capacity(runs.iter().map(|run| run.indices.len()).sum());
    dispatch!(Level::new(), simd => for run in runs {
        for pins in run.pins.chunks_exact(run.size) {
            let (high, low) = ends(simd, x, pins, run.tail);
            let gap = (high - low).max(0.0);
            let square = gap * gap;
            loads.push(((square * load(simd, factors)).reduce_sum(), square.reduce_max()));
        }
    });
    loads
}

pub(super) fn add(total: &mut [Lanes], part: &[Lanes]) {
    dispatch!(Level::new(), simd => for (total, part) in total.iter_mut().zip(part) {
        add_to(simd, total, load(simd, part));
    });
}

pub(super) fn variance_gradients(
    runs: &[Run],
    x: &[Lanes],
    weights: &[[f32; 2]],
    out: &mut [Lanes],
) -> [f64; LANES] {
    let mut total = [0.0; LANES];
    let [even, odd] = [0, 1].map(|parity| Lanes::from_fn(|lane| f32::from(lane % 2 == parity)));
    dispatch!(Level::new(), simd => for run in runs {
        let parities = [load(simd, &even), load(simd, &odd)];
        widen_into(&mut total, by_shape!(run, run_variances(simd, run, x, (weights, parities), out)));
    });
    total
}

#[inline(always)]
fn run_variances<S: Simd>(
    simd: S,
    run: &Run,
    x: &[Lanes],
    (weights, [even, odd]): (&[[f32; 2]], [f32x16<S>; 2]),
    out: &mut [Lanes],
    size: usize,
    _: usize,
) -> f32x16<S> {
    let (out, zero) = (&mut out[..x.len()], f32x16::splat(simd, 0.0));
    let (mut sum, inverse) = (zero, (size as f32).recip());
    for (pins, &index) in run.pins.chunks_exact(size).zip(&run.indices) {
        let [first, second] = weights[index as usize];
        let weight = even.mul_add(first, odd * second);
        let (base, mut rise) = (load(simd, &x[pins[0] as usize]), zero);
        // The first pin adds nothing, so it may be left out to make pairs.
        for &[u, v] in pins[size % 2..].as_chunks().0 {
            rise += (load(simd, &x[u as usize]) - base) + (load(simd, &x[v as usize]) - base);
        }
        let (mean, mut squares) = (rise.mul_add(inverse, base), zero);
        for &v in pins {
            let (offset, out) = (load(simd, &x[v as usize]) - mean, &mut out[v as usize]);
            squares = offset.mul_add(offset, squares);
            offset.mul_add(weight, load(simd, out)).store_array(out);
        }
        sum = squares.mul_add(weight, sum);
    }
    sum
}
