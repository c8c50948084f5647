use std::fs;

use hypergraph_core::Seed;
use hypergraph_io::{Format, Loaded, ReadOptions, Result, read};
use rand::RngExt;

use crate::{assert_has, names, parse, refusal};

/// Writes the files, and reads the first.
fn read_files(files: &[(&str, &[u8])]) -> Result<Loaded> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    read(folder.path().join(files[0].0), &ReadOptions::new())
}

#[test]
fn either_file_names_the_pair() {
    let sizes = ("d-NVERTS.TXT", &b"2\r\n3\r\n"[..]);
    let pins = ("d-simplices.txt", &b"90\n0\n7\n0\n7\n"[..]);
    for files in [[sizes, pins], [pins, sizes]] {
        assert_eq!(read_files(&files).unwrap().into_document(), parse("90 0\n7 0\n", Format::List));
    }
    let labels = ("d-node-labels.txt", &b"7 Dee Dee\n8 unused\n"[..]);
    let document = read_files(&[sizes, pins, labels]).unwrap().into_document();
    assert_eq!(names(&document), ["0", "7", "90"]);
    assert_eq!(document.vertex_attributes(1).unwrap()["label"], "Dee Dee");
}

#[test]
fn a_broken_pair_is_refused() {
    for (sizes, pins, part) in [
        ("1000000000000\n", "1\n", "has 1 vertices, but"),
        ("1\n", "1\n2\n", "d-simplices.txt, line 2: it has more"),
        ("1\n-1\n", "1\n", "d-nverts.txt, line 2: invalid size"),
        ("1\n", "x\n", "`x`"),
    ] {
        let files = [("d-nverts.txt", sizes.as_bytes()), ("d-simplices.txt", pins.as_bytes())];
        assert_has(&read_files(&files).unwrap_err().to_string(), part);
    }
    let alone = read_files(&[("d-nverts.txt", b"1\n")]).unwrap_err();
    assert_has(&alone.to_string(), "d-simplices.txt must be beside it");
    assert_has(&refusal("1\n", Format::Benson), "two files");
}

#[test]
fn arbitrary_bytes_never_panic() {
    const BYTES: &[u8] = b"01112 \n\n\n\n-#\xff";
    let mut rng = Seed::new(5).rng();
    let mut accepted = 0;
    for _ in 0..400 {
        let [sizes, pins, labels]: [Vec<u8>; 3] =
            [3, 4, 9].map(|n| (0..n).map(|_| BYTES[rng.random_range(0..BYTES.len())]).collect());
        let files =
            [("d-nverts.txt", &*sizes), ("d-simplices.txt", &pins), ("d-node-labels.txt", &labels)];
        accepted += usize::from(read_files(&files).is_ok());
    }
    assert!((1..400).contains(&accepted));
}
