//! One hypergraph in every layout that people have, with their quirks mixed in. It is read back
//! equal, or there is a message with flags that read it so.

use std::collections::BTreeSet;

use hypergraph_core::Seed;
use hypergraph_io::{Document, Format, ReadOptions, read_from};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};

type Edges = Vec<Vec<String>>;

fn random_edges(rng: &mut impl Rng, is_numeric: bool, rank: Option<usize>) -> Edges {
    let vertices = rng.random_range(8..40).max(rank.unwrap_or(0) + 3);
    let word = |v: usize| {
        ["te", "ja", "oa", "ry", "in", "pe", "mi"][v % 7].to_owned() + &"k".repeat(v / 7)
    };
    let mut names = Vec::from_iter(
        (0..vertices).map(|v| if is_numeric { (v + 1).to_string() } else { word(v) }),
    );
    let count = *[25, 60, 500].choose(rng).unwrap();
    let edge = |index: usize| {
        names.shuffle(rng);
        names[..rank.unwrap_or(2 + (index * 3 + 1) % 4)].to_vec()
    };
    (0..count).map(edge).collect()
}

fn lines(edges: &Edges, line: impl Fn(usize, &[String]) -> String) -> String {
    edges.iter().enumerate().map(|(index, edge)| line(index, edge) + "\n").collect()
}

fn pins(edges: &Edges, row: impl Fn(usize, &str) -> String) -> String {
    lines(edges, |index, edge| Vec::from_iter(edge.iter().map(|name| row(index, name))).join("\n"))
}

const LAYOUTS: usize = 27;

/// The text of a layout, and whether it is directed with each edge's first vertex as its tail.
fn write(layout: usize, edges: &Edges, rng: &mut impl Rng) -> (String, bool) {
    let s = *[",", ";", "\t"].choose(rng).unwrap();
    let is_numeric = edges[0][0].parse::<u32>().is_ok();
    let width = edges.iter().map(Vec::len).max().unwrap();
    let (pad, has_floats) =
        (*["", "nan", "NA"].choose(rng).unwrap(), is_numeric && rng.random_bool(0.5));
    let padded = |edge: &[String]| {
        let cell = |i: usize| {
            edge.get(i).map_or(pad.into(), |name| {
                name.clone() + if has_floats && i > 1 { ".0" } else { "" }
            })
        };
        Vec::from_iter((0..width).map(cell)).join(s)
    };
    let numbered = |word: &str, first: usize| {
        Vec::from_iter((first..first + width).map(|i| format!("{word}{i}"))).join(s)
    };
    let literal = |edge: &[String]| {
        Vec::from_iter(
            edge.iter().map(|name| if is_numeric { name.clone() } else { format!("'{name}'") }),
        )
        .join(", ")
    };
    let all = Vec::from_iter(BTreeSet::from_iter(edges.iter().flatten().cloned()));
    let [no, yes] = *[["0", "1"], ["False", "True"], ["0.0", "1.0"]].choose(rng).unwrap();
    let one_hot = |edge: &[String]| {
        Vec::from_iter(all.iter().map(|name| if edge.contains(name) { yes } else { no })).join(s)
    };
    let inner = *[";", "|", ","]
        .iter()
        .filter(|&&inner| inner != s)
        .collect::<Vec<_>>()
        .choose(rng)
        .unwrap();
    let arrow = *["->", "-->", "=>", "→"].choose(rng).unwrap();
    let date = |index: usize| format!("2020-{:02}-{:02}", 1 + index / 140, 1 + index / 5 % 28);
    let text = match layout {
        0 => lines(edges, |_, edge| edge.join(" ")),
        1 => lines(edges, |_, edge| edge.join(s)),
        2 => lines(edges, |_, edge| padded(edge)),
        3 => numbered("", 0) + "\n" + &lines(edges, |_, edge| padded(edge)),
        4 => {
            format!("{s}{}\n", numbered("", 0))
                + &lines(edges, |i, edge| format!("{i}{s}{}", padded(edge)))
        }
        5 => lines(edges, |i, edge| format!("{i}{s}{}", padded(edge))),
        6 => {
            format!("\"\"{s}{}\n", numbered("V", 1))
                + &lines(edges, |i, edge| format!("\"{}\"{s}{}", i + 1, padded(edge)))
        }
        7 => lines(edges, |_, edge| format!("[{}]", literal(edge))),
        8 => lines(edges, |_, edge| format!("frozenset({{{}}})", literal(edge))),
        9 => {
            format!("Nr{s}Einkauf\n")
                + &lines(edges, |i, edge| format!("{i}{s}\"[{}]\"", literal(edge)))
        }
        10 => {
            format!("paper{s}authors\n")
                + &lines(edges, |i, edge| format!("p{i}{s}{}", edge.join(inner)))
        }
        11 => lines(edges, |i, edge| format!("p{i}{s}{}", edge.join(inner))),
        12 => all.join(s) + "\n" + &lines(edges, |_, edge| one_hot(edge)),
        13 => {
            format!("{s}{}\n", all.join(s))
                + &lines(edges, |i, edge| format!("{i}{s}{}", one_hot(edge)))
        }
        14 => {
            format!("Beleg{s}Ware{s}Preis\n")
                + &pins(edges, |i, name| format!("{}{s}{name}{s}{}.5", 500 + i, name.len()))
        }
        15 => pins(edges, |i, name| format!("{}{s}{}{s}{name}", date(i), 500 + i)),
        16 => {
            format!("Customer{s}Date{s}itemDescription\n")
                + &pins(edges, |i, name| format!("c{}{s}{}{s}{name}", i % 5, date(i)))
        }
        17 => "% bip unweighted\n".to_owned() + &pins(edges, |i, name| format!("{name} {}", i + 1)),
        18 => pins(edges, |i, name| format!("{name} {i}")),
        19 => "Baskets of the summer\n".to_owned() + &lines(edges, |_, edge| edge.join(" ")),
        20 => lines(edges, |i, edge| format!("T{i}: {}", edge.join(" "))),
        21 => pins(edges, |i, name| format!("{}{s}{name}{s}{}", 500 + i, 1 + i % 3)),
        22 => pins(edges, |i, name| format!("u{i}{s}{name}{s}north")),
        23 => format!("id{s}tags\n") + &lines(edges, |i, edge| format!("{i}{s}{}", edge.join(" "))),
        24 => lines(edges, |_, edge| format!("{} {arrow} {}", edge[0], edge[1..].join(" + "))),
        25 => lines(edges, |_, edge| format!("{} {arrow} {}", edge[0], edge[1..].join(" "))),
        _ => {
            format!("tail{s}head\n")
                + &lines(edges, |_, edge| format!("{}{s}{}", edge[0], edge[1..].join(inner)))
        }
    };
    let end = *["\n", "\r\n"].choose(rng).unwrap();
    (["", "\u{feff}"].choose(rng).unwrap().to_string() + &text.replace('\n', end), layout > 23)
}

fn is_equal(document: &Document, edges: &Edges, is_directed: bool) -> bool {
    let name = |&vertex: &u32| document.vertex_names().get(vertex as usize).unwrap().to_string();
    let set = |side: &[u32]| BTreeSet::from_iter(side.iter().map(name));
    let sides = |edge: &Vec<String>| match is_directed {
        true => [&edge[..1], &edge[1..]].map(|side| BTreeSet::from_iter(side.iter().cloned())),
        false => [(); 2].map(|()| BTreeSet::from_iter(edge.iter().cloned())),
    };
    let graph = document.graph();
    graph.edges().map(|edge| [set(edge.tail()), set(edge.head())]).eq(edges.iter().map(sides))
        && graph.vertex_count() == BTreeSet::from_iter(edges.iter().flatten()).len()
        && graph.weights().iter().all(|&weight| weight == 1.0)
}

/// The options that printed flags stand for.
fn options(flags: &str) -> ReadOptions {
    let (mut words, mut options, mut key) =
        (flags.split([' ', '=']), ReadOptions::new(), Vec::new());
    while let Some(flag) = words.next() {
        let mut value = || words.next().unwrap().trim_matches('\'');
        options = match flag {
            "--format" => options.format(value().parse::<Format>().unwrap()),
            "--header" | "--no-header" => options.header(flag == "--header"),
            "--edge-column" => options.edge_columns({
                key.push(value());
                key.clone()
            }),
            "--vertex-column" => options.vertex_column(value()),
            "--list-column" => options.list_column(value()),
            "--weight-column" => options.weight_column(value()),
            "--ignore-column" => options.ignore_column(value()),
            "--tail-column" => options.arc_columns(value(), (value(), value()).1),
            "--separator" => options.separator(value()),
            "--list-separator" => options.list_separator(value()),
            "--skip-lines" => options.skip_lines(value().parse().unwrap()),
            "--missing" => options.missing(value()),
            "--transpose" => options.transpose(true),
            other => panic!("{other}"),
        };
    }
    options
}

/// Whether the flags, or those that their own messages add, read the text rightly.
fn leads_right(
    text: &str,
    flags: &str,
    is_right: &dyn Fn(&Document) -> bool,
    depth: usize,
) -> bool {
    let options = if flags.is_empty() { ReadOptions::new() } else { options(flags.trim()) };
    let message = match read_from(text.as_bytes(), &options) {
        Ok(loaded) if is_right(loaded.document()) => return true,
        Ok(loaded) => loaded.warnings().iter().map(|warning| format!("{warning}\n")).collect(),
        Err(error) => error.to_string(),
    };
    let mut offered = message
        .lines()
        .filter_map(|line| line.split_once(": --").filter(|_| line.starts_with("  for ")));
    depth > 0
        && offered
            .any(|(_, more)| leads_right(text, &format!("{flags} --{more}"), is_right, depth - 1))
}

#[test]
fn every_layout_is_read_rightly_alone_or_with_the_flags_that_it_prints() {
    let mut failures = Vec::new();
    for seed in 0..30 * LAYOUTS {
        let (rng, layout) = (&mut Seed::new(seed as u64).rng(), seed % LAYOUTS);
        let edges = random_edges(rng, (seed / LAYOUTS).is_multiple_of(2), None);
        let (text, is_directed) = write(layout, &edges, rng);
        if !leads_right(&text, "", &|document| is_equal(document, &edges, is_directed), 2) {
            let outcome = read_from(text.as_bytes(), &ReadOptions::new());
            let outcome =
                outcome.map(|loaded| format!("{} {:?}", loaded.reading(), loaded.warnings()));
            failures.push(format!(
                "layout {layout}, seed {seed}: {:?} {outcome:?}",
                String::from_iter(text.chars().take(90))
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn plain_lists_of_every_rank_are_read_as_they_stand() {
    for seed in 0..400 {
        let rng = &mut Seed::new(seed as u64).rng();
        let mut edges =
            random_edges(rng, seed % 2 == 0, Some(seed / 2 % 25).filter(|&rank| rank > 0));
        if rng.random_bool(0.5) {
            edges.iter_mut().for_each(|edge| edge.sort());
            edges.sort();
        }
        let (text, _) = write(seed / 50 % 2, &edges, rng);
        let loaded = read_from(text.as_bytes(), &ReadOptions::new())
            .unwrap_or_else(|error| panic!("{text}{error}"));
        assert!(is_equal(loaded.document(), &edges, false), "{text}{}", loaded.reading());
        // Pairs may be incidences, and single vertices are odd.
        assert!(
            edges[0].len() <= 2 || loaded.warnings().is_empty(),
            "{text}{:?}",
            loaded.warnings()
        );
    }
}
