//! `manhattan crosscheck`.

mod program;
mod report;
mod table;
mod trial;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use clap::ValueHint;
use indicatif::{ProgressBar, ProgressStyle};
use manhattan_models::City;
use manhattan_solvers::crosscheck::{Entrant, Scope, case};

use self::program::Program;
use self::table::Table;
use self::trial::{Finding, Trial};
use crate::args::seconds;
use crate::exit::{Failure, Status};
use crate::input::{Source, at_most_one_stdin};
use crate::{output, watch};

const DEFAULT_CASES: u64 = 1000;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  manhattan crosscheck --cases 10000 --seed 7
  manhattan crosscheck tests/*.in
  manhattan crosscheck --save faults -- ./my-solution
  manhattan crosscheck -- python3 solution.py")]
pub(crate) struct Args {
    /// Contest files or scenarios to test on
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<Source>,
    /// How many cases to generate [default: 1000, or none if there are files]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1 << 48))]
    cases: Option<u64>,
    /// Picks the sequence of cases
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Save the smallest failing city in this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    save: Option<PathBuf>,
    /// The wall time for each backend, and for the program, on each case
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    /// A program to test: it reads standard input or manhattan.in, and writes standard output or manhattan.out
    #[arg(last = true, value_name = "PROGRAM ARGS", value_hint = ValueHint::CommandWithArguments)]
    program: Vec<OsString>,
}

/// The files, then the generated cases.
struct Cases<'a> {
    args: &'a Args,
    files: Vec<City>,
    count: u64,
}

impl<'a> Cases<'a> {
    fn new(args: &'a Args) -> Result<Self, Failure> {
        at_most_one_stdin(&args.files)?;
        let files = args.files.iter().map(Source::city).collect::<Result<Vec<_>, _>>()?;
        if let Some(locked) =
            files.iter().position(City::has_locks).filter(|_| !args.program.is_empty())
        {
            let file = &args.files[locked];
            return Err(Failure::bad_input(format_args!(
                "{file} has locks, which a program cannot be told in the contest format"
            )));
        }
        let generated = args.cases.unwrap_or(if files.is_empty() { DEFAULT_CASES } else { 0 });
        Ok(Self { args, count: files.len() as u64 + generated, files })
    }

    fn city(&self, index: u64) -> City {
        let scope = if self.args.program.is_empty() { Scope::Full } else { Scope::Contest };
        match index.checked_sub(self.files.len() as u64) {
            Some(generated) => case(scope, self.args.seed, generated),
            None => self.files[index as usize].clone(),
        }
    }

    fn name(&self, index: u64) -> String {
        match index.checked_sub(self.files.len() as u64) {
            Some(generated) => format!("case {} of seed {}", generated + 1, self.args.seed),
            None => self.args.files[index as usize].to_string(),
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<Status, Failure> {
    let cases = Cases::new(args)?;
    let program = Program::new(&args.program)?;
    if let Some(folder) = &args.save {
        std::fs::create_dir_all(folder).map_err(|error| {
            Failure::bad_input(format_args!("cannot create {}: {error}", folder.display()))
        })?;
    }
    let trial = Trial {
        entrants: Entrant::all(),
        program,
        limit: args.time_limit,
        monitor: watch::interruptible().0,
    };
    let (table, first_fault) = run_cases(&cases, &trial)?;
    if let Some((index, finding)) = first_fault {
        report::fault(args, &trial, &cases.name(index), &cases.city(index), finding)?;
        return Ok(Status::Fault);
    }
    output::print(|out| table.write(out, &trial))?;
    if trial.monitor.is_stopped() {
        output::note(format_args!("stopped before all {} cases were run", cases.count));
    } else if table.unproven > 0 {
        output::note(format_args!(
            "no backend finished {} of the cases; a larger --time-limit gives them longer",
            table.unproven
        ));
    } else {
        return Ok(Status::Answered);
    }
    Ok(Status::Unfinished)
}

/// Runs cases on every core until all are done or one fails. The lowest failing case is returned.
fn run_cases(cases: &Cases<'_>, trial: &Trial) -> Result<(Table, Option<(u64, Finding)>), Failure> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} cases, {eta} left")
        .expect("the template is valid");
    let progress = ProgressBar::new(cases.count).with_style(style);
    let next = AtomicU64::new(0);
    let work = || {
        let mut table = Table::default();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= cases.count || trial.monitor.is_stopped() {
                return Ok((table, None));
            }
            let result = trial.examine(&cases.city(index), &mut table);
            progress.inc(1);
            if let Some(finding) = result.transpose() {
                next.store(cases.count, Ordering::Relaxed);
                return finding.map(|finding| (table, Some((index, finding))));
            }
        }
    };
    let results: Vec<Result<_, Failure>> = thread::scope(|scope| {
        let workers: Vec<_> = (0..thread::available_parallelism().map_or(1, usize::from))
            .map(|_| scope.spawn(work))
            .collect();
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    progress.finish_and_clear();
    let (tables, faults): (Vec<_>, Vec<_>) = results.into_iter().collect::<Result<_, _>>()?;
    Ok((
        tables.into_iter().fold(Table::default(), Table::merged),
        faults.into_iter().flatten().min_by_key(|(index, _)| *index),
    ))
}
