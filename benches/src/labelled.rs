//! The inputs whose vertices have known classes.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context as _, Result, ensure};
use hyperthin::Hypergraph;
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{self, Names, ReadOptions};

use crate::context::{Context, stem};
use crate::process::{self, Run};
use crate::suites::{coarsening, cost};

pub struct Labelled {
    pub file: PathBuf,
    pub graph: Hypergraph,
    pub names: Names,
    /// The class of each vertex, from 0.
    pub truth: Vec<usize>,
    pub classes: usize,
}

/// The files in `--data` that have their labels beside them, or else planted inputs.
pub fn labelled_sets(context: &Context) -> Result<Vec<Labelled>> {
    let mut sets = Vec::new();
    let folder = context.arguments.data.clone().unwrap_or_default();
    let walmart = cost::converted(context, |name| name == "walmart-trips")?;
    let sparse = coarsening::sparse_files(context, &["cora-authors", "dblp-authors", "mag-10"]);
    for file in context.real_files()?.into_iter().chain(sparse).chain(walmart) {
        let paths = [
            file.with_extension("labels"),
            folder.join(format!("node-labels-{}.txt", stem(&file))),
        ];
        if let Some(labels) = paths.iter().find(|path| path.exists()) {
            let text = std::fs::read_to_string(labels)?;
            let truth: Result<_, _> = text.lines().map(|line| line.trim().parse()).collect();
            sets.push(Labelled::new(file, truth.with_context(|| labels.display().to_string())?)?);
        }
    }
    if sets.is_empty() {
        for (classes, edges) in [(2, 50_000), (8, 2000)] {
            let planted =
                Generator::new(Family::Planted).vertices(800).edges(edges).clusters(classes);
            let truth = planted.labels()?.labels().iter().map(|&class| class as usize).collect();
            let file = context.generated(&format!("planted-{classes}.hgr"), planted)?;
            sets.push(Labelled::new(file, truth)?);
        }
    }
    Ok(sets)
}

impl Labelled {
    fn new(file: PathBuf, mut truth: Vec<usize>) -> Result<Self> {
        let document = io::read(&file, &ReadOptions::new())?.into_document();
        let (graph, names) = (document.graph().clone(), document.vertex_names().clone());
        ensure!(truth.len() == names.len(), "{} needs one class a vertex", file.display());
        let mut classes = truth.clone();
        classes.sort_unstable();
        classes.dedup();
        for class in &mut truth {
            *class = classes.partition_point(|other| other < class);
        }
        Ok(Self { file, graph, names, truth, classes: classes.len() })
    }

    /// Runs a command that writes labels numbered from 1, and numbers them from 0.
    pub fn labels_from(
        &self,
        context: &Context,
        mut command: Command,
    ) -> Result<(Run, Vec<Option<usize>>)> {
        let output = context.scratch("labels.txt");
        let run = process::run(command.arg(&self.file).arg("-o").arg(&output).arg("--json"))?;
        let found = io::read_labels(output, &self.names)?;
        let mut labels = vec![None; self.truth.len()];
        for &(vertex, label) in found.pairs() {
            let name = found.names().get(label).context("a label has no name")?;
            labels[vertex as usize] = name.to_string().parse::<usize>()?.checked_sub(1);
        }
        Ok((run, labels))
    }
}
