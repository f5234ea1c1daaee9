//! Man pages and shell completions, from the definitions of the command line.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use omega_hoa::Printable;

use super::args::Cli;

pub(super) fn print_completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "omega", &mut script);
    match io::stdout().write_all(&script).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(()),
    }
}

pub(super) fn write_pages(folder: &Path) -> Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let write = |command: &Command| {
        let name = command.get_display_name().unwrap_or(command.get_name());
        std::fs::write(folder.join(format!("{name}.1")), page(command, name)?)
    };
    let written = std::fs::create_dir_all(folder)
        .and_then(|()| [&root].into_iter().chain(root.get_subcommands()).try_for_each(write));
    written.with_context(|| {
        format!("cannot write the man pages to {}", Printable(&folder.to_string_lossy()))
    })
}

fn page(command: &Command, name: &str) -> io::Result<Vec<u8>> {
    let man = Man::new(command.clone())
        .title(name.to_uppercase())
        .source(concat!("omega ", env!("CARGO_PKG_VERSION")))
        .manual("Omega Manual");
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    let usage = command.clone().render_usage().to_string();
    Roff::new()
        .control("SH", ["SYNOPSIS"])
        .text([bold(usage.trim_start_matches("Usage: "))])
        .to_writer(&mut page)?;
    man.render_description_section(&mut page)?;
    if command.has_subcommands() {
        man.render_subcommands_section(&mut page)?;
    }
    man.render_options_section(&mut page)?;

    let mut end = Roff::new();
    let after_help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let (statuses, examples) =
        after_help.trim_start_matches("Exit status:").split_once("Examples:").unwrap_or_default();
    end.control("SH", ["EXIT STATUS"]);
    for (code, meaning) in statuses.split(',').filter_map(|status| status.trim().split_once(' ')) {
        end.control("TP", []).text([bold(code)]).text([roman(meaning)]);
    }
    end.control("SH", ["EXAMPLES"]).control("nf", []);
    for example in examples.trim().lines() {
        end.text([roman(example.trim())]);
    }
    end.control("fi", []).control("SH", ["SEE ALSO"]).text([roman(if command.has_subcommands() {
        "autfilt(1), ltl2tgba(1), dot(1)"
    } else {
        "omega(1)"
    })]);
    end.to_writer(&mut page)?;
    Ok(page)
}
