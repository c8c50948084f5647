//! The formats and habits of other tools, and the warnings about results that look misread.

use hypergraph_io::Format::{Arcs, Hgf, Incidence, List, Patoh};
use hypergraph_io::{Loaded, ReadOptions, read_from};

use crate::{assert_has, names, parse, print, refusal};

fn detect(text: &str) -> Loaded {
    read_from(text.as_bytes(), &ReadOptions::new()).unwrap()
}

fn edges(loaded: &Loaded) -> String {
    let format = if loaded.document().graph().is_directed() { Arcs } else { List };
    print(loaded.document(), format).replace("# no header\n", "")
}

#[test]
fn each_is_told_by_its_content() {
    for (text, expected) in [
        ("% base 0\n0 3 2 4 3\n5 0 1\n7 1 2\n1 1\n4\n", "0 1 : 5\n1 2 : 7\n"),
        ("\"\"\"a\nnote\"\"\"\n4 2\n1=0.5 3=2 4=1\n2=1 3=1\n", "1 3 4\n2 3\n"),
        ("a b {'w': {'weight': 9}, 'weight': np.float64(2.5)}\nb c {}\n", "a b : 2.5\nb c : 1\n"),
        (
            "R1: 2 H2 + O2 <=> 2 H2O : 3\nc <- a + b\n",
            "H2 O2 -> H2O : 3\nH2O -> H2 O2 : 3\na b -> c : 1\n",
        ),
        ("[\"a\\u00e9\", 'it\\'s', np.str_('x, y')]\n(np.int64(3),)\n", "aé it's \"x, y\"\n3\n"),
        ("[1 2 3]\n[2 4]\n", "1 2 3\n2 4\n"),
        ("\"V1\" \"V2\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a b\nb c\n"),
        ("\"milk,tea\"\n\"tea,jam,oat\"\n\"oat,milk\"\n", "milk tea\njam oat tea\nmilk oat\n"),
        ("a|b|c\nb|d\n", "a b c\nb d\n"),
        (
            r#"[{"hypergraph_type": "DirectedHypergraph"}, {"type": "edge", "interaction": [[1], [2, 3]], "metadata": {"weight": 2}}]"#,
            "1 -> 2 3 : 2\n",
        ),
        (
            r#"{"type": "hypergraph", "edge-dict": {"e": [1, "2"]}, "node-data": {"1": {}}}"#,
            "# names are texts\n1 2\n",
        ),
    ] {
        assert_eq!(edges(&detect(text)), expected, "{text:?}");
    }
}

#[test]
fn damaged_ones_are_refused_with_line_and_cause() {
    for (format, text, message) in [
        (Patoh, "1 3 2 4\n1 2\n", "line 2: it has 1 nets, and its header counts 2"),
        (Patoh, "1 3 2 5\n1 2\n2 3\n", "it has 4 pins"),
        (Patoh, "1 3 1 2\n0 2\n", "line 2: invalid cell `0`"),
        (Hgf, "2 2\n1=true\n", "ends after 1 of the 2"),
        (Hgf, "2 1\n3=true\n", "line 2: invalid entry `3=true`"),
        (List, "[1, 2]\n[2, 3]\n[3, 4, ..., 9]\n", "line 3: invalid list"),
        (List, "[1, 2]\n[2, 3]\n[3, 4\n", "line 3: "),
        (List, "a b : 2,5\nb c : 1.200\n", "line 2: the weight `1.200` is ambiguous"),
    ] {
        assert_has(&refusal(text, format), message);
    }
}

#[test]
fn results_that_look_misread_get_a_warning() {
    let repeat =
        |count, line: fn(usize) -> String| (0..count).map(|i| line(i) + "\n").collect::<String>();
    let late = |line: &str| repeat(400, |i| format!("a{} b{} c", i % 7, i % 5)) + &line.repeat(9);
    for (text, part) in [
        (repeat(20, |i| format!("a{i}/b{}", i % 3)), "nearly every hyperedge has one vertex"),
        (repeat(40, |i| format!("a{i} b{i} c{i}")), "nearly every vertex occurs once"),
        ("ann,tea,north\nann,jam,north\nbob,tea,south\nbob,oat,south\n".into(), "--edge-column 1"),
        (late("c + b1\n"), "`+` was read as a vertex"),
        (late("c NA\n"), "`NA` was read as a vertex"),
        (late("c {}\n"), "`{}` was read as a vertex"),
        (late("3 3.0\n"), "`3` and `3.0` were read as two"),
        (
            "order,item\n".to_owned() + &repeat(200, |i| format!("{},v{}", i % 3, i / 2)),
            "--transpose",
        ),
        ("order,item\n1,a\n,b\n2,a\n".into(), "line 3 is the first that names no hyperedge"),
        ("order,item\n1,a\n1,b\nNA,a\nNA,c\n".into(), "--missing NA"),
    ] {
        assert_has(&format!("{:?}", detect(&text).warnings()), part);
    }
}

#[test]
fn weights_without_a_colon_get_the_flag_that_reads_them() {
    let text = "1 2 3 0.5\n2 3\t2\n1 4 2.25 # a note\n";
    assert_has(&detect(text).warnings()[0].to_string(), "--no-header --weight-column last");
    let options = ReadOptions::new().header(false).weight_column("last");
    assert_eq!(
        edges(&read_from(text.as_bytes(), &options).unwrap()),
        "1 2 3 : 0.5\n2 3 : 2\n1 4 : 2.25\n"
    );
}

#[test]
fn flags_lose_no_row_and_read_no_syntax_as_a_name() {
    let read = |text: &str, options| read_from(text.as_bytes(), &options);
    let under_title = read("Title\n1 2 3\n2 3 4\n1 3 4\n", ReadOptions::new().header(true));
    assert_eq!(under_title.unwrap().document().graph().edge_count(), 3);
    let by_number = ReadOptions::new().edge_column("1").vertex_column("2");
    assert_eq!(edges(&read("x,a\nx,b\ny,b\n", by_number).unwrap()), "a b\nb\n");
    let weighted = read("7 a b : 2\n8 b c : 1\n", ReadOptions::new().ignore_column("1"));
    assert_has(&weighted.unwrap_err().to_string(), "line 1: columns were chosen");
}

#[test]
fn names_with_punctuation_stay_whole_in_a_shuffled_table() {
    let words = ["red", "heart", "lamp", "white"];
    for form in ["A B", "\"A, xB\"", "sp|A|xB"] {
        let name = |i: usize| form.replace('A', words[i % 4]).replace('B', words[i / 4 % 4]);
        let rows = (0..1000).map(|i| format!("{},{}\n", i % 500, name(i)));
        let loaded = detect(&("order,item\n".to_owned() + &String::from_iter(rows)));
        assert_eq!((names(loaded.document()).len(), loaded.warnings()), (16, &[][..]), "{form}");
    }
}

#[test]
fn transposing_exchanges_names_and_weights() {
    let text = "edge,vertex,weight,vertex_weight\nx,a,2,5\nx,b,2,6\ny,b,3,6\n";
    let dual = read_from(text.as_bytes(), &ReadOptions::new().transpose(true)).unwrap();
    assert_eq!(names(dual.document()), ["x", "y"]);
    let expected = "edge,vertex,weight,vertex_weight\na,x,5,2\nb,x,6,2\nb,y,6,3\n";
    assert_eq!(print(dual.document(), Incidence), expected);
    let arcs = read_from(&b"a -> b\nb -> a b\n"[..], &ReadOptions::new().transpose(true)).unwrap();
    assert_eq!(edges(&arcs), "1 -> 2 : 1\n2 -> 1 2 : 1\n");
}

#[test]
fn a_sparsified_table_keeps_the_numbers_of_its_edges() {
    let document = parse("edge,vertex\n1,a\n2,b\n3,c\n3,a\n3,b\n", Incidence);
    let kept = document.select(&hypergraph_core::Selection::new([(2, 1.0)]).unwrap()).unwrap();
    assert_eq!(print(&kept, Incidence), "edge,vertex\n3,a\n3,b\n3,c\n");
}

#[test]
fn repeated_entries_of_a_matrix_are_summed_before_zeros_are_dropped() {
    for (text, expected) in [
        ("real general\n2 2 5\n1 1 2\n2 2 1\n1 2 1\n1 1 -2\n2 2 1", "# isolated: 1\n2\n2\n"),
        ("real skew-symmetric\n3 3 3\n2 1 1\n1 2 1\n3 1 4", ""),
    ] {
        let loaded = detect(&format!("%%MatrixMarket matrix coordinate {text}\n"));
        match expected {
            "" => assert_eq!(loaded.document().graph().pin_count(), 2),
            _ => assert_eq!(edges(&loaded), expected),
        }
    }
}

#[test]
fn zeros_may_follow_a_gzip_stream_and_nothing_else_may() {
    let [first, second] = [b"a b\n", b"b c\n"].map(|text| crate::encodings::gzip(text));
    let read = |parts: &[&[u8]]| read_from(&parts.concat()[..], &ReadOptions::new());
    assert_eq!(edges(&read(&[&first, &[0; 70_000], &second, &[0]]).unwrap()), "a b\nb c\n");
    assert_has(&read(&[&first, &[0; 9], b"trailing words"]).unwrap_err().to_string(), "gzip");
}

#[cfg(feature = "parquet")]
#[test]
fn parquet_comes_back_whole_and_damage_never_panics() {
    use hypergraph_io::{Format, WriteOptions, write_to};
    use rand::RngExt;

    let rng = &mut hypergraph_core::Seed::new(1).rng();
    for (text, format) in [
        ("# isolated: z\nb \"a;c\" 7 : 0.1\n : 2\nb : 1e-300\n", List),
        ("# isolated: 9\n1 2 -> 2 3 : 2\n-> 4\n", Arcs),
        ("edge,vertex\nx,1\nx,2\ny,2\n", Incidence),
        ("", List),
    ] {
        for layout in [Format::Parquet, Format::ParquetLists] {
            let (document, mut bytes) = (parse(text, format), Vec::new());
            write_to(&mut bytes, &document, &WriteOptions::new().format(layout)).unwrap();
            let loaded = read_from(&bytes[..], &ReadOptions::new()).unwrap();
            assert_eq!((loaded.document(), loaded.warnings()), (&document, &[][..]), "{layout}");
            assert!(read_from(&bytes[..bytes.len() - 9], &ReadOptions::new()).is_err());
            for _ in 0..100 {
                let mut damaged = bytes.clone();
                damaged[rng.random_range(5..bytes.len())] = rng.random();
                drop(read_from(&damaged[..], &ReadOptions::new()));
            }
        }
    }
}
