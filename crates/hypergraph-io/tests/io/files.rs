use std::fs;

use hypergraph_io::Format::{Arcs, List};
use hypergraph_io::{OutputFile, ReadOptions, WriteOptions, read, write};
use tempfile::tempdir;

use crate::{assert_has, names, parse};

#[test]
fn a_failed_write_leaves_the_directory_as_it_was() {
    let directory = tempdir().unwrap();
    let path = directory.path().join("out.hgr");
    fs::write(&path, "old").unwrap();
    for document in [parse("a b : 1e-9\nb c : 1e9\n", List), parse("a -> b\n", Arcs)] {
        let error = write(&path, &document, &WriteOptions::new()).unwrap_err();
        assert_has(&error.to_string(), "out.hgr: ");
    }
    OutputFile::check(&path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
    assert!(OutputFile::check(&directory).is_err());
    assert!(OutputFile::check(directory.path().join("missing/out.txt")).is_err());
}

#[test]
fn a_names_file_counts_only_for_the_file_written_with_it() {
    let directory = tempdir().unwrap();
    let [path, beside] = ["g.hgr", "g.hgr.names"].map(|name| directory.path().join(name));
    let save = |text| write(&path, &parse(text, List), &WriteOptions::new()).unwrap();
    let load = || read(&path, &ReadOptions::new());
    save("x y\n");
    assert_eq!(names(load().unwrap().document()), ["x", "y"]);
    save("1 2\n");
    assert_eq!(names(load().unwrap().document()), ["1", "2"]);
    save("x y\n");
    fs::write(&beside, "x\n").unwrap();
    assert_has(&load().unwrap_err().to_string(), "g.hgr.names: it has 1 names for 2");
    fs::remove_file(&beside).unwrap();
    assert_has(&load().unwrap().warnings()[0].to_string(), ".names");
}

#[cfg(unix)]
#[test]
fn links_pipes_and_permissions_stay_what_they_are() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    let directory = tempdir().unwrap();
    let [link, target, pipe] = ["link", "target", "pipe"].map(|name| directory.path().join(name));
    let save = |path, text| write(path, &parse(text, List), &WriteOptions::new()).unwrap();
    symlink("target", &link).unwrap();
    save(&link, "1 2\n");
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    save(&link, "a b\n");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), "a b\n");
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);

    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    OutputFile::check(&pipe).unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| save(&pipe, "c d\n"));
        assert_eq!(fs::read_to_string(&pipe).unwrap(), "c d\n");
    });
    assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
}
