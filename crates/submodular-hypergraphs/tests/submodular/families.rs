//! Every family, and mixtures of them, against definitions written out set by set.

use hypergraph_core::{CutFunction, Hypergraph, Seed, Selection, Vertex};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use submodular_hypergraphs::{SplitEdge, Splitting, SubmodularHypergraph};

/// A function, and its value on each bit mask of its arguments.
type Case = (Splitting, Vec<f64>);

pub fn flags(mask: usize, size: usize) -> Vec<bool> {
    (0..size).map(|i| mask >> i & 1 == 1).collect()
}

pub fn mask_of(inside: &[bool]) -> usize {
    inside.iter().enumerate().map(|(i, &member)| usize::from(member) << i).sum()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, what: impl std::fmt::Debug) {
    let close = expected.is_finite() && (found - expected).abs() <= 1e-8 * (1.0 + expected.abs());
    assert!(found == expected || close, "{what:?}: {found} against {expected}");
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

fn by_count(size: usize) -> Vec<Case> {
    let named = |name: &str| name.parse::<Splitting>().unwrap();
    let case = |splitting, value: fn(f64, f64) -> f64| {
        let counts = (0..1usize << size).map(|mask| f64::from(mask.count_ones()));
        (splitting, counts.map(|count| value(count, size as f64 - count)).collect())
    };
    let skewed = Splitting::concave(|count, size| (3 * count).min(size - count + 2) as f64);
    vec![
        case(named("all-or-nothing"), |a, b| f64::from(a > 0.0 && b > 0.0)),
        case(named("small-side"), f64::min),
        case(named("capped:2.5"), |a, b| a.min(b).min(2.5)),
        case(named("additive:3"), |a, _| a.min(3.0)),
        case(named("product"), |a, b| a * b),
        case(named("power:0.5"), |a, _| a.sqrt()),
        case(named("power:1"), |a, _| a),
        case(named("log"), |a, _| (1.0 + a).ln()),
        case(named("coverage"), |a, _| f64::from(a > 0.0)),
        case(skewed, |a, b| (3.0 * a).min(b + 2.0)),
    ]
}

fn directed(size: usize, rng: &mut impl Rng) -> Case {
    let (tail, head) = (rng.random_range(0..1 << size), rng.random_range(0..1 << size));
    let values = (0..1usize << size).map(|set| f64::from(set & tail != 0 && !set & head != 0));
    (Splitting::directed(&flags(tail, size), &flags(head, size)).unwrap(), values.collect())
}

fn set_coverage(size: usize, rng: &mut impl Rng) -> Case {
    let covers: Vec<[usize; 2]> =
        (0..size).map(|_| [0; 2].map(|_| rng.random_range(0..6))).collect();
    let weights: Vec<f64> = (0..6).map(|_| rng.random()).collect();
    let value = |set: usize| {
        let covered = |x: &usize| (0..size).any(|i| set >> i & 1 == 1 && covers[i].contains(x));
        (0..6).filter(covered).map(|x| weights[x]).sum()
    };
    (Splitting::set_coverage(&covers, &weights).unwrap(), (0..1 << size).map(value).collect())
}

/// At most two even and one odd position.
fn partition_matroid(size: usize) -> Case {
    let parts = |set: usize| ((set & 0x5555).count_ones(), (set & 0xaaaa).count_ones());
    let rank = (0..1 << size).map(parts).map(|(even, odd)| f64::from(even.min(2) + odd.min(1)));
    let is_independent = move |inside: &[bool]| matches!(parts(mask_of(inside)), (..=2, ..=1));
    (Splitting::matroid_rank(is_independent), rank.collect())
}

fn terminal_cut(size: usize, rng: &mut impl Rng) -> Case {
    let count = size + 3;
    let mut graph = Hypergraph::undirected(count);
    for _ in 0..3 * count {
        let ends = [0; 2].map(|_| rng.random_range(0..count as Vertex));
        graph.add_edge(&ends, rng.random()).unwrap();
    }
    let cut = |set: usize| graph.cut(&flags(set, count)).unwrap();
    let values = (0..1 << size).map(|set| least((0..8).map(|inner| cut(set << 3 | inner))));
    let terminals: Vec<Vertex> = (3..count as Vertex).collect();
    (Splitting::terminal_cut(&graph, &terminals).unwrap(), values.collect())
}

fn opaque(values: Vec<f64>) -> Case {
    let table = values.clone();
    (Splitting::custom(move |inside| table[mask_of(inside)]), values)
}

/// A sum of arcs, and perhaps of a coverage function: neither monotone nor symmetric.
pub fn irregular(size: usize, rng: &mut impl Rng) -> Vec<f64> {
    let mut values = if rng.random() { set_coverage(size, rng).1 } else { vec![0.0; 1 << size] };
    for _ in 0..2 * size {
        let (weight, (_, arc)) = (rng.random::<f64>(), directed(size, rng));
        values.iter_mut().zip(arc).for_each(|(sum, value)| *sum += weight * value);
    }
    values
}

/// Each family twice, the second time as a closure that hides its closed forms.
fn cases(size: usize, rng: &mut impl Rng) -> Vec<Case> {
    let mut cases = by_count(size);
    cases.extend((0..4).map(|_| directed(size, rng)));
    cases.extend([set_coverage(size, rng), partition_matroid(size), terminal_cut(size, rng)]);
    cases.extend(cases.clone().into_iter().map(|(_, values)| opaque(values)));
    cases.extend((0..4).map(|_| opaque(irregular(size, rng))));
    cases
}

fn shuffled(count: usize, size: usize, rng: &mut impl Rng) -> Vec<Vertex> {
    let mut vertices: Vec<Vertex> = (0..count as Vertex).collect();
    vertices.shuffle(rng);
    vertices[..size].to_vec()
}

fn check_properties(edge: SplitEdge<'_>, vertices: &[Vertex], values: &[f64]) {
    let (size, full) = (vertices.len(), values.len() - 1);
    let argument = |v: Vertex| vertices.iter().position(|&own| own == v);
    for (set, &value) in values.iter().enumerate() {
        let inside = edge.pins().iter().map(|&v| set >> argument(v).unwrap() & 1 == 1);
        assert_close(edge.value(&inside.collect::<Vec<_>>()), value, (edge, set));
    }
    let marginals = || {
        let outside = |set: usize| (0..size).filter(move |i| set >> i & 1 == 0);
        (0..full)
            .flat_map(move |set| outside(set).map(move |i| (i, values[set | 1 << i] - values[set])))
    };
    assert_eq!(edge.is_monotone(), marginals().all(|(_, gain)| gain > -1e-9), "{edge:?}");
    let is_symmetric = (0..=full).all(|set| (values[set] - values[full ^ set]).abs() < 1e-9);
    assert_eq!(edge.is_symmetric(), is_symmetric, "{edge:?}");
    let curvature = marginals().map(|(i, gain)| 1.0 - gain / values[1 << i]).fold(0.0, f64::max);
    assert_close(edge.curvature(), curvature, (edge, "curvature"));
    let imbalance = (1..full).map(|set| values[set] / values[full ^ set]).fold(1.0, f64::max);
    assert_close(edge.imbalance(), imbalance, (edge, "imbalance"));
    let most = values.iter().copied().fold(0.0, f64::max);
    let counted = (1..=full).filter(|&set| set != full || values[full] > 0.0);
    let spread = if most > 0.0 { most / least(counted.map(|set| values[set])) } else { 1.0 };
    assert_close(edge.spread(), spread, (edge, "spread"));
    assert_eq!(edge.can_be_cut(), most > 0.0);
    assert!(edge.has_exact_properties());
    for from in 0..=size as Vertex {
        for to in 0..=size as Vertex {
            let holds = |set: usize, v| argument(v).is_some_and(|i| set >> i & 1 == 1);
            let sets = (0..=full).filter(|&set| holds(set, from) && !holds(set, to));
            let expected = sets.map(|set| values[set]).reduce(f64::min).unwrap_or(0.0);
            assert_close(edge.min_directed_cut(from, to), expected, (edge, from, to));
        }
    }
}

#[test]
fn values_and_properties_match_brute_force() {
    let mut rng = Seed::default().rng();
    for size in [0, 1, 2, 2, 3, 3, 4, 5, 6, 8, 11] {
        for (splitting, values) in cases(size, &mut rng) {
            let vertices = shuffled(size + 1, size, &mut rng);
            let mut graph = SubmodularHypergraph::new(size + 1);
            graph.add_edge(&vertices, 2.0, &splitting).unwrap();
            check_properties(graph.edge(0), &vertices, &values);
        }
    }
}

#[test]
fn a_mixture_is_cut_tracked_and_merged_as_the_sum_of_its_edges() {
    const COUNT: usize = 12;
    let mut rng = Seed::default().rng();
    let mut graph = SubmodularHypergraph::new(COUNT);
    let mut cuts = vec![0.0; 1 << COUNT];
    for size in [0, 1, 2, 3, 6, 11] {
        for (splitting, values) in cases(size, &mut rng) {
            let mut vertices = shuffled(COUNT, size, &mut rng);
            for weight in [rng.random(), 0.0, 1.5, 2.0] {
                if weight == 2.0 {
                    vertices.reverse();
                }
                graph.add_edge(&vertices, weight, &splitting).unwrap();
                for (set, cut) in cuts.iter_mut().enumerate() {
                    let part = vertices.iter().rfold(0, |part, v| part << 1 | set >> v & 1);
                    *cut += weight * values[part];
                }
            }
        }
    }
    let merged = graph.select(&graph.merge_equal_edges().unwrap()).unwrap();
    assert!(merged.edge_count() < graph.edge_count() / 2);
    let (mut tracker, mut set) = (graph.tracker(), 0);
    for _ in 0..200 {
        assert_close(graph.cut(&flags(set, COUNT)).unwrap(), cuts[set], set);
        assert_close(merged.cut(&flags(set, COUNT)).unwrap(), cuts[set], set);
        assert_close(tracker.value(), cuts[set], set);
        for v in 0..COUNT {
            assert_close(tracker.gain(v as Vertex), cuts[set ^ 1 << v] - cuts[set], (set, v));
        }
        let moved = rng.random_range(0..COUNT as Vertex);
        tracker.flip(moved);
        set ^= 1 << moved;
    }
}

#[test]
fn all_or_nothing_is_the_ordinary_cut() {
    let mut rng = Seed::default().rng();
    for mut graph in [Hypergraph::undirected(7), Hypergraph::directed(7)] {
        for size in (0..30).map(|index| index % 5) {
            let (tail, head) = (shuffled(7, size, &mut rng), shuffled(7, 2, &mut rng));
            match graph.is_directed() {
                true => graph.add_arc(&tail, &head, rng.random()).unwrap(),
                false => graph.add_edge(&tail, rng.random()).unwrap(),
            };
        }
        let split = SubmodularHypergraph::uniform(graph.clone(), &Splitting::all_or_nothing());
        let selection = Selection::new([(3, 2.0), (9, 0.5), (17, 1.0)]).unwrap();
        let split = split.unwrap();
        let (few, split_few) =
            (graph.select(&selection).unwrap(), split.select(&selection).unwrap());
        for inside in (0..1 << 7).map(|set| flags(set, 7)) {
            assert_eq!(split.cut(&inside), graph.cut(&inside));
            assert_eq!(split_few.cut(&inside), few.cut(&inside));
        }
    }
}

#[test]
fn a_large_closure_has_exact_minima_and_bounded_maxima() {
    let vertices: Vec<Vertex> = (0..40).collect();
    for (slope, slack) in [(1, 0), (3, 2)] {
        let value = move |count: usize| (slope * count).min(40 - count + slack) as f64;
        let closure = Splitting::custom(move |inside| value(inside.iter().filter(|&&x| x).count()));
        let mut graph = SubmodularHypergraph::new(41);
        graph.add_edge(&vertices, 1.0, &Splitting::concave(move |count, _| value(count))).unwrap();
        graph.add_edge(&vertices, 1.0, &closure).unwrap();
        let (known, hidden) = (graph.edge(0), graph.edge(1));
        assert!(known.has_exact_properties() && !hidden.has_exact_properties());
        assert_eq!(hidden.is_symmetric(), known.is_symmetric());
        assert_eq!(hidden.min_value(), known.min_value());
        for to in [7, 40] {
            assert_eq!(hidden.min_directed_cut(3, to), known.min_directed_cut(3, to));
        }
        assert!((known.spread()..=2.0 * known.spread()).contains(&hidden.spread()));
        assert!(hidden.imbalance() >= known.imbalance());
    }
}
