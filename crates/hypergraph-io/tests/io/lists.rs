use hypergraph_io::Format::{Arcs, Hmetis, List};
use hypergraph_io::{ReadOptions, read_from};

use crate::{assert_has, names, parse, print, refusal};

#[test]
fn vertices_are_numbered_in_the_order_of_their_names() {
    let document = parse("10 b 9\n007 -3 0 9000000000 a\n", List);
    assert_eq!(names(&document), ["-3", "0", "9", "10", "9000000000", "007", "a", "b"]);
    assert_eq!(document.graph().edge(0).pins(), [2, 3, 7]);
    assert!(parse("3 -> 1\n2 -> 3", Arcs).vertex_names().is_numbered());
    assert_eq!(parse("2000000000 5\n", List).graph().edge(0).pins(), [0, 1]);
}

#[test]
fn spellings_of_one_list_agree() {
    let clean = parse("1 2 x : 2.5\n2 3\n", List);
    for text in [
        "\u{feff}1\t2  x : 2.5\r\n\r\n 2 3 3 \r\n",
        "% a, comment\n1,2,x : 2.5,,\n,,\n2, 3,",
        "1;2;x : 25e-1\n2;3 # a note: 7\n",
        "\"1\" \"2\" \"x\": 2.5\n2 3 :1 \n",
        "1;2;x : 2,5\r2;3\r",
        "1 2 x : 2.5;\n2 3,\n",
        "1 2 x: 2.5\n2 3 : 1 # one, two\n",
    ] {
        assert_eq!(parse(text, List), clean, "{text:?}");
    }
}

#[test]
fn names_between_commas_hold_spaces_and_colons() {
    let document = parse("whole milk,Dune: 2,\"a, \"\"b\"\"\" : 3\n", List);
    assert_eq!(names(&document), ["Dune: 2", "a, \"b\"", "whole milk"]);
    assert_eq!(document.graph().weights(), [3.0]);
}

#[test]
fn arcs_may_overlap_or_have_an_empty_side() {
    let document = parse("a b->b c\n-> a : 2\nc ->\n", Arcs);
    assert_eq!(print(&document, Arcs), "a b -> b c : 1\n -> a : 2\nc ->  : 1\n");
}

#[test]
fn bad_lines_are_refused_with_line_and_cause() {
    for (format, line, cause) in [
        (List, "1 2 : NaN", "not a number"),
        (List, "1 2 : -1", "negative"),
        (List, "1 2 : inf", "infinite"),
        (List, "1 2 : 1e200", "above the limit"),
        (List, "1 2 : 3 4", "`3 4`"),
        (List, "1 2 : 1,234", "decimals or thousands"),
        (List, "1 2 :", "truncated"),
        (List, "1 \"2", "not closed"),
        (List, "1 -> 2", "arcs"),
        (List, "1 \0", "zero byte"),
        (Arcs, "1 2", "no `->`"),
        (Arcs, "1 ->", "truncated"),
        (Arcs, "1 -> 2 -> 3", "more than one"),
    ] {
        let message = refusal(&format!("# first\n\n{line}"), format);
        assert_has(&message, "line 3: ");
        assert_has(&message, cause);
    }
}

#[test]
fn the_first_error_of_a_long_file_is_reported_at_its_line() {
    let good = "1 2 3 4 5 6 7 8 9\n".repeat(50_000);
    assert_has(&refusal(&format!("{good}1 : -1\n{good}1 : nan\n"), List), "line 50001: ");
}

#[test]
fn a_line_may_span_many_blocks() {
    let line: String = (1..=100_000).map(|vertex| format!("{vertex} ")).collect();
    let document = parse(&format!("1 2\n{line}\n3 4\n"), List);
    assert_eq!((document.graph().edge_count(), document.graph().rank()), (3, 100_000));
}

#[test]
fn a_stream_is_told_by_its_content() {
    let read = |text: &str| read_from(text.as_bytes(), &ReadOptions::new());
    for (text, format, warnings) in [
        ("", List, 0),
        ("1 2\n2 3\n", List, 0),
        ("\"a->b\" c\n", List, 0),
        ("#rust #code\na b\n", List, 1),
        ("# note\na -> b\n", Arcs, 0),
        ("2 3\n1 2\n1 3\n", Hmetis, 1),
        ("% weight-scale 2\n1 2 1\n3 1 2\n", Hmetis, 0),
    ] {
        let loaded = read(text).unwrap();
        assert_eq!((loaded.format(), loaded.warnings().len()), (format, warnings), "{text:?}");
    }
    let triangle = parse("2 3\n1 2\n1 3\n", List);
    assert_eq!(read(&print(&triangle, List)).unwrap().document(), &triangle);
}
