//! `monodrome manual` and `monodrome completions`, both made from the command line's grammar.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::arguments::Arguments;
use super::console;
use crate::{Error, Result};

/// Prints the script that teaches `shell` the commands and flags.
pub fn print_completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "monodrome", &mut script);
    console::print_bytes(&script)
}

/// Prints the manual page, in roff.
pub fn print_page() -> Result<()> {
    let mut page = Vec::new();
    write_page(&mut page).map_err(Error::file("write", "the manual page"))?;
    console::print_bytes(&page)
}

/// One page for all commands: the flags that they share, then each one's own flags and examples.
fn write_page(out: &mut dyn Write) -> io::Result<()> {
    // The page's writer leaves out the text of flags that `-h` hides.
    let reveal = |command: clap::Command| command.mut_args(|flag| flag.hide_short_help(false));
    let program = reveal(Arguments::command()).mut_subcommands(reveal);
    let page = Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    verbatim("SYNOPSIS", "monodrome [CURVE] [OPTIONS]\nmonodrome COMMAND [CURVE] [OPTIONS]", out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    examples(&program, out)?;
    let is_shared = |flag: &clap::Arg| {
        let same = |other: &clap::Arg| {
            (other.get_id(), other.get_help()) == (flag.get_id(), flag.get_help())
        };
        program.get_arguments().any(same)
    };
    for command in program.get_subcommands() {
        let about = command.get_long_about().or(command.get_about()).cloned().unwrap_or_default();
        let heading = format!("MONODROME {}", command.get_name().to_uppercase());
        let mut roff = Roff::new();
        roff.control("SH", [heading.as_str()]).text([roman(about.to_string())]).to_writer(out)?;
        let own = command.get_arguments().filter(|flag| !is_shared(flag));
        let own = own.map(|flag| flag.clone().help_heading(None));
        let mut flags = Vec::new();
        Man::new(clap::Command::new("").disable_help_flag(true).args(own))
            .render_options_section(&mut flags)?;
        out.write_all(String::from_utf8_lossy(&flags).replace(".SH OPTIONS\n", "").as_bytes())?;
        examples(command, out)?;
    }
    Ok(())
}

fn examples(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    command.get_after_help().map_or(Ok(()), |text| verbatim("", &text.to_string(), out))
}

/// Text whose lines are kept, under a `heading` or else as a paragraph.
fn verbatim(heading: &str, text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut roff = Roff::new();
    match heading {
        "" => roff.control("PP", []),
        _ => roff.control("SH", [heading]),
    };
    roff.control("nf", []).text([roman(text)]).control("fi", []).to_writer(out)
}
