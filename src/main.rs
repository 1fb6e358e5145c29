//! The `manhattan` command line.

mod args;
mod commands;
mod diagnosis;
mod exit;
mod input;
mod output;
mod render;
mod watch;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use crate::args::{Cli, Command};
use crate::exit::Status;

/// Each stage frees its tables before the next makes its own, and a fresh page is slow to come by.
/// glibc keeps freed blocks up to the size of the largest it has seen, so show it a large one.
/// The block is never touched, and on other allocators this does nothing.
fn keep_freed_memory() {
    let mut block = Vec::<u8>::new();
    std::hint::black_box((block.try_reserve_exact(30 << 20).is_ok(), block));
}

fn main() -> ExitCode {
    let started = Instant::now();
    keep_freed_memory();
    let cli = Cli::parse();
    let result = match cli.command.unwrap_or(Command::Solve(cli.solve)) {
        Command::Solve(args) => commands::solve::run(&args, started),
        Command::Export(args) => commands::export::run(&args),
        Command::Decode(args) => commands::decode::run(&args),
        Command::Check(args) => Ok(commands::check::run(&args)),
        Command::Generate(args) => commands::generate::run(&args),
        Command::Crosscheck(args) => commands::crosscheck::run(&args),
        Command::Explain(args) => commands::explain::run(&args, started),
        Command::Draw(args) => commands::draw::run(&args, started),
        Command::Completions(args) => commands::completions::run(&args),
    };
    let status = result.unwrap_or_else(|failure| {
        output::to_stderr(format_args!("error: {}", failure.message));
        failure.status
    });
    if status == Status::Unfinished {
        exit::now(status);
    }
    ExitCode::from(status as u8)
}
