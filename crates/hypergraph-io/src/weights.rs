//! Reads the weights of one file, and notices if `1.200` may be twelve hundred.

use crate::advice::Advice;
use crate::text::{excerpt, may_group_thousands, parse_weight, parse_weight_in};
use crate::{Result, Warning};

#[derive(Clone, Default)]
pub(crate) struct Weights {
    /// The decimal mark, if it was stated.
    mark: Option<u8>,
    separator: u8,
    /// The line that is being read.
    pub(crate) line: u64,
    /// The first weight such as `1.200`, with its line.
    doubtful: Option<(u64, String)>,
    has_decimal_comma: bool,
    has_decimal_point: bool,
}

impl Weights {
    pub(crate) fn new(mark: Option<u8>, separator: u8) -> Self {
        Self { mark, separator, ..Self::default() }
    }

    pub(crate) fn parse(&mut self, text: &[u8]) -> Result<f64, String> {
        if let Some(mark) = self.mark {
            return parse_with_mark(text, mark);
        }
        if !self.has_decimal_point {
            self.note_marks(text);
        }
        parse_weight_in(text, self.separator).map_err(|cause| {
            if may_group_thousands(text, b',') { either_mark(cause).to_string() } else { cause }
        })
    }

    fn note_marks(&mut self, text: &[u8]) {
        match text.iter().rfind(|byte| matches!(byte, b'.' | b',')) {
            Some(b',') => self.has_decimal_comma = true,
            Some(_) if may_group_thousands(text, b'.') => {
                self.doubtful.get_or_insert_with(|| (self.line, excerpt(text)));
            }
            Some(_) => self.has_decimal_point = true,
            None => {}
        }
    }

    /// Adds what was seen further down the file.
    pub(crate) fn absorb(&mut self, later: Self) {
        self.doubtful = self.doubtful.take().or(later.doubtful);
        self.has_decimal_comma |= later.has_decimal_comma;
        self.has_decimal_point |= later.has_decimal_point;
    }

    pub(crate) fn finish(self, warnings: &mut Vec<Warning>) -> Result<()> {
        let Some((line, weight)) = self.doubtful.filter(|_| !self.has_decimal_point) else {
            return Ok(());
        };
        if self.has_decimal_comma {
            let cause = format!("the weight {weight} is ambiguous, as others have a decimal comma");
            return Err(either_mark(cause).refusal(line));
        }
        if self.separator == b';' {
            let finding = format!("line {line}: the point in {weight} was read as a decimal point");
            warnings.push(either_mark(finding).warning());
        }
        Ok(())
    }
}

fn either_mark(finding: String) -> Advice {
    Advice::new(finding)
        .reading("decimal commas, with points between thousands", "--decimal comma")
        .reading("decimal points, with commas between thousands", "--decimal point")
}

fn parse_with_mark(text: &[u8], mark: u8) -> Result<f64, String> {
    let (whole, fraction) = text.split_at(memchr::memchr(mark, text).unwrap_or(text.len()));
    let groups = Vec::from_iter(whole.split(|byte| matches!(byte, b'.' | b',')));
    if groups[1..].iter().any(|group| group.len() != 3) || fraction.iter().skip(1).any(is_mark) {
        let (shown, mark) = (excerpt(text), char::from(mark));
        return Err(format!("invalid weight {shown}: the decimal mark is to be `{mark}`"));
    }
    let fraction = fraction.iter().map(|&byte| if byte == mark { b'.' } else { byte });
    parse_weight(&Vec::from_iter(groups.concat().into_iter().chain(fraction)))
}

fn is_mark(byte: &u8) -> bool {
    matches!(byte, b'.' | b',')
}
