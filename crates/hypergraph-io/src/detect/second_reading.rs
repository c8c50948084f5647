//! Signs that what is about to be read as a list has a second reading.

use super::column::{Column, Holds};
use super::grid::{Grid, Header};
use super::sample::{CONVINCING_ROWS, MAX_TITLE_ROWS, Sample, counts, is_common};
use crate::advice::Advice;
use crate::blocks::is_doubtful_comment;
use crate::list::Separator;
use crate::text::{excerpt, words};
use crate::{Result, Warning};

/// A first line is doubted if an edge is less likely than this to share so little with the others.
const UNLIKELY: f64 = 0.05;
/// From this many rows on, a pattern is held to be more than chance explains.
const MANY_ROWS: usize = 20;

/// `names` are those of each line below the line `after`.
pub(super) fn check(
    sample: &Sample<'_>,
    grid: Option<&Grid>,
    names: &[Vec<String>],
    after: u64,
    separator: Separator,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    refuse_comments_alone(sample)?;
    refuse_other_lists(sample, names)?;
    let pairs = grid.filter(|grid| grid.width() == 2 && grid.rows() >= CONVINCING_ROWS);
    if let Some(grid) = pairs.filter(|grid| grid.header != Header::Absent) {
        let finding = "the header is unknown, and two columns may be a graph or an incidence table";
        return Err(two_ways(finding, "--header").refusal(grid.line));
    }
    let row_ids = row_ids(names, separator);
    if pairs.is_some_and(|grid| row_ids.is_none() && has_two_sides(grid)) {
        let finding =
            "each row was read as an edge, but two columns may be a graph or an incidence table";
        warnings.push(two_ways(finding, "--no-header").warning());
    }
    let header =
        if sample.has_header == Some(true) || after > 0 { "--header" } else { "--no-header" };
    warnings.extend(row_ids.map(|finding| {
        let advice = Advice::new(format!("column 1 {finding}, but it was read as vertices"));
        let advice =
            advice.reading("the hyperedges without it", format!("{header} --ignore-column 1"));
        advice.reading("the present reading", "--format list").warning()
    }));
    if grid.is_none_or(|grid| grid.width() == 2) {
        warnings.extend(bare_weights(names).map(Advice::warning));
    }
    if after == 0 && sample.has_header.is_none() {
        warnings.extend(title(sample, names, separator).map(Advice::warning));
    }
    Ok(())
}

/// Without its comments such a file is empty, or has only its header.
fn refuse_comments_alone(sample: &Sample<'_>) -> Result<()> {
    let mut doubtful = sample.block.lines().filter(|(_, line)| is_doubtful_comment(line));
    let is_bare = sample.options.has_comments && sample.lines().nth(1).is_none();
    match doubtful.next() {
        Some((line, _)) if is_bare && 1 + doubtful.count() >= MANY_ROWS => {
            let advice = Advice::new("nearly every line starts with `#`, which marks a comment");
            let advice = advice.reading("names or ids with `#`", "--no-comments");
            Err(advice.reading("comments", "--format list").refusal(line))
        }
        _ => Ok(()),
    }
}

/// Lists of pairs that say what they are, and in which not every word is a vertex.
fn refuse_other_lists(sample: &Sample<'_>, names: &[Vec<String>]) -> Result<()> {
    let (line, first) = sample.block.lines().next().unwrap_or_default();
    let width = names.iter().map(Vec::len).max().unwrap_or(0);
    let advice = match Vec::from_iter(words(first).take(3))[..] {
        [b"%", b"bip", _] => {
            let finding =
                "its header says that it is bipartite, so its two columns number different things";
            incidence_readings(Advice::new(finding), "--no-header")
        }
        [b"%", b"sym" | b"asym", _] if width > 2 => {
            let times = if width > 3 { " --ignore-column 4" } else { "" };
            Advice::new(
                "its header says that it is a graph, so only two of its columns are vertices",
            )
            .reading("weighted edges", format!("--no-header --weight-column 3{times}"))
            .reading("edges of weight 1", format!("--no-header --ignore-column 3{times}"))
        }
        _ if sample.mostly(0.9, |line| {
            line.ends_with(b"}") && memchr::memmem::find(line, b" {").is_some()
        }) =>
        {
            Advice::new(
                "its lines end in attributes, but do not have two names before them; write it with a delimiter that no name holds",
            )
        }
        _ => return Ok(()),
    };
    Err(advice.or_as_it_stands().refusal(line))
}

fn incidence_readings(advice: Advice, header: &str) -> Advice {
    advice
        .reading("an edge and then a vertex", format!("--format incidence {header}"))
        .reading("a vertex and then an edge", format!("{header} --edge-column 2 --vertex-column 1"))
}

fn two_ways(finding: &str, header: &str) -> Advice {
    incidence_readings(Advice::new(finding), header).reading("a graph", "--format list")
}

/// Whether the two columns seem to name different things.
fn has_two_sides(grid: &Grid) -> bool {
    let [first, second] = [&grid.columns[0], &grid.columns[1]];
    let pairs = || first.cells.iter().zip(&second.cells);
    let share_names = {
        let known = counts(&first.cells);
        second.cells.iter().any(|cell| known.contains_key(&**cell))
    };
    let repeats = !first.is_unique() || !second.is_unique();
    // A graph in order also counts up in one column, but it has each pair one way round or both.
    let is_graph = || {
        let order = |(a, b): (&String, &String)| (a.len(), a).cmp(&(b.len(), b));
        let all = foldhash::HashSet::from_iter(pairs());
        let reached =
            pairs().filter(|pair| first.cells.contains(pair.1) && second.cells.contains(pair.0));
        pairs().all(|pair| order(pair).is_lt())
            || pairs().all(|pair| order(pair).is_gt())
            || is_common(reached.map(|(a, b)| a != b && all.contains(&(b, a))), 0.9)
    };
    let numbers_edges = |column: &Column| column.is_grouped() && 3 * column.runs <= 2 * grid.rows();
    (repeats && !share_names)
        || (!first.is_unique() && grid.ruling.separator != b' ')
        || ([first, second].into_iter().any(numbers_edges) && !is_graph())
}

/// What the first word of each line does, if it is no vertex.
fn row_ids(names: &[Vec<String>], separator: Separator) -> Option<&'static str> {
    if names.len() < CONVINCING_ROWS
        || names.iter().any(Vec::is_empty)
        || names.iter().all(|line| line.len() == 1)
    {
        return None;
    }
    let first = Column::new(names.iter().map(|line| line[0].clone()).collect());
    let rest = Column::new(names.iter().flat_map(|line| &line[1..]).cloned().collect());
    let others = counts(&rest.cells);
    let is_apart = first.cells.iter().all(|cell| !others.contains_key(&**cell));
    let is_shifted = || {
        Column::new(names.iter().filter_map(|line| line.get(1).cloned()).collect()).runs
            == names.len()
            && names.windows(2).all(|pair| pair[0].get(1) == pair[1].first())
    };
    let is_telling = names.len() >= MANY_ROWS || separator != Separator::Blank;
    let is_size = |line: &Vec<String>| line[0].parse() == Ok(line.len() - 1);
    match () {
        () if first.is_counter()
            && (is_apart && !rest.is_numeric() || is_telling && !is_shifted()) =>
        {
            Some("counts the rows")
        }
        () if first.cells.iter().all(|cell| cell.ends_with(':')) => Some("names the rows"),
        () if names.iter().all(is_size) && (first.distinct > 1 || is_telling) => {
            Some("counts the rest of each line")
        }
        () if first.is_unique()
            && is_apart
            && names.len() > MAX_TITLE_ROWS
            && is_common(rest.cells.iter().map(|cell| others[&**cell] > 1), 0.5) =>
        {
            Some("names the rows")
        }
        () => None,
    }
}

/// Fractions that stand only at one end of the lines.
fn bare_weights(names: &[Vec<String>]) -> Option<Advice> {
    let is_fraction = |name: &String| Holds::of(name) == Holds::Amounts;
    let all = names.iter().flatten().filter(|name| is_fraction(name)).count();
    let is_end = |end: fn(&[String]) -> Option<&String>| {
        let ends = Column::new(names.iter().filter_map(|line| end(line)).cloned().collect());
        all > 0
            && ends.is_numeric()
            && ends.cells.iter().filter(|name| is_fraction(name)).count() == all
    };
    let (end, column) = match () {
        () if names.len() < CONVINCING_ROWS => return None,
        () if is_end(<[_]>::last) => ("last", "last"),
        () if is_end(<[_]>::first) => ("first", "1"),
        () => return None,
    };
    let advice =
        Advice::new(format!("the {end} word of each line is a number, but was read as a vertex"));
    Some(
        advice
            .reading("a weight", format!("--no-header --weight-column {column}"))
            .or_as_it_stands(),
    )
}

/// A first line that shares nothing with the others, though they share much.
fn title(sample: &Sample<'_>, names: &[Vec<String>], separator: Separator) -> Option<Advice> {
    let (first, body) = names.split_first().filter(|(_, body)| body.len() >= 2)?;
    let (line, text) = sample.lines().next()?;
    let is_numbered = first.len() > 1
        && separator != Separator::Blank
        && first.iter().zip(0_usize..).all(|(name, number)| *name == number.to_string())
        && body.iter().all(|line| line.len() == first.len());
    let known = counts(names.iter().flatten());
    let is_lone = |name: &&String| known[&***name] == 1;
    let lone = first.iter().filter(is_lone).count();
    let cells = body.iter().map(Vec::len).sum::<usize>() as f64;
    let chance = (body.iter().flatten().filter(is_lone).count() as f64 + 0.5) / (cells + 1.0);
    let is_prose = || {
        let has_small_word = words(text)
            .any(|word| [&b"of"[..], b"for", b"the", b"and", b"by", b"from"].contains(&word));
        let is_unsplit = separator != Separator::Blank
            && first.len() == 1
            && body.iter().all(|line| line.len() > 1);
        let lacks_weight = sample.first_marked().is_some()
            && sample.lines().skip(MAX_TITLE_ROWS).all(|(_, line)| crate::list::has_weight(line));
        has_small_word || is_unsplit || lacks_weight || text.ends_with(b":")
    };
    let has_words =
        text.windows(2).any(|pair| pair.iter().all(|&b| b.is_ascii_alphabetic() || b > 127));
    let stands_out =
        has_words && 2 * lone > first.len() && (chance.powi(lone as i32) < UNLIKELY || is_prose());
    if !is_numbered && !stands_out {
        return None;
    }
    let advice = Advice::new(format!(
        "line {line}, {}, was read as a hyperedge, but may be a title or header",
        excerpt(text)
    ));
    Some(
        advice
            .reading("a title or header", format!("--skip-lines {line}"))
            .reading("a hyperedge", "--no-header"),
    )
}
