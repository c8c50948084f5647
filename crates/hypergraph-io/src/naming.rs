//! What data frames do to names: they pad short rows, and write the integer 3 as `3.0`.

use crate::Name;

/// Floats hold every integer below this.
pub(crate) const EXACT_FLOATS: f64 = (1_u64 << 53) as f64;
/// What pandas, R, spreadsheets and databases write for an empty cell.
const MISSING_WORDS: [&str; 11] =
    ["nan", "NaN", "NA", "<NA>", "N/A", "#N/A", "None", "null", "NULL", "NaT", r"\N"];

#[derive(Clone, Default)]
pub(crate) struct Naming {
    /// Words that stand for no vertex.
    pub(crate) missing: Vec<String>,
    /// Whether `3.0` is 3.
    pub(crate) has_whole_floats: bool,
}

impl Naming {
    #[inline(always)]
    pub(crate) fn apply<'a>(&self, name: Name<'a>) -> Option<Name<'a>> {
        let name = match name {
            Name::Text(text) if self.has_whole_floats => {
                whole_float(text).map_or(name, Name::Integer)
            }
            _ => name,
        };
        (!self.missing.iter().any(|word| Name::parse(word) == name.untyped())).then_some(name)
    }
}

pub(crate) fn is_missing_word(text: &str) -> bool {
    MISSING_WORDS.contains(&text)
}

pub(crate) fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && number.abs() < EXACT_FLOATS).then_some(number as i64)
}

/// The integer that `3.0` or `1e+05` stands for. `1.000` may be a thousand, and is none.
pub(crate) fn whole_float(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_float = match digits.as_bytes() {
        [b'0', b'0'..=b'9', ..] | [.., b'.', _, _, _] => false,
        [b'0'..=b'9', .., b'0'..=b'9'] => digits.contains('.') || digits.contains("e+"),
        _ => false,
    };
    whole(text.parse().ok().filter(|_| is_float)?)
}
