use std::fmt;

use crate::blocks::Block;
use crate::text::{excerpt, parse_count, parse_weight, words};

/// The line `EDGES VERTICES [CODE]`.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub(super) edges: usize,
    pub(super) vertices: usize,
    pub(super) has_edge_weights: bool,
    pub(super) has_vertex_weights: bool,
}

impl Header {
    pub(crate) fn parse(line: &[u8]) -> Result<Self, String> {
        let numbers: Option<Vec<usize>> = words(line).take(4).map(parse_count).collect();
        let (edges, vertices, code) = match numbers.as_deref() {
            Some(&[edges, vertices]) => (edges, vertices, 0),
            Some(&[edges, vertices, code @ (0 | 1 | 10 | 11)]) => (edges, vertices, code),
            Some(&[_, _, code]) => {
                return Err(format!("invalid format code {code}: it must be 0, 1, 10 or 11"));
            }
            _ => {
                let line = excerpt(line);
                return Err(format!("invalid header {line}: it must be `EDGES VERTICES [CODE]`"));
            }
        };
        Ok(Self {
            edges,
            vertices,
            has_edge_weights: code % 10 == 1,
            has_vertex_weights: code >= 10,
        })
    }

    /// The number of lines that must follow.
    pub(crate) fn lines(&self) -> usize {
        self.edges.saturating_add(if self.has_vertex_weights { self.vertices } else { 0 })
    }

    /// Whether the first edges of a block that has this header below `titles` lines obey it.
    pub(crate) fn fits(&self, sample: &Block, titles: usize) -> bool {
        let counts_from = |first: usize| {
            let ids = first..self.vertices + first;
            sample.content().skip(titles + 1).take(self.edges).all(|(_, line)| {
                let mut words = words(line);
                (!self.has_edge_weights || words.next().is_some_and(|w| parse_weight(w).is_ok()))
                    && words.all(|word| parse_count(word).is_some_and(|id| ids.contains(&id)))
            })
        };
        counts_from(1) || counts_from(0)
    }
}

impl fmt::Display for Header {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.edges, self.vertices)?;
        match 10 * u8::from(self.has_vertex_weights) + u8::from(self.has_edge_weights) {
            0 => Ok(()),
            code => write!(formatter, " {code}"),
        }
    }
}
