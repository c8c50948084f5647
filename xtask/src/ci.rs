//! `cargo xtask ci`: everything that a change must pass.

use crate::{Outcome, compat, lint, test};

pub fn main() -> Outcome {
    lint::main()?;
    test::main(&[])?;
    compat::main()
}
