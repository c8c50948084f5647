//! Signs that a hypergraph has been misread, which show only once all of it has been.

use hypergraph_core::{Hypergraph, Vertex};

use super::separator;
use crate::advice::{Advice, shell_word};
use crate::list::{Separator, is_wide_blank};
use crate::naming::{is_missing_word, whole_float};
use crate::plan::{Layout, Plan};
use crate::text::excerpt;
use crate::{Format, Name, Names, ReadOptions, Warning};

/// Fewer edges or vertices than these have no telling shape.
pub(super) const TELLING_EDGES: usize = 10;
const TELLING_VERTICES: usize = 50;
/// "Nearly every" is this part.
const NEARLY_ALL: f64 = 0.9;
/// A hub is in this part of the edges, or has this many times the mean degree.
const HUB: (f64, f64) = (0.01, 10.0);
/// "Far more" vertices than edges is this many times as many.
const FAR_MORE: usize = 5;
/// With more pins a vertex than this, degrees are not counted to see whether most are 1.
const SPARSE_PINS: usize = 20;

/// Counts of the edges that were read.
#[derive(Default)]
pub(crate) struct Tally {
    edges: usize,
    pins: usize,
    /// Edges of at most one vertex. It may be too high where it is not nearly all.
    lone: usize,
    is_directed: bool,
    degrees: Vec<u32>,
}

/// Whether a name is likelier to be a piece of syntax or a spelling of another.
pub(super) fn is_odd(name: Name<'_>, is_directed: bool) -> bool {
    let Name::Text(text) = name else { return false };
    is_marker(text, is_directed)
        || whole_float(text).is_some()
        || text.contains(is_wide_blank)
        || is_torn(text)
}

fn is_marker(text: &str, is_directed: bool) -> bool {
    is_missing_word(text)
        || matches!(text, "+" | "{}" | "[]")
        || (is_directed && matches!(text, "-" | "--" | "<" | "<-"))
}

/// Whether it opens a bracket and does not close it.
fn is_torn(text: &str) -> bool {
    text.starts_with(['[', '(', '{']) && !text.contains([']', ')', '}'])
}

impl Tally {
    /// Counts a whole hypergraph, and its degrees only if they can tell anything.
    pub(crate) fn of(graph: &Hypergraph, names: &Names) -> Self {
        let mut tally = Self::default();
        let is_sparse = graph.pin_count() <= SPARSE_PINS * names.len();
        let has_marker =
            || names.iter().any(|name| matches!(name, Name::Text(text) if is_marker(text, true)));
        if names.len() <= graph.pin_count() && (is_sparse || has_marker()) {
            tally.add(graph);
        } else {
            // The count may stop once too many edges have more than one vertex.
            let enough = graph.edge_count() - (NEARLY_ALL * graph.edge_count() as f64) as usize + 1;
            tally.add_sizes(graph, enough);
        }
        tally
    }

    fn add_sizes(&mut self, block: &Hypergraph, enough: usize) {
        self.edges += block.edge_count();
        self.pins += block.pin_count();
        self.lone += block.edge_count()
            - block.edges().filter(|edge| edge.pins().len() > 1).take(enough).count();
        self.is_directed = block.is_directed();
    }

    pub(crate) fn add(&mut self, block: &Hypergraph) {
        self.add_sizes(block, usize::MAX);
        self.degrees.resize(block.vertex_count().max(self.degrees.len()), 0);
        for &vertex in block.edges().flat_map(|edge| edge.pins()) {
            self.degrees[vertex as usize] = self.degrees[vertex as usize].saturating_add(1);
        }
    }

    /// Takes the degrees from the numbering of the blocks to that of the names.
    pub(crate) fn renumber(&mut self, order: &[Vertex]) {
        let mut degrees = vec![0; order.len()];
        order
            .iter()
            .zip(&self.degrees)
            .for_each(|(&vertex, &degree)| degrees[vertex as usize] = degree);
        self.degrees = degrees;
    }

    pub(crate) fn doubts(&self, names: &Names, plan: &Plan, options: &ReadOptions) -> Vec<Warning> {
        let is_lines = matches!(plan.layout, Layout::Lines { .. });
        let has_shape = !(options.transposes || (options.is_shard && plan.joins_rows()));
        let mut found = Vec::new();
        if matches!(plan.layout, Layout::Table(..)) || (is_lines && !plan.is_explicit) {
            if has_shape {
                found.extend(self.doubt_shape(names, plan));
            }
            if !plan.is_explicit || self.edges as f64 * HUB.0 > 1.0 {
                found.extend(self.doubt_names(names, plan));
            }
        }
        let is_matrix =
            matches!(plan.layout, Layout::Table(..)) || plan.format == Format::MatrixMarket;
        if is_matrix
            && has_shape
            && names.len() >= TELLING_VERTICES.max(FAR_MORE * self.edges)
            && self.pins >= names.len()
        {
            let finding =
                format!("it has {} vertices and only {} hyperedges", names.len(), self.edges);
            found.push(Advice::new(finding).reading("the two exchanged", "--transpose"));
        }
        found.into_iter().map(Advice::warning).collect()
    }

    fn doubt_shape(&self, names: &Names, plan: &Plan) -> Option<Advice> {
        let texts = || {
            names
                .iter()
                .filter_map(|name| if let Name::Text(text) = name { Some(text) } else { None })
        };
        let marks = b",;|\t :/&".iter().copied();
        let count =
            |mark: u8| texts().take(1000).filter(|text| text.contains(char::from(mark))).count();
        let is_lone = self.edges > 0 && self.lone as f64 >= NEARLY_ALL * self.edges as f64;
        let once = self.degrees.iter().filter(|&&degree| degree == 1).count();
        let is_once = self.edges >= TELLING_EDGES
            && names.len() >= TELLING_VERTICES
            && self.pins <= SPARSE_PINS * names.len()
            && once as f64 >= NEARLY_ALL * names.len() as f64;
        if !is_lone && !is_once {
            return None;
        }
        let marks =
            Vec::from_iter(marks.filter(|&mark| 3 * count(mark) >= names.len().clamp(1, 1000)));
        let finding = match () {
            () if is_lone
                && (self.edges >= TELLING_EDGES || (!marks.is_empty() && !plan.is_explicit)) =>
            {
                "nearly every hyperedge has one vertex"
            }
            () if is_once => "nearly every vertex occurs once",
            () => return None,
        };
        let is_lines = matches!(plan.layout, Layout::Lines { .. });
        let flag = if is_lines { "--separator" } else { "--list-separator" };
        let reading = |mark| {
            (
                format!("names between {}", separator::plural(mark)),
                format!("{flag} {}", separator::name(mark)),
            )
        };
        let advice =
            Advice::new(format!("{finding}, so it may have been misread as {}", plan.reading));
        let advice = advice.readings(marks.into_iter().map(reading));
        Some(if is_lines {
            advice.reading("this reading", format!("--format {} --no-header", plan.format))
        } else {
            advice
        })
    }

    fn doubt_names(&self, names: &Names, plan: &Plan) -> Vec<Advice> {
        let is_spaced = matches!(&plan.layout, Layout::Lines { dialect, .. } if dialect.separator == Separator::Blank);
        let least = (HUB.0 * self.edges as f64).min(HUB.1 * self.pins as f64 / names.len() as f64);
        let (mut found, mut floats, mut spaced, mut torn) =
            (Vec::new(), Vec::new(), None, Vec::new());
        for (vertex, name) in names.iter().enumerate().filter(|_| !names.is_numbered()) {
            let Name::Text(text) = name else { continue };
            let degree = self.degrees.get(vertex).copied().unwrap_or(0);
            if is_marker(text, self.is_directed) && f64::from(degree) >= least.max(1.0) {
                let advice = Advice::new(format!(
                    "`{text}` was read as a vertex, in {degree} of the {} hyperedges",
                    self.edges
                ));
                found.push(advice.reading("no vertex", format!("--missing={}", shell_word(text))));
            }
            floats.extend(whole_float(text).map(|integer| (Name::Integer(integer), text)));
            spaced = spaced.or((is_spaced && text.contains(is_wide_blank)).then_some(text));
            torn.extend(is_torn(text).then_some(text));
        }
        let floats = foldhash::HashMap::from_iter(floats);
        let twin = (!floats.is_empty())
            .then(|| names.iter().find_map(|name| Some((name, floats.get(&name)?))));
        found.extend(twin.flatten().map(|(integer, float)| {
            Advice::new(format!("`{integer}` and `{float}` were read as two vertices"))
        }));
        found.extend(spaced.map(|text| {
            let finding = format!(
                "the name {} holds a no-break space or another wide one",
                excerpt(text.as_bytes())
            );
            Advice::new(finding).reading("names between any spaces", "--separator whitespace")
        }));
        if !plan.is_explicit && 10 * torn.len() >= names.len().max(1) {
            let shown = excerpt(torn[0].as_bytes());
            found.push(Advice::new(format!("names such as {shown} seem torn from a bracket; give each line one list, or quote the names")));
        }
        found
    }
}
