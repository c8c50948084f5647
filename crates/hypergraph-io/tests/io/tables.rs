use hypergraph_io::Format::{Arcs, Incidence, List};
use hypergraph_io::{Loaded, ReadOptions, Result, read_from};

use crate::{assert_has, names, parse, print, refusal};

fn detect(text: &str) -> Result<Loaded> {
    read_from(text.as_bytes(), &ReadOptions::new())
}

#[test]
fn spellings_of_one_table_agree() {
    for text in [
        "edge,vertex,weight\nx,a,2.5\nx,b c,2.5\ny,a,1\n",
        "Export of May, 2024\n\nEdge ID;NODE;Weight;\r\nx;a;2,5;\r\n;;\r\ny;a;;\r\nx;b c;;\r\n",
        "# note\nnote\tnode_id\tweight\thyperedge\n\"1\n\n#2\"\ta\t2.5\tx\n\tb c\t\tx\n\ta\t1\ty\n",
        "\"edges\", \"nodes\", \"weight\"\nx, a, \"2,5\"\nx,a,2.5\nx, \"b c\" ,2.5\ny,a,1",
        "edge vertex weight\nx a 2.5\nx \"b c\"\ny  a\n",
    ] {
        let loaded = detect(text).unwrap();
        assert_eq!(loaded.format(), Incidence, "{text:?}");
        assert_eq!(print(loaded.document(), List), "a \"b c\" : 2.5\na : 1\n", "{text:?}");
    }
}

#[test]
fn columns_give_directions_and_may_be_chosen() {
    let text = "r,s,way,weight\n7,a,Tail,1\n7,b,HEAD,2\n8,b,-1,3\n";
    let options = ReadOptions::new().edge_column("R").vertex_column("2").direction_column("way");
    let loaded = read_from(text.as_bytes(), &options.ignore_column("weight")).unwrap();
    assert_eq!(print(loaded.document(), Arcs), "a -> b : 1\nb ->  : 1\n");
    assert_eq!(print(&parse("1,a\n1,b\n2,b\n", Incidence), List), "a b\nb\n");
}

#[test]
fn an_id_that_starts_like_a_comment_is_kept() {
    let loaded = detect("order,item\n#1,a\n# a, note\n#1,b\n").unwrap();
    assert_eq!((&*print(loaded.document(), List), loaded.warnings().len()), ("a b\n", 1));
}

#[test]
fn bad_tables_are_refused_with_line_and_cause() {
    for (text, message) in [
        ("", "empty"),
        ("a,b,c\n1,2,3\n", "line 1: it does not say which columns"),
        ("edge,vertex\n1,\"a\n", "line 2: a quote is never closed"),
        ("edge,vertex\n1,a\n2", "line 3: it lacks"),
        ("edge,vertex\n1,Doe, Jo\n", "line 2: it has 3 cells for 2 columns"),
        ("edge,vertex,weight\n1,a,2\n1,b,3\n", "line 3: its edge has the weight 3 here and 2"),
        ("edge,vertex,direction\n1,a,up\n", "line 2: invalid direction `up`"),
    ] {
        assert_has(&refusal(text, Incidence), message);
    }
}

#[test]
fn a_header_or_title_never_becomes_an_edge() {
    for (text, edges) in [
        ("source,target\na,b\n", "a b\n"),
        ("Title\nType;Source;Target;Weight\nx;a;b;0,5\n", "a b : 0.5\n"),
        ("Item 1,Item 2,Item 3\na,b,\nb,c,d,e\n", "a b\nb c d e\n"),
        ("sep=;\na;b\n", "a b\n"),
        ("source;target;weight\na;b;1.200,5\n", "a b : 1200.5\n"),
        ("My data\n7 8 9\n8 9\n1 2\n", "7 8 9\n8 9\n1 2\n"),
        ("My baskets,,\n,,\na,b,c\nb,c,\nc,d,\n", "a b c\nb c\nc d\n"),
    ] {
        let loaded = detect(text).unwrap();
        assert_eq!((&*print(loaded.document(), List), loaded.warnings().len()), (edges, 1));
        let literal = parse(&format!("# no header\n{text}"), List);
        assert!(literal.graph().edge_count() > loaded.document().graph().edge_count());
        assert_eq!(detect(&print(&literal, List)).unwrap().document(), &literal);
    }
    assert_eq!(print(&parse("to,from\na,b\n", Arcs), Arcs), "b -> a : 1\n");
    assert_eq!(detect("Reactions\na -> b\n").unwrap().format(), Arcs);
    assert_eq!(names(detect("v1 v2\nv3 v4\n").unwrap().document()), ["v1", "v2", "v3", "v4"]);
}

#[test]
fn two_columns_name_the_flag_that_settles_them() {
    let flag = "--format incidence";
    assert_has(&detect("film,actor\n1,5\n1,6\n2,6\n").unwrap_err().to_string(), flag);
    assert_has(&detect("1,5\n1,6\n2,6\n").unwrap().warnings()[0].to_string(), flag);
    assert_eq!(parse("film,actor\n1,5\n1,6\n2,6\n", List).graph().edge_count(), 3);
    assert_eq!(parse("film,actor\n1,5\n1,6\n2,6\n", Incidence).graph().edge_count(), 2);
}
