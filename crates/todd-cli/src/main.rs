//! The `todd` program: arguments in, documents out.

mod arguments;
mod batch;
mod commands;
mod context;
mod failure;
mod input;
mod output;
mod progress;
mod terminal_json;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;

fn main() -> ExitCode {
    let cli = Cli::parse_from(std::env::args_os().map(arguments::shield_minus));
    cli.run().map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
