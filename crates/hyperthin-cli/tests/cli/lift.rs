use crate::{Sandbox, assert_has};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m.txt", "ann 1\n\"bob b\" 2\n7 1\ncy 3\n");
    sandbox
}

#[test]
fn every_layout_of_labels_is_lifted() {
    let sandbox = sandbox();
    for (labels, flags) in [
        ("5\n0\n9\n", ""),
        ("part\r\n5\r\n0\r\n9\r\n", ""),
        ("guess\n5\n0\n9\n", "--label-column guess"),
        ("5,\n0,\n9\n", ""),
        ("3 9\n1 5\n2 0\n", ""),
        ("label,vertex\n5,1\n0,2\n9,3\n", ""),
        ("a,b,c\nx,1,5\nx,2,0\nx,3,9\n", "--label-vertex-column b --label-column c"),
    ] {
        let outcome = sandbox.pipe(labels, &format!("lift - --map m.txt -o - {flags}"));
        assert_eq!(outcome.stdout, "ann 5\n\"bob b\" 0\n7 5\ncy 9\n", "{labels:?} {outcome:?}");
        assert_eq!(
            outcome.stderr.contains("line 1 was read as a header"),
            labels.starts_with("part")
        );
    }
}

#[test]
fn labels_that_only_resemble_a_header_or_pairs_are_copied() {
    let sandbox = sandbox();
    for [a, b, c] in
        [["y", "x", "x"], ["noise", "1", "noise"], ["1e3", "2", "3"], ["1=a", "1=b", "2=a"]]
    {
        sandbox.write("l.txt", &format!("{a}\n{b}\n{c}\n"));
        sandbox.ok("lift l.txt --map m.txt -o out.txt");
        assert_eq!(sandbox.read("out.txt"), format!("ann {a}\n\"bob b\" {b}\n7 {a}\ncy {c}\n"));
    }
}

#[test]
fn a_map_of_text_names_may_have_titles_and_any_headings() {
    let sandbox = Sandbox::new();
    let rows =
        |first: usize| String::from_iter((0..30).map(|v| format!("v{v},{}\n", v % 3 + first)));
    sandbox.write("l.txt", "4\n5\n6\n");
    for top in ["", "sep=,\n", "Merged baskets,\n,\n", "name,cluster\n", "who,where\n"] {
        sandbox.write("m.csv", &format!("{top}{}", rows(1)));
        let outcome = sandbox.run("lift l.txt --map m.csv -o out.csv");
        assert_eq!(outcome.status, Some(0), "{outcome:?}");
        assert_eq!(sandbox.read("out.csv"), rows(4), "{top:?}");
        std::fs::remove_file(sandbox.0.path().join("out.csv")).unwrap();
        let is_guess = !["", "name,cluster\n"].contains(&top);
        assert_eq!(outcome.stderr.contains("was read as a header"), is_guess, "{outcome:?}");
    }
}

#[test]
fn other_columns_of_a_map_are_never_taken_for_its_coarse_vertices() {
    let sandbox = Sandbox::new();
    sandbox.write("l.txt", "x\ny\n");
    let command = "lift l.txt --map m.csv -o out.txt";
    for header in ["vertex,cluster,label\n", "name,coarse,type\n", "node,coarse_vertex,part\n"] {
        sandbox.write("m.csv", &format!("{header}ann,2,1\nbob,1,2\n"));
        sandbox.ok(command);
        assert_eq!(sandbox.read("out.txt"), "ann y\nbob x\n", "{header}");
    }
    for header in ["", "vertex,parent,part\n", "vertex,cluster,node\n"] {
        sandbox.write("m.csv", &format!("{header}ann,2,1\nbob,1,2\n"));
        assert_has(&sandbox.refusal(command), "keep only the vertex and then its coarse vertex");
    }
    sandbox.write("m.csv", "vertex,parent\nann,1\nbob,2\n");
    sandbox.ok(command);
    assert_eq!(sandbox.read("out.txt"), "ann x\nbob y\n");
}

#[test]
fn a_title_with_the_words_of_a_header_is_left_out() {
    let sandbox = Sandbox::new();
    sandbox.write("l.txt", "Vertex labels\nvertex colour\n1 x\n2 y\n");
    sandbox.write("m.txt", "Cluster of each vertex\nvertex parent\nann 2\nbob 1\n");
    sandbox.ok("lift l.txt --map m.txt -o out.txt");
    assert_eq!(sandbox.read("out.txt"), "ann y\nbob x\n");
}

#[test]
fn awkward_names_come_back_through_every_kind_of_map() {
    let sandbox = Sandbox::new();
    let names = ["=1+1", "#5", "a,b", "007", "say \"\"hi\"\"", "vertex", "x;y", "é ü"];
    sandbox.write(
        "g.txt",
        &names.windows(2).map(|two| format!("\"{}\" \"{}\"\n", two[0], two[1])).collect::<String>(),
    );
    sandbox.write("same.txt", "1\n2\n3\n");
    for map in ["m.txt", "m.csv", "m.tsv"] {
        sandbox.ok(&format!("coarsen g.txt -o c.hgr --vertices 3 --map {map} --no-verify"));
        sandbox.ok(&format!("lift same.txt --map {map} -o again-{map}"));
        assert_eq!(sandbox.read(&format!("again-{map}")), sandbox.read(map));
    }
}

#[test]
fn vertices_without_a_label_are_left_out_with_a_warning() {
    let sandbox = sandbox();
    for (labels, flags, lifted) in [
        ("2 x\n3 y\n", "", "\"bob b\" x\ncy y\n"),
        ("NA\n4\n5\n", "", "\"bob b\" 4\ncy 5\n"),
        ("part\n4\n\"\"\n5\n", "", "ann 4\n7 4\ncy 5\n"),
        ("2 x\n1 y\n", "--partial", "ann y\n\"bob b\" x\n7 y\n"),
    ] {
        let outcome = sandbox.pipe(labels, &format!("lift - --map m.txt -o - {flags}"));
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), lifted));
        assert_has(&outcome.stderr, "has no label for 1 of the 3 coarse vertices");
    }
}

#[test]
fn labels_of_another_hypergraph_are_refused() {
    let sandbox = sandbox();
    for (labels, cause) in [
        ("0\n1\n", "it has 2 lines with 2 labels, for 3 vertices"),
        ("0\n1\n1\n0\n", "it has 4 lines"),
        ("guess\n0\n1\n", "line 1: `guess` looks like a header, and 2 labels follow it"),
        ("guess\n0\n\n1\n", "and 2 labels follow it, for 3 vertices"),
        ("Class\nred\nblue\n", "`Class` looks like a header"),
        ("3: 0\n1: 0\n2: 1\n", "line 1: `3: 0` is not a `vertex label` pair; write a blank"),
        ("3=x\n1=x\n2=y\n", "write a blank in place of the `:` or `=`"),
        ("0 a\n1 a\n2 b\n", "l.txt, line 1: the hypergraph has no vertex `0`"),
        ("1 a\n2 a\n3 b\n4 b\n", "l.txt, line 4: the hypergraph has no vertex `4`"),
        ("1 a\n2 a\n", "add --partial"),
    ] {
        sandbox.write("l.txt", labels);
        let refusal = sandbox.refusal("lift l.txt --map m.txt -o out.txt");
        assert_has(&refusal, "the labels do not fit m.txt, whose coarse vertices are 1 to 3");
        assert_has(&refusal, cause);
    }
    sandbox.write("l.csv", "score,guess\n0.5,a\n0.4,b\n0.3,a\n");
    let refusal = sandbox.refusal("lift l.csv --map m.txt -o out.txt --label-column guess");
    assert_has(&refusal, "l.csv, line 2: the hypergraph has no vertex `0.5`");
    assert_has(&sandbox.refusal("lift l.txt --map m.txt -o m.txt"), "would replace the map");
    assert!(!sandbox.0.path().join("out.txt").exists());
}

#[test]
fn a_file_that_is_no_map_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("l.txt", "a\nb\n");
    for (map, cause) in [
        ("a 1\nb 0\n", "m.txt, line 2: `0` is no coarse vertex"),
        ("a 1\nb 2\na 2\n", "m.txt, line 3: vertex `a` is on line 1 too"),
        ("a 1\nb 4000000000\n", "it has the coarse vertex 4000000000 but not 2"),
        ("1\n2\n", "m.txt, line 1: a map has a vertex and its coarse vertex on each line"),
        ("", "m.txt: it has no vertex"),
        ("vertex,cluster\nann,\nbob,1\ncy,2\n", "m.txt, line 2: `` is no coarse vertex"),
        ("gene,cluster\nuser,NA\nbob,1\ncy,2\n", "m.txt, line 2: `NA` is no coarse vertex"),
        ("vertex,cluster\nann,one\nbob,two\n", "m.txt, line 2: `one` is no coarse vertex"),
        ("vertex,coarse-vertex\nuser,\nbob,1\ncy,2\n", "m.txt, line 2: `` is no coarse vertex"),
    ] {
        sandbox.write("m.txt", map);
        assert_has(&sandbox.refusal("lift l.txt --map m.txt -o out.txt"), cause);
    }
}
