//! `todd completions` and `todd man`, both made from the definitions of the options.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::Cli;
use crate::failure::Outcome;
use crate::options::Options;
use crate::output::Output;

fn write(options: &Options, text: &[u8]) -> Outcome {
    let mut output = Output::open(options.result_path())?;
    output.fill(|out| out.write_all(text))?;
    Output::publish([output])
}

pub(super) fn completions(shell: clap_complete::Shell, options: &Options) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "todd", &mut script);
    write(options, &script)
}

/// The examples of a command's help, line for line.
fn write_examples(out: &mut Vec<u8>, command: &Command) -> io::Result<()> {
    let Some(text) = command.get_after_help() else {
        return Ok(());
    };
    writeln!(
        out,
        ".PP\n.nf\n{}\n.fi",
        text.to_string()
            .replace('-', "\\-")
            .replace('\'', "\\(aq")
            .replace('^', "\\(ha")
    )
}

/// One page, with a section for each command.
pub(super) fn man(options: &Options) -> Outcome {
    let (program, mut page) = (Cli::command(), Vec::new());
    let top = Man::new(program.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    write_examples(&mut page, &program)?;
    top.render_options_section(&mut page)?;
    for command in program.get_subcommands() {
        let (name, mut body) = (command.get_name(), Vec::new());
        let section = Man::new(
            command
                .clone()
                .bin_name(format!("todd {name}"))
                .disable_help_flag(true),
        );
        section.render_description_section(&mut body)?;
        section.render_synopsis_section(&mut body)?;
        section.render_options_section(&mut body)?;
        writeln!(page, ".SH \"TODD {}\"", name.to_uppercase())?;
        for line in String::from_utf8_lossy(&body).lines() {
            writeln!(
                page,
                "{}",
                if line.starts_with(".SH") { ".PP" } else { line }
            )?;
        }
        write_examples(&mut page, command)?;
    }
    write(options, &page)
}
