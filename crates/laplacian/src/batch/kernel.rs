//! The loops over pins. Everything below a `dispatch!` is inlined into it, which is what lets the
//! compiler use the instruction set that it chose.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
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
        let gap = (high - low).max(0.0);
        sum += gap * weight * gap;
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
        widen_into(&mut total, by_shape!(run, run_gradients(simd, run, x, smoothing, out)));
    });
    total
}

#[inline(always)]
fn run_gradients<S: Simd>(
    simd: S,
    run: &Run,
    x: &[Lanes],
    smoothing: &Smoothing,
    out: &mut [Lanes],
    size: usize,
    tail: usize,
) -> f32x16<S> {
    let out = &mut out[..x.len()];
    let zero = f32x16::splat(simd, 0.0);
    let (softness, crowd) = (load(simd, &smoothing.softness), load(simd, &smoothing.crowd));
    let mut sum = zero;
    for (pins, &weight) in run.pins.chunks_exact(size).zip(&run.weights) {
        if size == 2 {
            let (u, v) = (pins[0] as usize, pins[1] as usize);
            let difference = load(simd, &x[u]) - load(simd, &x[v]);
            let gap = if tail == 0 { difference } else { difference.max(zero) };
            let slope = gap * weight;
            sum += slope * gap;
            add_to(simd, &mut out[u], slope);
            add_to(simd, &mut out[v], -slope);
            continue;
        }
        let (high, low) = ends(simd, x, pins, tail);
        let gap = (high - low).max(zero);
        let slope = gap * weight;
        sum += slope * gap;
        // The band is never so thin that rounding empties it, so no sum of shares is zero.
        let band = (gap * softness).max(high.abs().max(low.abs()) * 2e-7 + 1e-18);
        let (top, bottom) = (high - band, low + band);
        let (mut above, mut below) = (zero, zero);
        if tail == 0 {
            for &v in pins {
                let value = load(simd, &x[v as usize]);
                above += (value - top).max(zero);
                below += (bottom - value).max(zero);
            }
            let (up, down) = (slope / above.min(band * crowd), slope / below.min(band * crowd));
            for &v in pins {
                let value = load(simd, &x[v as usize]);
                let share = (value - top).max(zero) * up - (bottom - value).max(zero) * down;
                add_to(simd, &mut out[v as usize], share);
            }
        } else {
            let (tail, head) = pins.split_at(tail);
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
        let mut sum = f32x16::splat(simd, 0.0);
        for (pins, &index) in run.pins.chunks_exact(run.size).zip(&run.indices) {
            let [first, second] = weights[index as usize];
            let weight = load(simd, &even) * first + load(simd, &odd) * second;
            let (base, mut mean) = (load(simd, &x[pins[0] as usize]), f32x16::splat(simd, 0.0));
            for &v in &pins[1..] {
                mean += load(simd, &x[v as usize]) - base;
            }
            mean *= 1.0 / run.size as f32;
            for &v in pins {
                let offset = load(simd, &x[v as usize]) - base - mean;
                sum += offset * weight * offset;
                add_to(simd, &mut out[v as usize], offset * weight);
            }
        }
        widen_into(&mut total, sum);
    });
    total
}
