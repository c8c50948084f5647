use std::fmt;
use std::process::ExitCode;

use anyhow::Result;
use hyperthin::connectivity::components;
use hyperthin::internal::{ActiveVertices, leaves_most};
use hyperthin::io::{Name, Names};
use hyperthin::{Edge, Epsilon, Hypergraph, Options, Vertex};
use serde::Serialize;
use serde_json::Value;

use crate::console::Console;
use crate::files::Input;
use crate::report::{Outlook, count};
use crate::room::Need;

const FIRST_EDGES: usize = 3;
/// The text report shows this many names of an edge, and this many characters of a name.
const SHOWN: (usize, usize) = (10, 40);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    edges: usize,
    pins: usize,
    rank: usize,
    total_weight: f64,
    directed: bool,
    components: usize,
    format: &'static str,
    size_quartiles: Option<Quartiles>,
    degree_quartiles: Option<Quartiles>,
    first_edges: Vec<NamedEdge>,
    /// Absent if `sparsify` refuses the input.
    forecast: Option<Outlook>,
    #[serde(skip)]
    suggests_coarsening: bool,
}

/// The least value, the three quartiles by nearest rank, and the greatest.
#[derive(Serialize)]
struct Quartiles([usize; 5]);

#[derive(Serialize)]
struct NamedEdge {
    #[serde(flatten)]
    sides: Sides,
    weight: f64,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Sides {
    Undirected { vertices: Vec<Value> },
    Directed { tail: Vec<Value>, head: Vec<Value> },
}

impl Quartiles {
    /// Of the `values`, and as many more `zeros`.
    fn of(values: impl Iterator<Item = usize>, zeros: usize) -> Option<Self> {
        let mut counts = vec![zeros];
        for value in values {
            counts.resize(counts.len().max(value + 1), 0);
            counts[value] += 1;
        }
        let mut total = 0_usize;
        for count in &mut counts {
            total += *count;
            *count = total;
        }
        let at = |quarters: usize| {
            counts.partition_point(|&n| n < (total * quarters).div_ceil(4).max(1))
        };
        (total > 0).then(|| Self(std::array::from_fn(at)))
    }

    fn of_sizes_and_degrees(graph: &Hypergraph, isolated: usize) -> [Option<Self>; 2] {
        let mut degrees = vec![0_u32; graph.vertex_count()];
        let size = |edge: Edge<'_>| {
            edge.pins().iter().for_each(|&vertex| degrees[vertex as usize] += 1);
            edge.pins().len()
        };
        [
            Self::of(graph.edges().map(size), 0),
            Self::of(degrees.into_iter().map(|degree| degree as usize), isolated),
        ]
    }
}

impl NamedEdge {
    fn new(edge: Edge<'_>, names: &Names, is_directed: bool) -> Self {
        let value = |&vertex: &Vertex| match names.get(vertex as usize) {
            Some(Name::Integer(number)) => Value::from(number),
            name => name.map(|name| name.to_string()).into(),
        };
        let [tail, head] = [edge.tail(), edge.head()].map(|side| side.iter().map(value).collect());
        let sides = if is_directed {
            Sides::Directed { tail, head }
        } else {
            Sides::Undirected { vertices: tail }
        };
        Self { sides, weight: edge.weight() }
    }
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let loaded = self.input.read(Need::Listing, console)?;
        let graph = loaded.document().graph();
        let (forecast, (components, [size_quartiles, degree_quartiles])) =
            rayon::join(|| hyperthin::forecast(graph, &Options::default()), || survey(graph));
        let named =
            |edge| NamedEdge::new(edge, loaded.document().vertex_names(), graph.is_directed());
        let report = Report {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            pins: graph.pin_count(),
            rank: graph.rank(),
            total_weight: graph.total_weight(),
            directed: graph.is_directed(),
            components,
            format: loaded.format().name(),
            size_quartiles,
            degree_quartiles,
            first_edges: graph.edges().take(FIRST_EDGES).map(named).collect(),
            suggests_coarsening: forecast.as_ref().is_ok_and(|&one| leaves_most(one)),
            forecast: forecast.ok().map(Outlook::from),
        };
        console.report(&report, false)?;
        Ok(ExitCode::SUCCESS)
    }
}

/// The number of components, and the quartiles of the sizes and of the degrees.
fn survey(graph: &Hypergraph) -> (usize, [Option<Quartiles>; 2]) {
    let active = ActiveVertices::of(&[graph]).filter(|_| graph.vertex_count() > graph.pin_count());
    let compact = active.as_ref().map(|active| active.compacted(graph));
    let graph = compact.as_ref().unwrap_or(graph);
    let isolated = active.map_or(0, |active| active.isolated_count());
    (components(graph).count() + isolated, Quartiles::of_sizes_and_degrees(graph, isolated))
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.directed { "directed" } else { "undirected" };
        // Ten digits hide the rounding errors of the sum.
        let weight: f64 = format!("{:.9e}", self.total_weight).parse().map_err(|_| fmt::Error)?;
        let weight = format!("{weight:?}");
        writeln!(formatter, "Format:       {}, {kind}", self.format)?;
        writeln!(formatter, "Vertices:     {}", count(self.vertices))?;
        writeln!(formatter, "Hyperedges:   {}", count(self.edges))?;
        writeln!(
            formatter,
            "Pins:         {} (the sum of the hyperedges' sizes)",
            count(self.pins)
        )?;
        writeln!(formatter, "Rank:         {} (the largest size)", count(self.rank))?;
        writeln!(formatter, "Total weight: {}", weight.trim_end_matches(".0"))?;
        writeln!(formatter, "Components:   {}", count(self.components))?;
        for (title, values) in
            [("Sizes:", &self.size_quartiles), ("Degrees:", &self.degree_quartiles)]
        {
            if let Some(Quartiles(values)) = values {
                let [least, lower, median, upper, most] = values.map(count);
                writeln!(
                    formatter,
                    "{title:14}{least} to {most}, with quartiles {lower} / {median} / {upper}"
                )?;
            }
        }
        if let Some(forecast) = &self.forecast {
            writeln!(formatter, "Forecast:     at epsilon {}, {forecast}", Epsilon::default())?;
        }
        if self.suggests_coarsening {
            let command = "hyperthin coarsen INPUT -o OUTPUT --vertices 10% --map MAP";
            writeln!(formatter, "To shrink it: merge vertices, with `{command}`")?;
        }
        for (place, edge) in self.first_edges.iter().enumerate() {
            writeln!(formatter, "{:14}{edge}", if place == 0 { "First edges:" } else { "" })?;
        }
        Ok(())
    }
}

/// Texts are in quotes, which shows where each name begins and ends.
impl fmt::Display for NamedEdge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |name: &Value| match name.as_str() {
            Some(text) if text.chars().count() > SHOWN.1 => {
                format!("{:?}...", String::from_iter(text.chars().take(SHOWN.1)))
            }
            Some(text) => format!("{text:?}"),
            None => name.to_string(),
        };
        let set = |names: &[Value]| {
            let more = (names.len() > SHOWN.0)
                .then(|| format!("and {} more", count(names.len() - SHOWN.0)));
            format!(
                "{{{}}}",
                Vec::from_iter(names.iter().take(SHOWN.0).map(name).chain(more)).join(", ")
            )
        };
        match &self.sides {
            Sides::Undirected { vertices } => formatter.write_str(&set(vertices))?,
            Sides::Directed { tail, head } => write!(formatter, "{} -> {}", set(tail), set(head))?,
        }
        if self.weight == 1.0 { Ok(()) } else { write!(formatter, " with weight {}", self.weight) }
    }
}
