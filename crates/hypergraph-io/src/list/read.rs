use hypergraph_core::Kind;
use rayon::prelude::*;

use super::{ISOLATED, Separator, Token, Tokens, without_padding};
use crate::blocks::{Block, Blocks, is_comment};
use crate::job::Job;
use crate::outlet::NamedEdges;
use crate::{Document, Error, Result, Warning};

/// The edges of some lines.
#[derive(Default)]
struct Parsed {
    named: NamedEdges,
    /// The first comment that could be an edge whose first name is a hashtag.
    doubtful_comment: Option<u64>,
}

pub(crate) fn read(mut blocks: Blocks<'_>, kind: Kind, job: Job<'_, '_>) -> Result<Document> {
    let Job { path, options, mut outlet, warnings } = job;
    let mut all = Parsed::default();
    let mut separator = Separator::Blank;
    while let Some(block) = blocks.next_block()? {
        if block.content().next().is_some() {
            separator = Separator::detect(&block, path);
            blocks.put_back(block);
            break;
        }
        all.append(parse_block(&block, kind, separator)?)?;
        all.named.drain(outlet.as_deref_mut(), kind, options)?;
    }
    while let Some(batch) = blocks.next_batch()? {
        let parts: Vec<_> =
            batch.par_iter().map(|block| parse_block(block, kind, separator)).collect();
        parts.into_iter().try_for_each(|part| all.append(part?))?;
        all.named.drain(outlet.as_deref_mut(), kind, options)?;
    }

    if let Some(line) = all.doubtful_comment {
        let advice = "if it is an edge, put its first name in quotes";
        warnings.push(Warning::new(format!("line {line} was skipped as a comment; {advice}")));
    }
    all.named.finish(outlet, kind, options)
}

fn parse_block(block: &Block, kind: Kind, separator: Separator) -> Result<Parsed> {
    let mut parsed = Parsed::default();
    let mut tokens = Tokens::new(separator);
    for (number, line) in block.lines() {
        let at_line = |cause| Error::at(number, cause);
        if !is_comment(line) {
            tokens.start(without_padding(line));
            parsed.push_edge(&mut tokens, kind).map_err(at_line)?;
        } else if let Some(names) = line.strip_prefix(ISOLATED) {
            parsed.push_isolated(names).map_err(at_line)?;
        } else if matches!(line, [b'#', next, ..] if next.is_ascii_alphanumeric()) {
            parsed.doubtful_comment.get_or_insert(number);
        }
    }
    // An empty head is allowed, but not where the file breaks off.
    let mut unfinished = block.content().filter(|(_, line)| line.ends_with(b"->"));
    if !block.text().ends_with(b"\n") && unfinished.any(|(line, _)| line == block.last_line()) {
        return Err(Error::at(block.last_line(), "the file ends at `->`; is it truncated?"));
    }
    Ok(parsed)
}

impl Parsed {
    fn push_edge(&mut self, tokens: &mut Tokens<'_>, kind: Kind) -> Result<(), String> {
        let first_pin = self.named.edges.pins.len();
        let (mut weight, mut has_arrow) = (None, false);
        while let Some(token) = tokens.next_token()? {
            match token {
                Token::Name(name) => self.named.edges.pins.push(self.named.keys.key(name)),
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
        self.doubtful_comment = self.doubtful_comment.or(other.doubtful_comment);
        Ok(())
    }
}
