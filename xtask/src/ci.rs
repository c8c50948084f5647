//! `cargo xtask ci`: everything that a change must pass.

use crate::{Outcome, compat, features, lint, test};

pub fn main() -> Outcome {
    lint::main()?;
    test::main(&[])?;
    features::main()?;
    compat::main()
}
