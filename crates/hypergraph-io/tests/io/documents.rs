use hypergraph_core::{Hypergraph, Selection};
use hypergraph_io::Format::{Hmetis, List};
use hypergraph_io::{Attributes, Document, Name, Names, WriteOptions, write_to};

use crate::{assert_has, parse};

#[test]
fn ids_and_attributes_follow_a_selection() {
    let colour = |value: &str| Attributes::from_iter([("colour".to_owned(), value.into())]);
    let document = parse("3 3 10\n1 2\n2 3\n1 3\n4\n5\n6\n", Hmetis)
        .with_edge_ids(Names::new(["x", "y", "z"]).unwrap())
        .and_then(|document| document.with_edge_attributes([(0, colour("a")), (2, colour("b"))]))
        .and_then(|document| document.with_vertex_attributes([(1, colour("c"))]))
        .unwrap();
    let kept = document.select(&Selection::new([(1, 2.0), (2, 3.0)]).unwrap()).unwrap();
    assert_eq!(kept.edge_ids(), Some(&Names::new(["y", "z"]).unwrap()));
    assert_eq!([kept.edge_attributes(0), kept.edge_attributes(1)], [None, Some(&colour("b"))]);
    assert_eq!(kept.vertex_attributes(1), Some(&colour("c")));
    assert_eq!(kept.vertex_weights(), Some(&[4.0, 5.0, 6.0][..]));
    assert_eq!(write_to(Vec::new(), &kept, &WriteOptions::new()).unwrap().len(), 3);
    assert!(kept.with_edge_attributes([(2, colour("d"))]).is_err());
}

#[test]
fn documents_align_by_name() {
    let original = parse("a b c\nc d\n", List);
    let aligned = parse("# isolated: z\nd c : 2\n", List).align_to(&original).unwrap();
    assert_eq!((aligned.vertex_count(), aligned.edge(0).pins()), (4, &[2, 3][..]));
    assert_has(&parse("a z\n", List).align_to(&original).unwrap_err().to_string(), "`z`");
}

#[test]
fn a_number_matches_its_text_unless_both_occur_and_each_keeps_its_type() {
    let names = Names::new([Name::Text("2"), Name::Integer(2), Name::Text("3")]).unwrap();
    let typed = Document::new(Hypergraph::undirected(3)).with_vertex_names(names).unwrap();
    assert_eq!(parse("2 3\n", List).align_to(&typed).unwrap().edge(0).pins(), [1, 2]);
    assert_eq!(crate::print(&typed, List), "# isolated: $'2' 2 $'3'\n");
    assert!(Names::new([1, 2, 1]).is_err());
}
