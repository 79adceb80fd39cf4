//! `changelog-triage`: the engine for terminals, servers and CI.

mod args;
mod channels;
mod classify;
mod commands;
mod entries;
mod health_alerts;
mod llm;
mod mcp;
mod memory;
mod page_size;
mod print;
mod progress;
mod projects;
mod reading;
mod rules;
mod secret;
mod serve;
mod sources;
mod views;
mod watch;

use std::process::ExitCode;

use clap::Parser;

#[tokio::main]
async fn main() -> ExitCode {
    memory::give_large_blocks_back();
    match commands::execute(args::Cli::parse()).await {
        Ok(commands::Done::Passed) => ExitCode::SUCCESS,
        Ok(commands::Done::FailOnMatched) => ExitCode::from(3),
        Ok(commands::Done::Failed) => ExitCode::FAILURE,
        Err(error) => {
            print::error(&error);
            ExitCode::from(if error.is_bad_input() { 2 } else { 1 })
        }
    }
}
