//! The commands, and the argument types that several of them share.

use std::time::Duration;

use clap::builder::{
    PathBufValueParser, PossibleValuesParser, TypedValueParser, ValueParserFactory,
};
use clap::{Parser, Subcommand};

use crate::commands::{
    check, completions, crosscheck, decode, draw, explain, export, generate, solve,
};
use crate::input::Source;

/// Finds the cheapest directions for a grid of one-way streets so that every trip can be driven in
/// its Manhattan distance, or proves that there are none.
#[derive(Debug, Parser)]
#[command(
    name = "manhattan",
    version,
    args_conflicts_with_subcommands = true,
    after_help = "\
Examples:
  manhattan city.in                 Solve a contest file
  manhattan < city.in > city.out    Run as a contest entry
  manhattan explain district.toml   Say why, by street name
  manhattan help export             Show one command's options and examples

Exit status: 0 answered, 1 a fault was found, 2 bad usage or input, 3 stopped early or a solver failed"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    #[command(flatten)]
    pub(crate) solve: solve::Args,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    Solve(solve::Args),
    Explain(explain::Args),
    Draw(draw::Args),
    Export(export::Args),
    Decode(decode::Args),
    Check(check::Args),
    Generate(generate::Args),
    Crosscheck(crosscheck::Args),
    Completions(completions::Args),
}

impl ValueParserFactory for Source {
    type Parser = clap::builder::ValueParser;

    fn value_parser() -> Self::Parser {
        PathBufValueParser::new().map(Self::from).into()
    }
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Takes one of a library's named choices, and lists them in the help and the completions.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice))).try_map(move |chosen| {
        choices.iter().copied().find(|&choice| name(choice) == chosen).ok_or("unknown name")
    })
}
