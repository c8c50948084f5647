use hypergraph_core::{Hypergraph, Kind, Seed};
use hypergraph_io::{Document, Format, Name, Names, ReadOptions, WriteOptions};
use hypergraph_io::{read, read_from, write};
use rand::{Rng, RngExt};

const PIECES: [&str; 24] = [
    "a", "é", "1", "0", "23", "-", ">", "->", " ", "\t", ":", " : ", ",", ";", "\"", "#", "%", "{",
    ".", "e", "\\", "\u{feff}", "\u{c}", "nan",
];

fn awkward_text(rng: &mut impl Rng, most: usize) -> String {
    (0..rng.random_range(0..=most)).map(|_| PIECES[rng.random_range(0..PIECES.len())]).collect()
}

fn random_document(rng: &mut impl Rng, file: &str, vertices: usize, edges: usize) -> Document {
    let texts: Vec<String> = (0..vertices).map(|_| awkward_text(rng, 4)).collect();
    let mut names: Vec<Name<'_>> = texts.iter().map(|text| Name::parse(text)).collect();
    names.sort();
    names.dedup();
    let (is_hmetis, is_directed) = (file.ends_with("hgr"), file.ends_with("arcs"));
    let kind = if is_directed { Kind::Directed } else { Kind::Undirected };
    let mut graph = Hypergraph::new(kind, names.len());
    for _ in 0..edges {
        let [tail, head]: [Vec<u32>; 2] = [(); 2].map(|()| {
            let size = rng.random_range(usize::from(is_hmetis)..5);
            (0..size).map(|_| rng.random_range(0..names.len() as u32)).collect()
        });
        let weight = match rng.random_range(0..3) {
            0 if !is_hmetis => 10f64.powf(rng.random_range(-320.0..100.0)),
            1 => f64::from(rng.random_range(0..500)) / 100.0,
            _ => 1.0,
        };
        let added = if is_directed {
            graph.add_arc(&tail, &head, weight)
        } else {
            graph.add_edge(&tail, weight)
        };
        added.unwrap();
    }
    Document::new(graph).with_vertex_names(Names::new(names).unwrap()).unwrap()
}

#[test]
fn writing_then_reading_is_the_identity() {
    let directory = tempfile::tempdir().unwrap();
    let mut rng = Seed::new(2).rng();
    for file in ["g.txt", "g.csv", "g.TSV", "g.arcs", "g.hgr"] {
        let path = directory.path().join(file);
        let small = (0..60).map(|case| (1 + case % 20, case % 7));
        for (vertices, edges) in small.chain([(5000, 50_000)]) {
            let document = random_document(&mut rng, file, vertices, edges);
            assert_eq!(write(&path, &document, &WriteOptions::new()).unwrap(), []);
            let loaded = read(&path, &ReadOptions::new()).unwrap();
            assert!(loaded.document() == &document, "{file}, {vertices} vertices, {edges} edges");
            assert_eq!(loaded.warnings(), []);
        }
    }
}

#[test]
fn damaged_files_are_read_or_refused_but_never_panic() {
    let mut rng = Seed::new(3).rng();
    let samples =
        ["% weight-scale 2\n2 3 11\n4 1 2\n5 2 3\n1\n2\n3\n", "a,\"b\" : 2\n", "1 -> 2\n"];
    let mut refused = 0;
    for case in 0..3000 {
        let mut bytes = samples[case % 3].as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let place = rng.random_range(0..=bytes.len());
            match rng.random_range(0..4) {
                0 => bytes.truncate(place),
                1 => bytes.insert(place, rng.random()),
                _ => drop(bytes.splice(place..place, awkward_text(&mut rng, 2).into_bytes())),
            }
        }
        let forced = Format::ALL.iter().map(|&format| ReadOptions::new().format(format));
        for options in forced.chain([ReadOptions::new()]) {
            refused += usize::from(read_from(&bytes[..], &options).is_err());
        }
    }
    assert!((3000..11_000).contains(&refused), "{refused}");
}
