//! How a list or arcs is written: its titles, arrows, sums and padding.

use super::column::Holds;
use super::grid::{Grid, Header};
use super::header::Shape;
use super::sample::{Sample, is_common};
use super::second_reading;
use super::separator::{self, Stated};
use crate::advice::Advice;
use crate::list::{Dialect, Separator, find_arrow, has_arrow, names_length, terms};
use crate::naming::{Naming, is_missing_word, whole_float};
use crate::plan::{Layout, Plan};
use crate::{Format, Result, Warning};

/// Whether the first edge has `->`, or nearly all have another arrow.
pub(super) fn has_arrows(sample: &Sample<'_>, shape: &Shape) -> bool {
    let first = sample.lines().find(|&(number, _)| number > shape.last_title());
    first.or(sample.lines().next()).is_some_and(|(_, line)| has_arrow(line))
        || (!sample.is_literal
            && sample.mostly(0.9, |line| find_arrow(&String::from_utf8_lossy(line)).is_some()))
}

pub(super) fn plan(
    sample: &Sample<'_>,
    shape: &Shape,
    grid: Option<&Grid>,
    format: Format,
    mut warnings: Vec<Warning>,
) -> Result<Plan> {
    let options = sample.options;
    let header = grid.filter(|grid| grid.header != Header::Absent).map(|grid| grid.line);
    let after = match sample.has_header {
        Some(false) => 0,
        Some(true) => header.or(sample.lines().next().map(|line| line.0)).unwrap_or(0),
        None => header.unwrap_or(0).max(shape.last_header()),
    };
    if after > 0 && sample.has_header.is_none() {
        let advice =
            Advice::new(format!("the text up to line {after} was skipped as a title or header"));
        warnings.push(
            advice.reading("a hyperedge", format!("--format {format} --no-header")).warning(),
        );
    }

    let mut dialect = Dialect::plain(Separator::Blank);
    dialect.has_comments = options.has_comments;
    dialect.ends_in_weights = sample.ends_in_weights();
    dialect.has_wide_blanks = sample.separator == Some(Stated::Whitespace);
    if format == Format::Arcs && !sample.is_literal {
        find_reactions(sample, after, &mut dialect, &mut warnings);
    }
    if !dialect.has_sums {
        dialect.separator = separator::choose(sample, &mut warnings);
    }
    let is_explicit = sample.is_literal || (format == Format::List && sample.starts_marked());
    let names = if sample.is_literal { Vec::new() } else { sample.names(dialect.separator, after) };
    dialect.naming.missing = options.missing.clone();
    if !is_explicit && format == Format::List {
        if options.missing.is_empty() {
            dialect.naming.missing = padding(&names, false);
        }
        let is_integer =
            |name: &String| matches!(Holds::of(name), Holds::Integers | Holds::Nothing);
        dialect.naming.has_whole_floats = names.iter().flatten().all(is_integer);
        if options.format.is_none() && !dialect.ends_in_weights {
            second_reading::check(sample, grid, &names, after, dialect.separator, &mut warnings)?;
        }
    }

    let mut reading = match (format, dialect.has_sums) {
        (Format::Arcs, true) => "one reaction a line, split at ` + `".to_owned(),
        (Format::Arcs, _) => {
            format!("one arc a line, split at {}", separator::plural(dialect.separator.byte()))
        }
        _ => format!(
            "one hyperedge a line, split at {}",
            separator::plural(dialect.separator.byte())
        ),
    };
    if dialect.ends_in_weights {
        reading += ", each with its weight at the end";
    }
    if after > 0 {
        reading += &format!(", below line {after}");
    }
    describe_naming(&dialect.naming, names.iter().flatten(), &mut reading);
    Ok(Plan { format, layout: Layout::Lines { after, dialect }, reading, warnings, is_explicit })
}

/// Looks for other arrows than `->`, and for a `+` that only ever stands between names.
fn find_reactions(
    sample: &Sample<'_>,
    after: u64,
    dialect: &mut Dialect,
    warnings: &mut Vec<Warning>,
) {
    let mut sides = Vec::new();
    for (_, line) in sample.lines().filter(|&(number, _)| number > after) {
        let line = String::from_utf8_lossy(&line[..names_length(line)]);
        let Some((arrow, _)) = find_arrow(&line) else { continue };
        dialect.has_other_arrows |= &line[arrow.clone()] != "->";
        sides.extend([&line[..arrow.start], &line[arrow.end..]].map(|side| side.trim().to_owned()));
    }
    let has_plus = |side: &String| side.split_whitespace().any(|word| word == "+");
    let is_stray = |side: &String| {
        let words = Vec::from_iter(side.split_whitespace());
        has_plus(side) && words.split(|word| *word == "+").any(<[_]>::is_empty)
    };
    let long_sides =
        sides.iter().filter(|side| has_plus(side) || terms(side).concat().contains(' '));
    dialect.has_sums = match sample.separator {
        Some(stated) => stated == Stated::Plus,
        None => is_common(long_sides.map(has_plus), 0.5) && !sides.iter().any(is_stray),
    };
    let is_doubtful = |term: &String| term.contains([' ', '\t', ';']);
    if dialect.has_sums
        && sample.separator.is_none()
        && let Some(term) = sides.iter().flat_map(|side| terms(side)).find(is_doubtful)
    {
        let finding = format!("{} was read as one name", crate::text::excerpt(term.as_bytes()));
        let advice = Advice::new(finding).reading("names between ` + `", "--separator plus");
        warnings.push(
            advice.reading("names between blanks", "--separator blank --missing +").warning(),
        );
    }
}

/// The words such as `nan` that only fill up the ends of rows. Where they could be names too, that
/// needs a row with two of them, or else a header that says that the columns are places.
pub(super) fn padding(rows: &[Vec<String>], has_places: bool) -> Vec<String> {
    let split =
        |row: &Vec<String>| row.iter().position(|name| is_missing_word(name)).unwrap_or(row.len());
    let ends = Vec::from_iter(rows.iter().map(|row| &row[split(row)..]));
    let is_trailing = ends.iter().copied().flatten().all(|name| is_missing_word(name));
    let is_numeric = || rows.iter().flatten().all(|name| Holds::of(name) != Holds::Text);
    if !is_trailing || !(has_places || ends.iter().any(|end| end.len() > 1) || is_numeric()) {
        return Vec::new();
    }
    std::collections::BTreeSet::from_iter(ends.into_iter().flatten().cloned()).into_iter().collect()
}

/// Adds to a `reading` what becomes of these names.
pub(super) fn describe_naming<'a>(
    naming: &Naming,
    mut names: impl Iterator<Item = &'a String>,
    reading: &mut String,
) {
    for word in &naming.missing {
        *reading += &format!(", `{word}` as no vertex");
    }
    let float = names.find_map(|name| Some((name, whole_float(name)?)));
    if let Some((name, integer)) = float.filter(|_| naming.has_whole_floats) {
        *reading += &format!(", `{name}` as {integer}");
    }
}
