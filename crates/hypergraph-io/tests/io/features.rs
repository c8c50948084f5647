//! The features of vertices, and the largest component.

use hypergraph_core::Features;
use hypergraph_io::{Format, Names, ReadOptions, read_features, read_from};

use crate::{parse, print};

fn read(text: &str, names: &Names) -> (Features, usize) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("features");
    std::fs::write(&path, text).unwrap();
    let (features, warnings) = read_features(path, names).unwrap();
    (features, warnings.len())
}

#[test]
fn spellings_of_one_table_agree() {
    let expected = Features::from_rows([[0.5, 0.0], [-2.0, 1.0], [1e3, 1.0]]).unwrap();
    for (text, warnings) in [
        ("id,a,b\n3,1e3,1\n1,0.5,0\n2,-2,1\n", 0),
        ("Export of today\n\nid;a;b;\n1;0,5;FALSE;\n2;-2;TRUE;\n3;1.000,0;TRUE;\n", 0),
        ("# made by hand\n1 0.5 0\n2 -2 1\n3.0 1000 1\n", 0),
        (",0,1\n1,0.5,0\n2,-2,1\n3,1000,1\n", 0),
        (",node,a,b\n1,3,1000,1\n2,1,0.5,0\n3,2,-2,1\n", 0),
        ("\"a\"\t\"b\"\n\"1\"\t0.5\t0\n\"2\"\t-2\t1\n\"3\"\t1000\t1\n", 0),
        ("id,a,b\n0,x,y\n1,0.5,0\n2,-2,1\n3,1000,1\n", 1),
        ("%%MatrixMarket matrix array real general\n3 2\n0.5\n-2\n1000\n0\n1\n1\n", 0),
        (
            "%%MatrixMarket matrix coordinate real general\n3 2 6\n3 1 999\n1 1 .5\n2 1 -2\n3 1 1\n2 2 1\n3 2 1\n",
            0,
        ),
    ] {
        assert_eq!(read(text, &Names::numbered(3)), (expected.clone(), warnings), "{text}");
    }
}

#[test]
fn row_numbers_are_not_taken_for_the_vertices_in_silence() {
    let expected = Features::from_rows([[6.5], [7.5], [5.5]]).unwrap();
    let table =
        |heading, [a, b, c]: [&str; 3]| format!("{heading},x\n1,{c},5.5\n2,{a},6.5\n3,{b},7.5\n");
    let (numbered, named) = (Names::numbered(3), Names::new(["a", "b", "c"]).unwrap());
    assert_eq!(read(&table("Unnamed: 0,id", ["1", "2", "3"]), &numbered), (expected.clone(), 0));
    assert_eq!(read(&table(",paper", ["a", "b", "c"]), &named), (expected, 0));
    assert_eq!(read(&table(",paper", ["1", "2", "3"]), &numbered).1, 1);
}

#[test]
fn a_symmetric_matrix_is_mirrored() {
    for (kind, entry, mirrored) in
        [("pattern symmetric", "", 1.0), ("real skew-symmetric", " 1", -1.0)]
    {
        let text = format!("%%MatrixMarket matrix coordinate {kind}\n2 2 1\n2 1{entry}\n");
        let expected = Features::from_rows([[0.0, mirrored], [1.0, 0.0]]).unwrap();
        assert_eq!(read(&text, &Names::new(["a", "b"]).unwrap()), (expected, 1));
    }
}

#[test]
fn the_largest_component_keeps_its_names_weights_and_attributes() {
    let hif = |more: [&str; 3]| {
        let [nodes, edges, pins] = more;
        format!(
            r#"{{"network-type": "directed", "metadata": {{"of": "today"}},
            "nodes": [{nodes} {{"node": "b", "weight": 2, "attrs": {{"age": 7}}}}, {{"node": "c"}}, {{"node": "d"}}],
            "edges": [{edges} {{"edge": "y", "weight": 3, "attrs": {{"kind": "old"}}}}, {{"edge": "z"}}],
            "incidences": [{pins}
              {{"edge": "y", "node": "b", "direction": "tail"}},
              {{"edge": "y", "node": "c", "direction": "head", "attrs": {{"role": "last"}}}},
              {{"edge": "z", "node": "d", "direction": "tail"}}, {{"edge": "z", "node": "c", "direction": "head"}}]}}"#
        )
    };
    let whole = hif([
        r#"{"node": "a", "weight": 5, "attrs": {"age": 1}}, {"node": "e"},"#,
        r#"{"edge": "x", "attrs": {"kind": "new"}},"#,
        r#"{"edge": "x", "node": "a", "direction": "tail"}, {"edge": "x", "node": "e", "direction": "head"},"#,
    ]);
    let loaded = read_from(whole.as_bytes(), &ReadOptions::new().largest_component(true)).unwrap();
    assert_eq!(
        print(loaded.document(), Format::Hif),
        print(&parse(&hif([""; 3]), Format::Hif), Format::Hif)
    );
}
