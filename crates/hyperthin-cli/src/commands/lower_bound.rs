use std::fmt;
use std::process::ExitCode;

use anyhow::{Result, bail};
use hyperthin::lower_bounds::directed::HiddenTails;
use hyperthin::lower_bounds::hadamard::Hadamard;
use hyperthin::lower_bounds::ruzsa_szemeredi::{self, NoisyCuts};
use hyperthin::{
    CutFunction, Epsilon, Hypergraph, Method, Objective, Options, Seed, Sparsifiable, Target,
};
use serde::Serialize;

use crate::console::Console;
use crate::flags::{SeedFlag, methods_where};
use crate::report::{Accuracy, count, hyperedges, vertices};

#[derive(clap::Args)]
pub struct Arguments {
    /// The construction that hides the bits
    #[arg(value_name = "NAME")]
    family: Family,

    /// The number of matchings for ruzsa-szemeredi [default: 122], of vertices for hadamard
    /// [default: 240], or of vertices in each of the three parts for directed [default: 12]
    #[arg(long, value_name = "N")]
    size: Option<usize>,

    /// The splitting function of hadamard [default: additive:3]
    #[arg(long, value_name = "NAME")]
    splitting: Option<String>,

    /// The cut error allowed to the sparsifier; the directed instance is built for it
    #[arg(long, value_name = "E", default_value = "0.125", allow_negative_numbers = true)]
    epsilon: Epsilon,

    /// How to choose the hyperedges
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = methods_where(fits_an_instance))]
    method: Method,

    /// Decode from the instance itself
    #[arg(long, conflicts_with = "method")]
    no_sparsify: bool,

    /// Give each cut that the decoder sees a random relative error of up to this much
    #[arg(long, value_name = "X", default_value_t = 0.0, allow_negative_numbers = true)]
    noise: f64,

    #[command(flatten)]
    seed: SeedFlag,
}

#[derive(Clone, Copy, clap::ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Family {
    /// A bit on each edge of a union of induced matchings
    RuzsaSzemeredi,
    /// Bits in hyperedges that code words single out, under a splitting function
    Hadamard,
    /// Bits in the tails of hyperarcs that no sparsifier can drop
    Directed,
}

#[derive(Serialize)]
struct Report {
    family: Family,
    vertices: usize,
    input_edges: usize,
    output_edges: usize,
    hidden_bits: usize,
    recovered_bits: usize,
    noise: f64,
    seed: Seed,
    #[serde(flatten)]
    sparsified: Option<Sparsified>,
}

#[derive(Serialize)]
struct Sparsified {
    method: String,
    epsilon: f64,
    #[serde(flatten)]
    accuracy: Accuracy,
}

/// Each instance is directed or has a splitting function.
fn fits_an_instance(method: Method) -> bool {
    method.fits(hyperthin::Kind::Directed) || method.fits_submodular()
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        if self.splitting.is_some() && !matches!(self.family, Family::Hadamard) {
            bail!("--splitting applies to hadamard only");
        }
        // Refuses bad noise before the long steps.
        self.noisy(&Hypergraph::undirected(0))?;
        console.stage("building");
        let secret = self.seed.get().derive(0);
        let report = match self.family {
            Family::RuzsaSzemeredi => {
                let graph = ruzsa_szemeredi::Graph::new(self.size.unwrap_or(122))?;
                let bits = graph.random_bits(secret);
                self.recover(&graph.encode(&bits)?, &bits, |cuts| graph.decode(cuts), console)?
            }
            Family::Hadamard => {
                let splitting = self.splitting.as_deref().unwrap_or("additive:3").parse()?;
                let family = Hadamard::new(self.size.unwrap_or(240), &splitting)?;
                let bits = family.random_bits(secret);
                self.recover(&family.encode(&bits)?, &bits, |cuts| family.decode(cuts), console)?
            }
            Family::Directed => {
                let tails = HiddenTails::new(self.size.unwrap_or(12), self.epsilon)?;
                let bits = tails.random_bits(secret);
                self.recover(&tails.encode(&bits)?, &bits, |cuts| tails.decode(cuts), console)?
            }
        };
        console.report(&report, false)?;
        Ok(ExitCode::SUCCESS)
    }

    fn noisy<'a, F: CutFunction>(&self, exact: &'a F) -> hyperthin::Result<NoisyCuts<'a, F>> {
        NoisyCuts::new(exact, self.noise, self.seed.get().derive(1))
    }

    /// Sparsifies the instance, and shows the decoder the cuts of the result.
    fn recover(
        &self,
        instance: &(impl Sparsifiable + CutFunction),
        hidden: &[bool],
        decode: impl FnOnce(&dyn CutFunction) -> hyperthin::Result<Vec<bool>>,
        console: &Console,
    ) -> Result<Report> {
        let (mut kept, mut sparsified) = (None, None);
        if !self.no_sparsify {
            console.stage("sparsifying");
            let options = Options::new(Target::Epsilon(self.epsilon))
                .objective(Objective::Cut)
                .method(self.method)
                .seed(self.seed.get())
                .observer(console);
            let result = hyperthin::sparsify(instance, &options)?;
            kept = Some(instance.selected(result.selection())?);
            sparsified = Some(Sparsified {
                method: self.method.to_string(),
                epsilon: self.epsilon.get(),
                accuracy: Accuracy::new(Objective::Cut, result.evidence(), result.distortion()),
            });
        }
        let oracle = kept.as_ref().unwrap_or(instance);
        console.stage("decoding");
        let decoded = decode(&self.noisy(oracle)?)?;
        Ok(Report {
            family: self.family,
            vertices: instance.vertex_count(),
            input_edges: instance.support().edge_count(),
            output_edges: oracle.support().edge_count(),
            hidden_bits: hidden.len(),
            recovered_bits: hidden.iter().zip(&decoded).filter(|(bit, read)| bit == read).count(),
            noise: self.noise,
            seed: self.seed.get(),
            sparsified,
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hidden, recovered) = (count(self.hidden_bits), count(self.recovered_bits));
        let (edges, vertices) = (hyperedges(self.input_edges), vertices(self.vertices));
        writeln!(formatter, "Hid {hidden} bits in {edges} on {vertices}.")?;
        if let Some(Sparsified { epsilon, accuracy, .. }) = &self.sparsified {
            let kept = hyperedges(self.output_edges);
            write!(formatter, "Sparsifying to epsilon {epsilon} kept {kept}.\n{accuracy}")?;
        }
        let share = 100.0 * self.recovered_bits as f64 / self.hidden_bits as f64;
        writeln!(
            formatter,
            "Recovered {recovered} bits from cuts ({share:.1}%; guessing gets 50%)."
        )
    }
}
