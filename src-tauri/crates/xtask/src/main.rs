//! `cargo xtask`: runs, tests and lints the project, first installing what it lacks.

mod process;
mod setup;

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use process::{Outcome, cargo, command, npm, run};
use setup::Purpose;

const USAGE: &str = "\
Usage: cargo xtask TASK

  run [ARGS]  Build the app and the command, and start the app
  test        Run every test
  lint        Run rustfmt, clippy, ESLint, Prettier and svelte-check
  types       Write the window's TypeScript types from the Rust ones";

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match args.split_first().map(|(task, rest)| (task.as_str(), rest)) {
        Some(("run", args)) => run_app(args),
        Some(("test", [])) => test(),
        Some(("lint", [])) => lint(),
        Some(("types", [])) => run(cargo("test --workspace --exclude xtask --lib bindings").env("WRITE_TYPES", "1")),
        _ => Err(USAGE.into()),
    };
    outcome.map_or_else(
        |problem| {
            eprintln!("{problem}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Every task builds the whole workspace, so that all of them share one set of features and one build.
fn build(purpose: Purpose) -> Outcome {
    setup::install(purpose)?;
    run(&mut npm("run --silent build"))?;
    run(&mut cargo("build --locked --workspace --exclude xtask"))
}

fn run_app(args: &[String]) -> Outcome {
    build(Purpose::Build)?;
    run(command(process::binaries().join("changelog-triage-app"), "").args(args))
}

fn test() -> Outcome {
    build(Purpose::Test)?;
    run(&mut cargo("test --locked --no-fail-fast --workspace --exclude xtask"))?;
    let mut node = command("node", "--test --test-reporter=spec --test-concurrency=1");
    for folder in ["tests/command", "tests/app"] {
        if folder == "tests/app" && !cfg!(target_os = "linux") {
            eprintln!("The app's tests need X11 and D-Bus, so they run on Linux only.");
            continue;
        }
        let files =
            fs::read_dir(process::root().join(folder))?.map(|file| Ok(Path::new(folder).join(file?.file_name())));
        node.args(files.collect::<std::io::Result<Vec<_>>>()?);
    }
    run(node.env("TRIAGE_BINARIES", process::binaries()))
}

fn lint() -> Outcome {
    setup::install(Purpose::Build)?;
    run(&mut npm("run --silent build"))?;
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo("clippy --locked --workspace --all-targets -- --deny warnings"))?;
    run(&mut npm("run --silent lint"))
}
