//! The cargo features of a release, which are not in rustdoc's descriptions.

use std::path::Path;

use super::Release;
use crate::Outcome;
use crate::shell::{cargo, output, root};

/// Each feature, `default` too, still exists and turns on the features that it did.
pub fn check(release: &Release) -> Outcome {
    let Release { commit, folder, libraries } = release;
    for library in libraries {
        for feature in turned_on(folder, library, &["--all-features"])? {
            let choice = ["--no-default-features", "--features", &feature];
            let today = turned_on(&root(), library, &choice)?;
            let mut lost = turned_on(folder, library, &choice)?;
            lost.retain(|name| !today.contains(name));
            if !lost.is_empty() {
                return Err(format!("`{library}/{feature}` has lost {lost:?} since {commit}"));
            }
        }
    }
    Ok(())
}

fn turned_on(workspace: &Path, library: &str, choice: &[&str]) -> Result<Vec<String>, String> {
    let mut tree = cargo(&["tree", "--locked", "--edges", "normal", "--depth", "0"]);
    tree.args(["--format", "{f}", "-p", library]).args(choice).current_dir(workspace);
    Ok(output(&mut tree)?.trim().split_terminator(',').map(str::to_owned).collect())
}
