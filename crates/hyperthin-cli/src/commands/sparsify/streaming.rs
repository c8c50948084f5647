//! `sparsify --memory`: the input goes by in blocks, once from a pipe and twice from a file.

use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::{Context, Result, anyhow, ensure};
use hyperthin::Hypergraph;
use hyperthin::io::{self, BlockReader, Vertices};
use hyperthin::stream::{Recheck, Stream};

use super::{Arguments, Report, Watch};
use crate::console::Console;
use crate::files::Input;
use crate::report::{Accuracy, Outlook, hyperedges};

/// The input, and what its first reading found.
struct Reading<'a> {
    input: &'a Input,
    console: &'a Console,
    vertices: Vertices,
    digest: u64,
    edges: usize,
    pins: usize,
    passes: usize,
}

impl Arguments {
    pub(super) fn stream(&self, memory: u64, watch: Watch<'_>) -> Result<Report> {
        let console = watch.console;
        ensure!(
            self.objective.splitting_name().is_none(),
            "--splitting needs the whole input at once; leave out --splitting or --memory"
        );
        let options = self.options(self.target(), watch)?;
        console.stage("reading");
        let reader = self.input.open_blocks()?;
        console.note_reading(&self.input.label(), reader.reading());
        let format = self.output.format(reader.kind(), reader.format())?;
        let mut stream = Stream::new(reader.kind(), memory, &options)?;
        let mut reading = Reading::first(&self.input, reader, &mut stream, console)?;

        let can_reread = self.input.is_regular_file();
        let summary = if can_reread {
            stream.finish_rereading(&options, |recheck| reading.again(recheck))?
        } else {
            stream.finish(&self.options(self.target_with_room(format, 0.0), watch)?)?
        };

        let read = can_reread.then_some(|recheck: &mut Recheck<'_>| reading.again(recheck));
        let rounded =
            summary.check_rounding(read, format, &options).context(self.output.label())?;
        let document = reading.vertices.document(summary.graph(), summary.indices())?;
        let forecast = summary.forecast().map(Outlook::from);
        let summary = self.write(&document, rounded, console)?;
        Ok(Report {
            vertices: reading.vertices.count(),
            input_edges: reading.edges,
            output_edges: summary.graph().edge_count(),
            input_pins: reading.pins,
            output_pins: summary.graph().pin_count(),
            forecast,
            memory: Some(memory),
            passes: Some(reading.passes),
            ..self.plain_report(Accuracy::streamed(&summary), format)
        })
    }
}

impl<'a> Reading<'a> {
    fn first(
        input: &'a Input,
        reader: BlockReader<'_>,
        stream: &mut Stream,
        console: &'a Console,
    ) -> Result<Self> {
        let (mut digest, mut edges, mut pins) = (DefaultHasher::new(), 0, 0);
        let vertices = reader.for_each(|block| -> Result<()> {
            (edges, pins) = (edges + block.edge_count(), pins + block.pin_count());
            console.stage(&format!("reading and sampling: {}", hyperedges(edges)));
            add_to_digest(&mut digest, block);
            Ok(stream.push(block)?)
        })?;
        console.warn_of(&input.label(), vertices.warnings());
        Ok(Self { input, console, vertices, digest: digest.finish(), edges, pins, passes: 1 })
    }

    fn again(&mut self, recheck: &mut Recheck<'_>) -> Result<()> {
        self.passes += 1;
        let (mut digest, mut edges) = (DefaultHasher::new(), 0);
        let vertices = self.input.open_blocks().and_then(|reader| {
            reader.for_each(|block| {
                edges += block.edge_count();
                self.console.show("measuring the error on the input", edges, self.edges);
                add_to_digest(&mut digest, block);
                Ok(recheck.push(block)?)
            })
        });
        let changed = || {
            anyhow!(
                "{} changed between two readings; run again on a copy that stays still",
                self.input.label()
            )
        };
        // What was valid once can only have changed, unless the system failed to read it.
        let vertices = vertices.map_err(|error| {
            let is_system = error.downcast_ref().and_then(io::Error::io_kind).is_some();
            if is_system { error } else { changed() }
        })?;
        ensure!(digest.finish() == self.digest && vertices == self.vertices, changed());
        Ok(())
    }
}

fn add_to_digest(digest: &mut DefaultHasher, block: &Hypergraph) {
    for edge in block.edges() {
        (edge.pins(), edge.tail().len(), edge.weight().to_bits()).hash(digest);
    }
}
