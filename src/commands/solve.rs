//! `manhattan solve`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::ValueHint;
use clap::builder::{PossibleValue, PossibleValuesParser};
use manhattan_models::City;
use manhattan_solvers::{Monitor, Options, Outcome, Shortfall, backends, proof};

use crate::exit::{Failure, Status};
use crate::input::Source;
use crate::output;
use crate::render::{answer, json};
use crate::target::Target;
use crate::values::{Budget, seconds};
use crate::watch::Watch;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  manhattan solve city.in
  manhattan solve city.in --backend ilp --json
  manhattan solve district.toml --budget 40
  manhattan solve huge.in --time-limit 10 -v
  manhattan solve impossible.in --backend sat --proof city.drat")]
pub(crate) struct Args {
    /// A contest file or a TOML scenario; - is standard input
    #[arg(default_value = "-", value_hint = ValueHint::FilePath)]
    file: Source,
    /// The solver
    #[arg(long, value_name = "B", default_value = "auto", value_parser = backend_names())]
    backend: String,
    #[command(flatten)]
    budget: Budget,
    /// Hand the model to the backend as it is
    #[arg(long)]
    no_presolve: bool,
    /// Stop after this much wall time and print the best plan so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The most threads to compute on [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// For an impossible city, write a DRAT proof against the DIMACS export
    #[arg(long, value_name = "PATH")]
    proof: Option<PathBuf>,
    /// Show the model's size, what presolve removed and the time by stage
    #[arg(short, long)]
    verbose: bool,
}

/// `highs` is always accepted, so that a build without it can say how to get it.
fn backend_names() -> PossibleValuesParser {
    let names = backends::ALL.iter().map(|backend| PossibleValue::new(backend.name()));
    let missing =
        backends::by_name("highs").is_none().then(|| PossibleValue::new("highs").hide(true));
    PossibleValuesParser::new(names.chain(missing))
}

pub(crate) fn run(args: &Args, started: Instant) -> Result<Status, Failure> {
    let backend = backends::by_name(&args.backend).ok_or_else(|| {
        Failure::bad_input(format_args!(
            "this build has no {0} backend; build it with --features {0}",
            args.backend
        ))
    })?;
    if args.proof.as_ref().is_some_and(|path| path.as_os_str() == "-") {
        return Err(Failure::bad_input(
            "--proof needs a file, since standard output carries the verdict",
        ));
    }
    let proof =
        args.proof.as_deref().map(|path| Target::new(Some(path), [&args.file])).transpose()?;
    let mut watch = watch(&args.file, started, args.time_limit, args.json, backend.name());
    watch.options.presolve = !args.no_presolve;
    watch.options.threads = args.threads;
    let monitor = watch.options.monitor.clone();
    if args.verbose {
        monitor.record_stages();
    }

    let city = args.budget.apply(args.file.city_for(proof.as_ref())?);
    if proof.is_some() && city.budget().is_some() {
        return Err(Failure::bad_input("a DRAT proof has no place for a budget"));
    }
    let reading = started.elapsed();
    watch.leave_time_to_check(&city);
    let outcome = backend.solve(&city, &watch.options)?;
    watch.answered();
    let mut status = Status::of(&outcome);
    if let Some(target) = proof
        && !write_proof(&city, &outcome, &target, &watch.options)?
    {
        status = Status::Unfinished;
    }
    drop(watch);

    if args.verbose {
        show_stages(&city, reading, &monitor, started);
    }
    output::print(|out| match args.json {
        true => json::write(
            out,
            &json::Solved::new(
                json::Verdict::new(&city, &outcome, &monitor),
                backend.name(),
                started,
            ),
        ),
        false => answer::write(out, &city, &outcome),
    })?;
    answer::caveat(&outcome, &monitor).inspect(|caveat| output::note(caveat));
    Ok(status)
}

/// Starts a watch that prints `unknown` if the run is stopped before it has a plan.
pub(crate) fn watch(
    file: &Source,
    started: Instant,
    limit: Option<Duration>,
    as_json: bool,
    backend: &'static str,
) -> Watch {
    Watch::start(file, started, limit, move |monitor| {
        // The exit status says the same, whether or not this gets through.
        let _ = output::print(|out| match as_json {
            true => json::write(
                out,
                &json::Solved::new(json::Verdict::unknown(monitor), backend, started),
            ),
            false => writeln!(out, "unknown"),
        });
        answer::caveat(&Outcome::Unknown(Shortfall::Stopped), monitor)
            .inspect(|caveat| output::note(caveat));
    })
}

/// Returns false if the proof was due and time ran out.
fn write_proof(
    city: &City,
    outcome: &Outcome,
    target: &Target,
    options: &Options,
) -> Result<bool, Failure> {
    if *outcome != Outcome::Impossible {
        output::note("no proof was written, since only an impossible city has one");
        return Ok(true);
    }
    let Some(proof) = proof::drat(city, options)? else {
        output::note("stopped before the proof was complete, so none was written");
        return Ok(false);
    };
    match target.write_until(options, |out| out.write_all(&proof)) {
        Err(failure) if failure.status == Status::Unfinished => {
            output::note(failure.message);
            Ok(false)
        }
        written => written.map(|()| true),
    }
}

fn show_stages(city: &City, reading: Duration, monitor: &Monitor, started: Instant) {
    let show = |name: &str, time: Duration, detail: &str| {
        output::to_stderr(
            format!("{name:<10} {:>10.3} ms  {detail}", time.as_secs_f64() * 1e3).trim_end(),
        );
    };
    show(
        "read",
        reading,
        &format!(
            "{} x {} streets, {} trips",
            city.rows().len(),
            city.columns().len(),
            city.trips().len()
        ),
    );
    monitor.stages().iter().for_each(|stage| show(stage.name, stage.time, &stage.detail));
    show("total", started.elapsed(), "");
}
