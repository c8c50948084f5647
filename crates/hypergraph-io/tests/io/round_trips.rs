use hypergraph_core::{Hypergraph, Kind, Seed};
use hypergraph_io::{BlockReader, Document, Format, Name, Names, ReadOptions, WriteOptions};
use hypergraph_io::{read, read_from, read_labels, write, write_labels};
use rand::{Rng, RngExt};

use crate::encodings::gzip;

const PIECES: &[&str] = &[
    "a", "é", "1", "0", "23", "-", ">", "->", " ", "\t", ":", " : ", ",", ";", "\"", "#", "%", "{",
    ".", "e", "\\", "\u{feff}", "\u{c}", "nan", "\n", "\r", "\0", "=", "+", "@", "'", "$'", "edge",
    "vertex", "source", "target", "item1", "item2", "|",
];

fn awkward_text(rng: &mut impl Rng, most: usize) -> String {
    (0..rng.random_range(0..=most)).map(|_| PIECES[rng.random_range(0..PIECES.len())]).collect()
}

fn random_document(rng: &mut impl Rng, file: &str, vertices: usize, edges: usize) -> Document {
    let texts: Vec<String> = (0..vertices).map(|_| awkward_text(rng, 4)).collect();
    let mut names: Vec<Name<'_>> = texts.iter().map(|text| Name::parse(text)).collect();
    if vertices.is_multiple_of(5) {
        names.extend([Name::Integer(1), Name::Integer(0), Name::Integer(23), Name::Text("23")]);
    }
    names.sort();
    names.dedup();
    let (is_hmetis, is_directed) = (file.contains("hgr"), file.contains("arcs"));
    let kind = if is_directed { Kind::Directed } else { Kind::Undirected };
    let mut graph = Hypergraph::new(kind, names.len());
    for _ in 0..edges {
        let [tail, head]: [Vec<u32>; 2] = [(); 2].map(|()| {
            let size = rng.random_range(usize::from(is_hmetis)..5);
            (0..size).map(|_| rng.random_range(0..names.len() as u32)).collect()
        });
        let weight = match rng.random_range(0..3) {
            _ if vertices.is_multiple_of(2) => 1.0,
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
    let mut document = Document::new(graph);
    if file.starts_with("table") && edges > 2 {
        let ids: Vec<_> =
            (0..edges).map(|edge| format!("{}/{edge}", awkward_text(rng, 3))).collect();
        document =
            document.with_edge_ids(Names::new(ids.iter().map(String::as_str)).unwrap()).unwrap();
        let weights = names.iter().map(|_| rng.random()).collect();
        document = document.with_vertex_weights(weights).unwrap();
    }
    document.with_vertex_names(Names::new(names).unwrap()).unwrap()
}

#[test]
fn writing_then_reading_is_the_identity() {
    let directory = tempfile::tempdir().unwrap();
    let mut rng = Seed::new(2).rng();
    let files = "g.txt g.csv g.TSV.GZ g.arcs g.hgr g.hgr.gz table.csv table.tsv table-arcs.csv";
    for file in files.split(' ') {
        let format = file.starts_with("table").then_some(Format::Incidence);
        let options = format.into_iter().fold(WriteOptions::new(), WriteOptions::format);
        let path = directory.path().join(file);
        let small = (0..60).map(|case| (1 + case % 20, case % 7));
        for (vertices, edges) in small.chain([(4999, 20_000)]) {
            let document = random_document(&mut rng, file, vertices, edges);
            assert_eq!(write(&path, &document, &options).unwrap(), []);
            let loaded = read(&path, &ReadOptions::new()).unwrap();
            assert!(loaded.document() == &document, "{file}, {vertices} vertices, {edges} edges");
            assert_eq!(loaded.warnings(), []);
        }
    }
}

/// A mark that every name holds looks like the separator, as one in a few names does not.
#[test]
fn a_mark_in_every_name_is_not_taken_for_the_separator() {
    let directory = tempfile::tempdir().unwrap();
    let graph = Hypergraph::from_edges((0..40).map(|v| [v % 7, 7 + v % 3, 10 + v % 4])).unwrap();
    for mark in (' '..='~').filter(|mark| !mark.is_alphanumeric()) {
        let texts = Vec::from_iter((10..24).map(|v| format!("gi{mark}{v}")));
        let names = Names::new(texts.iter().map(String::as_str)).unwrap();
        let document = Document::new(graph.clone()).with_vertex_names(names.clone()).unwrap();
        let labels = Vec::from_iter((0..14).map(|v| v % 3));
        for file in ["g.txt", "g.csv", "g.tsv"] {
            let path = directory.path().join(file);
            write(&path, &document, &WriteOptions::new()).unwrap();
            let loaded = read(&path, &ReadOptions::new()).unwrap();
            assert!(loaded.document() == &document, "{mark:?} in {file}");
            write_labels(&path, &names, &labels, &Names::numbered(3)).unwrap();
            let known = read_labels(&path, &names).unwrap();
            assert_eq!(known.pairs(), Vec::from_iter((0..).zip(labels.clone())), "{mark:?}");
        }
    }
}

#[test]
fn texts_of_digits_come_back_as_texts_or_the_writer_warns() {
    let directory = tempfile::tempdir().unwrap();
    let graph = Hypergraph::from_edges([[0, 1], [1, 2]]).unwrap();
    for first in [Name::Text("1"), Name::Integer(1)] {
        let names = Names::new([first, Name::Text("2"), Name::Text("3")]).unwrap();
        let document = Document::new(graph.clone()).with_vertex_names(names.clone()).unwrap();
        for file in ["g.txt", "g.csv", "g.hgr"] {
            let path = directory.path().join(file);
            assert_eq!(write(&path, &document, &WriteOptions::new()).unwrap(), []);
            assert_eq!(read(&path, &ReadOptions::new()).unwrap().document(), &document, "{file}");
            let blocks = BlockReader::open(&path, &ReadOptions::new()).unwrap();
            let vertices = blocks.for_each(|_| Ok::<(), hypergraph_io::Error>(())).unwrap();
            let streamed = vertices.document(&graph, &[0, 1]).unwrap();
            assert_eq!(streamed.vertex_names(), &names, "{file}");
        }
        let table = WriteOptions::new().format(Format::Incidence);
        let warnings = write(directory.path().join("t.csv"), &document, &table).unwrap();
        assert!(warnings[0].to_string().contains("types of the names"));
    }
}

#[test]
fn damaged_files_are_read_or_refused_but_never_panic() {
    let mut rng = Seed::new(3).rng();
    let texts = [
        "% weight-scale 2\n2 3 11\n4 1 2\n5 2 3\n1\n2\n3\n",
        "a,\"b\" : 2\n",
        "1 -> 2\n",
        "Title\nedge;vertex;weight;direction\n1;\"a\nb\";2,5;tail\n1;$'\\x41';;head\n",
        "source,target,weight\n1,2,3\n2,3,4\n",
        "item1,item2\na,b\nb,c\nb,d\n",
    ];
    let mut samples: Vec<Vec<u8>> = texts.iter().map(|&text| text.into()).collect();
    samples.push(gzip(texts[0].as_bytes()));
    samples.push(texts[3].encode_utf16().flat_map(u16::to_le_bytes).collect());
    samples.push((0..40).map(|_| rng.random()).collect());
    let mut refused = 0;
    for case in 0..3000 {
        let mut bytes = samples[case % samples.len()].clone();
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
    assert!((3000..3000 * Format::ALL.len()).contains(&refused), "{refused}");
}
