//! `manhattan completions`.

use std::io::Write;

use clap_complete::Shell;

use crate::exit::{Failure, Status};
use crate::output;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  source <(manhattan completions bash)
  manhattan completions fish > ~/.config/fish/completions/manhattan.fish")]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(args: &Args, mut command: clap::Command) -> Result<Status, Failure> {
    // The generator panics when its writer fails, so it does not get the pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "manhattan", &mut script);
    output::print(|out| out.write_all(&script))?;
    Ok(Status::Answered)
}
