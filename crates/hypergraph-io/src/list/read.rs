use hypergraph_core::Kind;
use rayon::prelude::*;

use super::{Dialect, ISOLATED, Separator, Token, Tokens, without_padding};
use crate::advice::Advice;
use crate::blocks::{Block, Blocks, is_comment, is_doubtful_comment};
use crate::job::Job;
use crate::naming::Naming;
use crate::outlet::NamedEdges;
use crate::weights::Weights;
use crate::{Document, Error, Name, Result};

/// The edges of some lines.
#[derive(Default)]
struct Parsed {
    named: NamedEdges,
    weights: Weights,
    /// The first comment that could be an edge whose first name is a hashtag.
    doubtful_comment: Option<u64>,
    doubtful_count: usize,
    /// The first line where a comment could be a part of a cell.
    cut_short: Option<u64>,
}

pub(crate) fn read(
    mut blocks: Blocks<'_>,
    kind: Kind,
    dialect: &Dialect,
    job: Job<'_, '_>,
) -> Result<Document> {
    let Job { options, mut outlet, warnings, .. } = job;
    let weights = Weights::new(options.decimal_mark, dialect.separator.byte());
    let mut all = Parsed { weights: weights.clone(), ..Parsed::default() };
    while let Some(batch) = blocks.next_batch()? {
        let parse = |block| parse_block(block, kind, dialect, weights.clone());
        let parts: Vec<_> = batch.par_iter().map(parse).collect();
        parts.into_iter().try_for_each(|part| all.append(part?))?;
        all.named.drain(outlet.as_deref_mut(), kind, options)?;
    }

    let skipped = all.doubtful_comment.map(|line| match all.doubtful_count - 1 {
        0 => format!("line {line} was skipped as a comment"),
        more => format!("line {line} was skipped as a comment, and {more} more like it"),
    });
    let cut = all.cut_short.map(|line| format!("line {line} was read only up to its ` # `"));
    for finding in skipped.into_iter().chain(cut) {
        warnings.push(Advice::new(finding).reading("names with `#`", "--no-comments").warning());
    }
    all.weights.finish(warnings)?;
    all.named.finish(outlet, kind, options)
}

fn parse_block(block: &Block, kind: Kind, dialect: &Dialect, weights: Weights) -> Result<Parsed> {
    let rewritten = dialect.rewrite(block);
    let (block, reversible) = rewritten.as_ref().map_or((block, &[][..]), |new| (&new.0, &new.1));
    let (mut parsed, mut tokens) = (Parsed::default(), Tokens::new(dialect.separator));
    parsed.named.edges.reserve_for(block);
    (tokens.has_comments, tokens.weights) = (dialect.has_comments, weights);
    for (number, line) in block.lines() {
        let at_line = |cause| Error::at(number, cause);
        if !is_comment(line) || !dialect.has_comments {
            tokens.start(without_padding(line));
            tokens.weights.line = number;
            parsed.push_edge(&mut tokens, kind, &dialect.naming).map_err(at_line)?;
            if kind == Kind::Directed && reversible.binary_search(&number).is_ok() {
                parsed.named.edges.mirror_last_arc();
            }
            if tokens.was_cut_short && dialect.separator != Separator::Blank {
                parsed.cut_short.get_or_insert(number);
            }
        } else if let Some(names) = line.strip_prefix(ISOLATED) {
            parsed.push_isolated(names).map_err(at_line)?;
        } else if is_doubtful_comment(line) {
            parsed.doubtful_count += 1;
            parsed.doubtful_comment.get_or_insert(number);
        }
    }
    parsed.weights = tokens.weights;
    // An empty head is allowed, but not where the file breaks off.
    let mut unfinished = block.content().filter(|(_, line)| line.ends_with(b"->"));
    if !block.text().ends_with(b"\n") && unfinished.any(|(line, _)| line == block.last_line()) {
        return Err(Error::at(block.last_line(), "the file ends at `->`; is it truncated?"));
    }
    Ok(parsed)
}

impl Parsed {
    fn push_edge(
        &mut self,
        tokens: &mut Tokens<'_>,
        kind: Kind,
        naming: &Naming,
    ) -> Result<(), String> {
        let first_pin = self.named.edges.pins.len();
        if naming.missing.is_empty() {
            let NamedEdges { edges, keys, .. } = &mut self.named;
            tokens.take_integers(|number| edges.pins.push(keys.key(Name::Integer(number))));
        }
        let (mut weight, mut has_arrow) = (None, false);
        while let Some(token) = tokens.next_token()? {
            match token {
                Token::Name(name) => {
                    if let Some(name) = naming.apply(name) {
                        self.named.edges.pins.push(self.named.keys.key(name));
                    }
                }
                Token::Weight(value) => weight = Some(value),
                Token::Arrow if kind == Kind::Undirected => {
                    return Err("a list has no `->`; use the arcs format, or quote the name".into());
                }
                Token::Arrow if has_arrow => return Err("it has more than one `->`".into()),
                Token::Arrow => {
                    has_arrow = true;
                    self.named.edges.end_side();
                }
            }
        }
        let is_blank_row =
            self.named.edges.pins.len() == first_pin && weight.is_none() && !has_arrow;
        if is_blank_row {
            return Ok(());
        }
        if kind == Kind::Directed && !has_arrow {
            return Err("it has no `->` between tail and head; is the file truncated?".into());
        }
        self.named.edges.end_side();
        self.named.edges.weights.push(weight.unwrap_or(1.0));
        Ok(())
    }

    fn push_isolated(&mut self, names: &[u8]) -> Result<(), String> {
        let mut tokens = Tokens::new(Separator::Blank);
        tokens.start(without_padding(names));
        while let Some(token) = tokens.next_token()? {
            let Token::Name(name) = token else {
                return Err("only names may follow `# isolated:`".into());
            };
            self.named.isolated.push(self.named.keys.key(name));
        }
        Ok(())
    }

    fn append(&mut self, mut other: Self) -> Result<()> {
        self.named
            .keys
            .adopt(&other.named.keys, [&mut other.named.edges.pins, &mut other.named.isolated])?;
        self.named.edges.append(&other.named.edges);
        self.named.isolated.append(&mut other.named.isolated);
        self.doubtful_count += other.doubtful_count;
        self.doubtful_comment = self.doubtful_comment.or(other.doubtful_comment);
        self.cut_short = self.cut_short.or(other.cut_short);
        self.weights.absorb(other.weights);
        Ok(())
    }
}
