//! Each command: a call to the engine, and its result printed.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use triage_engine::{Code, Engine, Environment, Error, NewSource, Result, RunInput, Settings, SourceEdit, templates};

use crate::args::{Cli, Command, RunOptions, SourceAction};
use crate::print::{Sources, Templates, Trials, print};
use crate::{classify, llm, progress, rules};

pub(crate) enum Done {
    Passed,
    FailOnMatched,
}

pub(crate) async fn execute(cli: Cli) -> Result<Done> {
    let format = cli.format;
    let environment = Environment { data_dir: cli.data_dir, ..Environment::default() };
    match cli.command {
        Command::Run { input, fail_on, options } => {
            let input = read_input(&input, &options)?;
            let pending = Engine::open(environment)?.run(input, progress::bar()).await?;
            print(&pending.report, format)?;
            let worst = pending.confirm()?.entries.iter().map(|entry| entry.verdict.severity).max();
            if fail_on.is_some() && worst >= fail_on {
                return Ok(Done::FailOnMatched);
            }
        }
        Command::Preview { target, reading } => {
            let engine = Engine::without_store(environment)?;
            let preview = if is_file(&target) {
                engine.preview_file(Path::new(&target), &reading.over(Settings::default())).await?
            } else {
                engine.preview(&reading.over(Settings::for_target(&target))).await?
            };
            print(&preview, format)?;
        }
        Command::Sources { action } => {
            print(&sources(&Engine::open(environment)?, action.unwrap_or(SourceAction::List))?, format)?
        }
        Command::Check { names } => print(&Engine::open(environment)?.check(&names, progress::bar()).await?, format)?,
        Command::Classify => classify::classify_lines()?,
        Command::Correct { id, severity } => print(&Engine::open(environment)?.correct(&id, severity)?.entry, format)?,
        Command::Rules { action } => print(&rules::execute(&Engine::open(environment)?, action)?, format)?,
        Command::Llm { action } => print(&llm::execute(&Engine::open(environment)?, action).await?, format)?,
        Command::Templates { verify: Some(slugs) } => {
            let engine = Engine::without_store(environment)?;
            print(&Trials { templates: engine.verify_templates(&slugs, progress::bar()).await? }, format)?;
        }
        Command::Templates { verify: None } => print(&Templates { templates: templates() }, format)?,
    }
    Ok(Done::Passed)
}

/// Without a scheme, `notes.md` could be a file or a site. It is a file, unless it is plainly meant as an address.
fn is_file(target: &str) -> bool {
    let has_host = target.split_once('/').is_some_and(|(host, _)| host.trim_matches('.').contains('.'));
    Path::new(target).is_file()
        || !(target.contains("://") || has_host || Settings::for_target(target).template.is_some())
}

fn read_input(path: &Path, options: &RunOptions) -> Result<RunInput> {
    let file: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let unreadable = |cause| Error::new(Code::InvalidInput, format!("Could not read {}: {cause}.", path.display()));
        Box::new(File::open(path).map_err(unreadable)?)
    };
    RunInput::read(file, serde_json::json!(options).as_object().cloned().unwrap_or_default())
}

fn sources(engine: &Engine, action: SourceAction) -> Result<Sources> {
    let pause =
        |name: &str, paused| engine.edit_source(name, SourceEdit { paused: Some(paused), ..SourceEdit::default() });
    let (done, source) = match action {
        SourceAction::List => return Ok(Sources { done: None, sources: engine.sources()? }),
        SourceAction::Add { target, name, schedule, reading } => (
            "Added",
            engine.add_source(&NewSource { name, schedule, settings: reading.over(Settings::for_target(&target)) })?,
        ),
        SourceAction::Edit { source, name, url, schedule, reading } => {
            let mut settings = reading.over(engine.source(&source)?.settings);
            settings.url = url.or(settings.url).filter(|url| !url.is_empty());
            (
                "Changed",
                engine.edit_source(&source, SourceEdit { name, schedule, settings: Some(settings), paused: None })?,
            )
        }
        SourceAction::Pause { name } => ("Paused", pause(&name, true)?),
        SourceAction::Resume { name } => ("Resumed", pause(&name, false)?),
        SourceAction::Remove { name } => ("Removed", engine.remove_source(&name)?),
    };
    Ok(Sources { done: Some(done), sources: vec![source] })
}
