//! The crate's files import each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each module by its path, with its source. Unit tests are left out.
fn read_modules(folder: &Path, parent: &[String], modules: &mut BTreeMap<Vec<String>, String>) {
    for entry in folder.read_dir().unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_string_lossy().into_owned();
        let path = [parent, std::slice::from_ref(&name)].concat();
        if file.is_dir() {
            read_modules(&file, &path, modules);
        } else if name != "tests" {
            let source = std::fs::read_to_string(&file).unwrap();
            let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
            let is_root = name == "mod" || name == "lib";
            modules.insert(if is_root { parent.to_vec() } else { path }, source);
        }
    }
}

/// The paths that the `use` lines of a module name.
fn imports(module: &[String], source: &str) -> Vec<Vec<String>> {
    let code = String::from_iter(source.lines().map(|line| line.split("//").next().unwrap()));
    let statements = code.split(';').filter_map(|statement| Some(statement.rsplit_once("use ")?.1));
    let mut paths = Vec::new();
    for statement in statements {
        let (prefix, names) = statement.split_once('{').unwrap_or(("", statement));
        for name in names.trim_end_matches('}').split(',').filter(|name| !name.trim().is_empty()) {
            let parts =
                Vec::from_iter(format!("{prefix}{}", name.trim()).split("::").map(String::from));
            paths.push(match parts[0].as_str() {
                "crate" => parts[1..].to_vec(),
                "super" => [&module[..module.len() - 1], &parts[1..]].concat(),
                _ => [module, &parts].concat(),
            });
        }
    }
    paths
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    let owner = |mut path: Vec<String>| {
        while !modules.contains_key(&path) {
            path.pop();
        }
        path
    };
    let mut needs = BTreeMap::from_iter(modules.iter().map(|(module, source)| {
        let others = imports(module, source).into_iter().map(owner).filter(|other| other != module);
        (module, BTreeSet::from_iter(others))
    }));
    assert!(needs[&vec!["search".to_owned()]].contains(&vec!["gauge".to_owned()]));
    while let Some(&lowest) =
        needs.keys().find(|&module| needs[module].iter().all(|other| !needs.contains_key(other)))
    {
        needs.remove(lowest);
    }
    assert!(needs.is_empty(), "in a circle, or above one: {:?}", needs.keys());
}
