use hypergraph_io::Format::MatrixMarket;
use hypergraph_io::{ReadOptions, WriteOptions, read_from, write_to};

use crate::{assert_has, parse, refusal};

#[test]
fn rows_are_edges_over_their_nonzero_columns() {
    let cases: [(&str, &[&[u32]]); 7] = [
        (
            "coordinate real general\n%\n3 4 4\n3 1 -2\n1 4 1D3\n1 2 0.0\n1 1 1",
            &[&[0, 3], &[], &[0]],
        ),
        ("COORDINATE Pattern symmetric\n2 2 2\n2 1\n2 2", &[&[1], &[0, 1]]),
        ("coordinate complex hermitian\n2 2 2\n2 1 0 1\n1 1 0 0", &[&[1], &[0]]),
        ("array integer general\n2 3\n1\n0\n0\n2\n3\n4", &[&[0, 2], &[1, 2]]),
        ("array real symmetric\n2 2\n1\n1\n0", &[&[0, 1], &[0]]),
        ("array real skew-symmetric\n3 3\n1\n0\n2", &[&[1], &[0, 2], &[1]]),
        ("array real general\n0 0", &[]),
    ];
    for (text, expected) in cases {
        let text = format!("%%MatrixMarket matrix {text}\n");
        let loaded = read_from(text.as_bytes(), &ReadOptions::new()).unwrap();
        let edges: Vec<_> = loaded.document().graph().edges().map(|edge| edge.pins()).collect();
        assert_eq!((loaded.format(), &edges[..]), (MatrixMarket, expected));
    }
}

#[test]
fn bad_matrices_are_refused() {
    for (text, part) in [
        ("general\n1000000000000 2 1", "line 2: 1000000000000 rows"),
        ("general\n4000000000 2 1\n1 1 1", "empty rows"),
        ("general\n4000000000 2 1000000000000\n1 1 1", "ends after 1 of"),
        ("general\n2 2 1\n0 1 1", "line 3: invalid row `0`"),
        ("general\n2 2 1\n1 1", "lacks a value"),
        ("general\n2 2 1\n1 1 1\n1 2 1", "line 4: it has more entries"),
        ("symmetric\n2 3 0", "square"),
    ] {
        let text = format!("%%MatrixMarket matrix coordinate real {text}\n");
        assert_has(&refusal(&text, MatrixMarket), part);
    }
    let document = parse("%%MatrixMarket matrix array real general\n1 1\n1\n", MatrixMarket);
    let error = write_to(Vec::new(), &document, &WriteOptions::new().format(MatrixMarket));
    assert_has(&error.unwrap_err().to_string(), "read only");
}
