//! What is known of the linear form and of the degrees.

use hypergraph_core::connectivity::{lost_paths, reachable};
use hypergraph_core::{Hypergraph, Result};
use laplacian::linear_energy;

use crate::parameters::SearchParameters;
use crate::probes::{eigenvectors, unless_unstable};
use crate::range;
use crate::ratio_range::{ROUNDING, RatioRange};
use crate::task::Task;
use crate::witness::{Extremes, Witness, ratio};

/// The parts of the [range](crate::Distortion::range) of [`Objective::Linear`](hypergraph_core::Objective).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinearRanges {
    pub(crate) form: RatioRange,
    pub(crate) degrees: RatioRange,
}

impl LinearRanges {
    /// Bounds on the ratio of the [linear forms](laplacian::linear_energy), for every vector.
    pub fn form(self) -> RatioRange {
        self.form
    }

    /// Bounds on the ratio of the degrees, for every vertex.
    pub fn degrees(self) -> RatioRange {
        self.degrees
    }

    /// Bounds on the ratio of the `k`-th eigenvalues of the two
    /// [normalised Laplacians](laplacian::normalised_laplacian), for every `k`. Each is a stationary
    /// value of the form over `sum_v d_v x_v^2`, so the ends are quotients of those of the other two
    /// ranges. The upper one is infinite if a vertex has lost all of its edges.
    pub fn normalised(self) -> RatioRange {
        self.form.over(self.degrees)
    }

    /// The range of the objective, which holds both.
    pub(crate) fn both(self) -> RatioRange {
        self.form.around(self.degrees)
    }
}

/// The worst vectors of the linear objective.
#[derive(Clone, Debug, PartialEq)]
pub struct Linear {
    /// Those of the form.
    pub form: Extremes,
    /// The 0/1 vectors of the vertices whose degrees are furthest off, with the ratios of those degrees.
    pub degrees: Extremes,
    /// The worst of both.
    pub both: Extremes,
    pub ranges: Option<LinearRanges>,
}

impl Linear {
    pub fn with(form: Extremes, degrees: Extremes) -> Self {
        let mut both = form.clone();
        both.absorb(degrees.clone());
        Self { form, degrees, both, ranges: None }
    }

    /// The ranges, given that of the form.
    pub fn ranges_with(&self, form: RatioRange) -> Option<LinearRanges> {
        let (low, high) = (self.degrees.lowest.ratio, self.degrees.highest.ratio);
        let degrees = RatioRange::certain(low * (1.0 - ROUNDING), high * (1.0 + ROUNDING))?;
        Some(LinearRanges { form, degrees })
    }
}

/// The items with the least and the greatest ratio of two values, as witnesses. Those where both are zero
/// are passed over, so that a range need not hold 1.
fn extremes_of<T: Clone>(
    items: impl Iterator<Item = (T, f64, f64)> + Clone,
    values: impl Fn(T) -> Vec<f64>,
) -> Option<Extremes> {
    let ratios =
        items.filter(|&(_, h, g)| h > 0.0 || g > 0.0).map(|(item, h, g)| (item, ratio(h, g)));
    let by_ratio = |a: &(T, f64), b: &(T, f64)| a.1.total_cmp(&b.1);
    let ends = [ratios.clone().min_by(by_ratio)?, ratios.max_by(by_ratio)?];
    let [lowest, highest] = ends.map(|(item, ratio)| Witness::of(values(item), ratio));
    Some(Extremes { lowest, highest })
}

/// The 0/1 vectors of the two vertices with the extreme ratios of some value.
pub fn of_vertices(original: &[f64], sparsifier: &[f64]) -> Extremes {
    let count = original.len();
    let alone = |vertex| (0..count).map(|v| f64::from(v == vertex)).collect();
    extremes_of((0..count).map(|v| (v, sparsifier[v], original[v])), alone)
        .unwrap_or(Extremes::none(count))
}

/// The extreme ratios of the linear forms among these vectors.
pub fn evaluated(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    vectors: &[&[f64]],
) -> Result<Extremes> {
    let both = |&x| Ok((x, linear_energy(sparsifier, x)?, linear_energy(original, x)?));
    let all: Vec<_> = vectors.iter().map(both).collect::<Result<_>>()?;
    Ok(extremes_of(all.into_iter(), <[f64]>::to_vec)
        .unwrap_or(Extremes::none(original.vertex_count())))
}

/// The same among all vectors, to well within the slack of a range. Takes a few dozen passes over the
/// pins.
pub fn form_extremes(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    task: Task<'_>,
) -> Result<Extremes> {
    let mut vectors = Vec::new();
    for (whole, part) in [(original, sparsifier), (sparsifier, original)] {
        if let Some(lost) = lost_paths(whole, part)?.first() {
            vectors.push(reachable(part, lost.source)?.into_iter().map(f64::from).collect());
        }
    }
    let eigen_tolerance = task.parameters.range_slack / 4.0;
    let parameters = &SearchParameters { eigen_tolerance, ..*task.parameters };
    let mut probes = eigenvectors(original, sparsifier, true, Task { parameters, ..task })?;
    // The best of each direction comes first.
    probes.dedup_by_key(|probe| probe.direction);
    vectors.extend(probes.into_iter().map(|probe| probe.values));
    evaluated(original, sparsifier, &Vec::from_iter(vectors.iter().map(Vec::as_slice)))
}

/// The certified range around what was `found`, unless a ratio is infinite or rounding leaves the proof in
/// doubt.
pub fn form_range(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    found: &Extremes,
    task: Task<'_>,
) -> Result<Option<RatioRange>> {
    let ends = unless_unstable(range::ends(original, sparsifier, found, task, true))?;
    Ok(ends.flatten().map(RatioRange::tested))
}
