//! The flags that several commands share, other than those that name files.

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hyperthin::io::Names;
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{
    Constants, Epsilon, Hypergraph, Method, Objective, Options, Seed, Size, Target, Vertex,
};

use crate::console::Console;

#[derive(Args)]
pub struct SeedFlag {
    /// The source of all randomness: the same input, flags and seed give the same output
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

impl SeedFlag {
    pub fn get(&self) -> Seed {
        Seed::new(self.seed)
    }
}

#[derive(Args)]
pub struct TargetFlags {
    /// Keep as few hyperedges as give at most this relative error, between 0 and 1
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<Epsilon>,

    /// Keep at most this many hyperedges (5000), or this share of them (10%)
    #[arg(long, value_name = "N|P%", conflicts_with = "epsilon", allow_negative_numbers = true)]
    size: Option<Size>,

    /// Keep at most this many pins (50000), or this share of them (10%); a pin is one vertex in one
    /// hyperedge
    #[arg(long, value_name = "N|P%", conflicts_with_all = ["epsilon", "size"])]
    #[arg(allow_negative_numbers = true, value_parser = |text: &str| Size::parse(text, "pins", "pins"))]
    pins: Option<Size>,

    /// Do not measure the sparsifier's error; with --size or --pins this is much faster
    #[arg(long)]
    pub no_verify: bool,
}

impl TargetFlags {
    pub fn get(&self) -> Option<Target> {
        self.size
            .map(Target::Size)
            .or(self.pins.map(Target::Pins))
            .or(self.epsilon.map(Target::Epsilon))
    }

    /// Those of the default method, if there is a target.
    pub fn options<'a>(&self, seed: &SeedFlag, console: &'a Console) -> Option<Options<'a>> {
        Some(Options::new(self.get()?).seed(seed.get()).verify(!self.no_verify).observer(console))
    }
}

#[derive(Args)]
pub struct LabelColumns {
    /// The column of the labels' file with the vertices, by heading or by number from 1
    #[arg(long, value_name = "COLUMN")]
    label_vertex_column: Option<String>,

    /// The column of that file with the labels, or last
    #[arg(long, value_name = "COLUMN")]
    label_column: Option<String>,
}

impl LabelColumns {
    pub fn get(&self) -> [Option<&str>; 2] {
        [self.label_vertex_column.as_deref(), self.label_column.as_deref()]
    }
}

#[derive(Args)]
pub struct Terminals {
    /// The name of the source vertex
    #[arg(value_name = "S", allow_negative_numbers = true)]
    pub source: String,

    /// The name of the target vertex
    #[arg(value_name = "T", allow_negative_numbers = true)]
    target: String,
}

impl Terminals {
    /// The source and the target among the `names` of the file `input`.
    pub fn find(&self, names: &Names, input: &str) -> Result<(Vertex, Vertex)> {
        let find = |name: &str| {
            let within = if names.is_of_component() { "the largest component of " } else { "" };
            names
                .find(name)
                .with_context(|| format!("{within}{input} has no vertex named `{name}`"))
        };
        Ok((find(&self.source)? as Vertex, find(&self.target)? as Vertex))
    }
}

#[derive(Args)]
pub struct ObjectiveFlags {
    /// What counts: spectral (the energy of every vector, cuts included), cut (cuts only) or linear (the
    /// linear Laplacian and the degrees, always certified) [default: spectral, or cut with --splitting]
    #[arg(long, value_name = "NAME", value_parser = objectives(), hide_possible_values = true)]
    objective: Option<Objective>,

    /// What a split hyperedge costs, in place of its whole weight: small-side, capped:K,
    /// additive:K, product, power:A, log or coverage
    #[arg(long, value_name = "NAME")]
    splitting: Option<Splitting>,
}

impl ObjectiveFlags {
    pub fn get(&self) -> Result<Objective> {
        if self.splitting.is_none() {
            return Ok(self.objective.unwrap_or_default());
        }
        ensure!(
            self.objective.is_none_or(|objective| objective == Objective::Cut),
            "a splitting function defines only cuts; leave out --objective"
        );
        Ok(Objective::Cut)
    }

    pub fn splitting_name(&self) -> Option<String> {
        self.splitting.as_ref().map(Splitting::to_string)
    }

    /// The hypergraph with the splitting function on every edge, if one was given.
    pub fn apply(&self, graph: &Hypergraph) -> Result<Option<SubmodularHypergraph>> {
        let apply = |splitting| SubmodularHypergraph::uniform(graph.clone(), splitting);
        Ok(self.splitting.as_ref().map(apply).transpose()?)
    }
}

/// Clap must know the values of a flag, for a shell to complete them.
pub fn objectives() -> impl TypedValueParser<Value = Objective> {
    PossibleValuesParser::new(["spectral", "cut", "linear"])
        .try_map(|name| name.parse::<Objective>())
}

pub fn constants() -> impl TypedValueParser<Value = Constants> {
    PossibleValuesParser::new(["measured", "paper"]).try_map(|name| name.parse::<Constants>())
}

pub fn methods() -> impl TypedValueParser<Value = Method> {
    methods_where(|_| true)
}

/// The help lists only some methods. The others are parsed too, so that their refusal can give its
/// cause.
pub fn methods_where(is_listed: fn(Method) -> bool) -> impl TypedValueParser<Value = Method> {
    let names = Method::ALL.iter().map(|&one| PossibleValue::new(one.name()).hide(!is_listed(one)));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Method>())
}
