//! `nen completions` and `nen man`, both made from the command line's own definition.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::{
    args::Cli,
    failure::Failure,
    stdout::{self, STDOUT},
};

pub(crate) fn completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "nen", &mut script);
    stdout::print(script)
}

pub(crate) fn page() -> Result<(), Failure> {
    stdout::print(render().map_err(|error| Failure::io(STDOUT, &error))?)
}

/// One page, with a section for each command.
fn render() -> io::Result<Vec<u8>> {
    let mut command = Cli::command().disable_help_subcommand(true);
    let mut page = Vec::new();
    command.build();
    let whole = Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_description_section(&mut page)?;
    page.extend(format!(".PP\n{}\n", command.get_after_help().unwrap_or_default()).bytes());
    for part in command.get_subcommands() {
        let man = Man::new(part.clone());
        let mut sections = Vec::new();
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        page.extend(format!(".SH \"NEN {}\"\n", part.get_name().to_uppercase()).bytes());
        for line in String::from_utf8_lossy(&sections).lines() {
            page.extend(if line.starts_with(".SH") { ".PP" } else { line }.bytes().chain(*b"\n"));
        }
    }
    Ok(page)
}
