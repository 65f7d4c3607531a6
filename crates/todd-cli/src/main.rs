//! The `todd` program: arguments in, documents out.

mod arguments;
mod batch;
mod claims;
mod commands;
mod delivery;
mod failure;
mod input;
mod options;
mod output;
mod progress;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;

fn main() -> ExitCode {
    let cli = Cli::parse_from(std::env::args_os().map(arguments::shield_minus));
    let outcome = cli.run();
    progress::stop();
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
