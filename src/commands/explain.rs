//! `manhattan explain`.

use std::time::{Duration, Instant};

use clap::ValueHint;
use manhattan_solvers::backends::Auto;
use manhattan_solvers::{Backend, Outcome};

use super::solve;
use crate::diagnosis::Diagnosis;
use crate::exit::{Failure, Status};
use crate::input::Source;
use crate::output;
use crate::render::{answer, explanation, json};
use crate::values::seconds;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  manhattan explain district.toml
  manhattan explain city.in --json --time-limit 60")]
pub(crate) struct Args {
    /// A contest file or a TOML scenario; - is standard input
    #[arg(default_value = "-", value_hint = ValueHint::FilePath)]
    file: Source,
    /// Print everything as JSON; the text cuts long lists short
    #[arg(long)]
    json: bool,
    /// Stop after this much wall time [default: none, but 10 s for the fewest trips to drop]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
}

pub(crate) fn run(args: &Args, started: Instant) -> Result<Status, Failure> {
    let watch = solve::watch(&args.file, started, args.time_limit, args.json, Auto.name());
    let monitor = watch.options.monitor.clone();
    let city = args.file.city()?;
    let outcome = Auto.solve(&city, &watch.options)?;
    watch.answered();
    let diagnosis = (outcome == Outcome::Impossible)
        .then(|| Diagnosis::new(&city, &watch.options))
        .transpose()?;
    drop(watch);

    let summary =
        || json::Solved::new(json::Verdict::new(&city, &outcome, &monitor), Auto.name(), started);
    output::print(|out| match (&diagnosis, outcome.solution(), args.json) {
        (Some(diagnosis), _, true) => {
            json::write(out, &json::impossible(summary(), &city, diagnosis))
        }
        (Some(diagnosis), _, false) => explanation::impossible(out, &city, diagnosis),
        (None, Some(solution), true) => {
            json::write(out, &json::possible(summary(), &city, solution))
        }
        (None, Some(solution), false) => explanation::possible(out, &city, solution, &outcome),
        (None, None, true) => json::write(out, &summary()),
        (None, None, false) => answer::write(out, &city, &outcome),
    })?;
    answer::caveat(&outcome, &monitor).inspect(|caveat| output::note(caveat));
    if diagnosis.as_ref().is_some_and(|diagnosis| diagnosis.status() != Status::Answered) {
        output::note(
            "stopped before all of this was proven; a larger --time-limit gives it longer",
        );
    }
    Ok(diagnosis.map_or_else(|| Status::of(&outcome), |diagnosis| diagnosis.status()))
}
