use hypergraph_core::{Hypergraph, Seed};
use hypergraph_io::Format::{Hmetis, List};
use hypergraph_io::{Document, WriteOptions, write_to};
use rand::RngExt;

use crate::{assert_has, parse, print, refusal};

#[test]
fn every_code_is_written_back_as_it_came() {
    for text in [
        "0 0\n",
        "2 5\n1 2\n2 3 4\n",
        "2 3 1\n7 1 2\n0 2 3\n",
        "1 2 10\n1 2\n5\n0\n",
        "1 2 11\n3 1 2\n5\n6\n",
        "% weight-scale 10\n% vertex-weight-scale 100\n1 2 11\n25 1 2\n125\n100\n",
    ] {
        assert_eq!(print(&parse(text, Hmetis), Hmetis), text);
    }
}

#[test]
fn weights_are_real_and_divided_by_the_scale() {
    let document = parse("% weight-scale 4\r\n2 3  1 \r\n% c\n10\t1 2 % c\n\n0.5 3 2 2", Hmetis);
    assert_eq!(print(&document, List), "1 2 : 2.5\n2 3 : 0.125\n");
}

#[test]
fn spellings_of_one_file_agree() {
    let clean = parse("2 3 11\n2.5 1 2\n1 2 3\n1\n2\n3\n", Hmetis);
    for text in [
        "2 3 11\n2.5 0 1\n1 1 2\n1\n2\n3\n",
        "My circuit\n\n2 3 11 % header\n2,5 1 2 \n1 2 3\n1\n2\n3\n",
        "2;3;11\n2,5;1;2;\n;;\n1;2;3\n1;;\n2;;\n3;;\n",
        "2,3,11\n2.5,1,2\n1, 2, 3,\n1,,\n2,,\n3,,\n",
    ] {
        assert_eq!(parse(text, Hmetis), clean, "{text:?}");
    }
}

#[test]
fn a_metis_graph_is_not_taken_for_hmetis() {
    let square = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    let error = hypergraph_io::read_from(square.as_bytes(), &Default::default()).unwrap_err();
    assert_has(&error.to_string(), "METIS graph");
    assert_eq!(parse(square, Hmetis).graph().edge_count(), 4);
}

#[test]
fn bad_files_are_refused_with_line_and_cause() {
    for (text, message) in [
        ("", "no header"),
        ("a b\n", "line 1: invalid header"),
        ("1 2 5\n1 2\n", "line 1: invalid format code 5"),
        ("1 2\n1 3\n", "line 2: vertex `3` is out of range"),
        ("1 2\n0 2\n", "line 2: vertex `0` is out of range"),
        ("1 2\n1 4294967297\n", "out of range"),
        ("1 2\n1 2.0\n", "line 2: invalid vertex `2.0`"),
        ("1 2 1\nnan 1 2\n", "line 2: invalid weight `nan`"),
        ("1 2 1\n4\n", "line 2: the edge has a weight but no vertices"),
        ("3 2\n1 2\n", "line 2: the file is truncated: it ends after 1 of the 3 edges"),
        ("1 2 10\n1 2\n1\n", "1 of the 2 vertex weights"),
        ("1 2\n1 2\n1 2\n", "line 3: there are more lines"),
        ("1000000000000 2\n1 2\n", "truncated"),
        ("1 1000000000000\n1 2\n", "above the limit"),
        ("% weight-scale 0\n0 0\n", "line 1: invalid scale"),
    ] {
        assert_has(&refusal(text, Hmetis), message);
    }
}

#[test]
fn written_weights_fit_32_bits_and_are_those_announced() {
    let mut rng = Seed::new(1).rng();
    for case in 0..300 {
        let (centre, spread) = (rng.random_range(-80.0..80.0), rng.random_range(0.1..19.0));
        let mut graph = Hypergraph::undirected(6);
        for _ in 0..rng.random_range(1..30) {
            let weight = 10f64.powf(centre + rng.random_range(-spread..spread));
            let weight = if case % 10 == 0 { 2e9 } else { weight };
            graph.add_edge(&[0, 1, 2, 3, 4, 5][..rng.random_range(2..=6)], weight).unwrap();
        }
        let announced = Hmetis.rounded_weights(&graph).unwrap().unwrap_or(graph.weights().to_vec());
        let options = WriteOptions::new().format(Hmetis).weight_tolerance(f64::INFINITY);
        let mut text = Vec::new();
        write_to(&mut text, &Document::new(graph), &options).unwrap();
        let text = String::from_utf8(text).unwrap();
        assert_eq!(parse(&text, Hmetis).graph().weights(), announced);

        let load = |line: &str| {
            let numbers: Vec<u64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
            assert!(numbers[0] > 0);
            numbers[0] * (numbers.len() as u64 - 1)
        };
        let total: u64 = text.lines().skip(2).map(load).sum();
        assert!((1 << 30..1 << 31).contains(&total), "{text}");
    }
}

#[test]
fn weights_that_would_move_are_refused_before_the_first_byte() {
    let (document, mut text) = (parse("1 2 : 1e-9\n2 3 : 1e9\n", List), Vec::new());
    let error = write_to(&mut text, &document, &WriteOptions::new().format(Hmetis)).unwrap_err();
    assert_has(&error.to_string(), "1e-9");
    assert_has(&error.to_string(), "list");
    assert!(text.is_empty());
}

#[test]
fn an_empty_edge_is_left_out_with_a_warning() {
    let (document, mut text) = (parse("1 2\n: 5\n", List), Vec::new());
    let warnings = write_to(&mut text, &document, &WriteOptions::new().format(Hmetis)).unwrap();
    assert_eq!(text, b"1 2\n1 2\n");
    assert_has(&warnings[0].to_string(), "empty edges");
}
