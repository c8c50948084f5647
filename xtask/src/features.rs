//! `cargo xtask features`: the facade builds and works with no features, and with each alone.

use crate::Outcome;
use crate::shell::{cargo, output, run};

const HEAVY: [&str; 4] = ["clarabel", "linfa", "parquet", "petgraph"];
/// Each choice of features, and the heavy dependencies that it brings.
const CHOICES: [(&str, &[&str]); 9] = [
    ("", &[]),
    ("expander", &["clarabel"]),
    ("logistic", &["linfa"]),
    ("lower-bounds", &["clarabel", "petgraph"]),
    ("parquet", &["parquet"]),
    ("partitioning", &[]),
    ("projection", &["petgraph"]),
    ("spanners", &["petgraph"]),
    ("submodular", &["clarabel", "petgraph"]),
];

pub fn main() -> Outcome {
    for (features, expected) in CHOICES {
        let chosen = ["-p", "hyperthin", "--no-default-features", "--features", features];
        let tree = output(cargo(&["tree", "--edges", "normal", "--prefix", "none"]).args(chosen))?;
        let is_used = |name: &&str| tree.lines().any(|line| line.split(' ').next() == Some(name));
        let used: Vec<_> = HEAVY.into_iter().filter(is_used).collect();
        if used != expected {
            return Err(format!("the features [{features}] bring {used:?}, not {expected:?}"));
        }
        let mut test = cargo(&["test", "--profile", "unoptimised", "--test", "features"]);
        run(test.args(chosen).env("RUSTFLAGS", "-D warnings"))?;
    }
    Ok(())
}
