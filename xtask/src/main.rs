//! Development commands, run as `cargo xtask COMMAND`. Each has a module of its own.

mod bench;
mod ci;
mod compat;
mod features;
mod lint;
mod package;
mod peers;
mod python;
mod shell;
mod test;

use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

Commands:
  test [--hif FOLDER] [ARGS]
               Run all tests. FOLDER holds the HIF schema; ARGS go to `cargo test`, and
               leave out the Python tests
  test --torch Test the PyTorch layer alone, in an environment of several GB
  test --install
               Follow the README outside the checkout, with empty build caches. It tests what
               is committed, and makes four release builds
  bench [ARGS] Run the benchmarks; see `cargo xtask bench --help`
  peers        Install the peers of the `graphs` benchmark, which does so itself when run
  lint         Check formatting, clippy, rustdoc, ruff and mypy, with warnings denied
  features     Build and try the facade with no features, and with each alone
  compat       Check that the API, flags, JSON keys and stored files of each release still work
  ci           Lint, test, features, then compat";

/// A failure is the message to show.
type Outcome = Result<(), String>;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["test", ref rest @ ..] => test::main(rest),
        ["bench", ref rest @ ..] => bench::main(rest),
        ["peers"] => peers::main(),
        ["lint"] => lint::main(),
        ["features"] => features::main(),
        ["compat"] => compat::main(),
        ["ci"] => ci::main(),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    if let Err(message) = outcome {
        eprintln!("error: {message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
