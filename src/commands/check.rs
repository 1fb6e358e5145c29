//! `manhattan check`: a checker with testlib's arguments, messages and exit statuses.

use clap::ValueHint;
use manhattan_models::{City, Solution, read};
use manhattan_solvers::backends::Auto;
use manhattan_solvers::judge::{self, Score};
use manhattan_solvers::{Backend, Options};

use crate::exit::{Failure, Status};
use crate::input::{Source, at_most_one_stdin};
use crate::output;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  manhattan check city.in contestant.out jury.ans
  ./program < city.in | manhattan check city.in -

Exit status: 0 full marks, 1 wrong, 2 malformed output, 3 bad instance or jury answer, 7 partial marks")]
pub(crate) struct Args {
    /// The contest file or scenario
    #[arg(value_hint = ValueHint::FilePath)]
    input: Source,
    /// The contestant's output; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    output: Source,
    /// The jury's output [default: work out the optimum]
    #[arg(value_hint = ValueHint::FilePath)]
    answer: Option<Source>,
}

pub(crate) fn run(args: &Args) -> Status {
    let (status, message) =
        grade(args).unwrap_or_else(|failure| (Status::Unfinished, failure.message));
    let word = match status {
        Status::Answered => "ok",
        Status::Fault => "wrong answer",
        Status::BadInput => "wrong output format",
        Status::Unfinished => "FAIL",
        Status::Partial => "points 4",
    };
    output::to_stderr(format_args!("{word} {message}"));
    status
}

/// An error is anything that is not the contestant's fault.
fn grade(args: &Args) -> Result<(Status, String), Failure> {
    at_most_one_stdin([&args.input, &args.output].into_iter().chain(&args.answer))?;
    let city = args.input.city()?;
    let jury = args.answer.as_ref().map(|answer| jury_work(&city, answer)).transpose()?;
    let work = match args
        .output
        .parse(|bytes| read::answer(&city, bytes))
        .map(|answer| judge::verify(&city, answer))
    {
        Err(malformed) => return Ok((Status::BadInput, malformed.message)),
        Ok(Err(mistake)) => return Ok((Status::Fault, mistake.to_string())),
        Ok(Ok(solution)) => solution.as_ref().map(Solution::work),
    };
    let (least, whose) = match jury {
        Some(least) => (least, "the jury's answer"),
        None => (least_work(&city)?, "the proven answer"),
    };
    let describe = |work: Option<u64>| {
        work.map_or_else(|| "\"impossible\"".into(), |work| format!("a valid plan of work {work}"))
    };
    let (found, expected) = (describe(work), describe(least));
    Ok(match judge::score(work, least) {
        Score::Full => (Status::Answered, format!("{found}, which matches {whose}")),
        Score::Partial { .. } => (Status::Partial, format!("{found}, but {whose} is {expected}")),
        Score::Wrong(mistake) => (Status::Fault, mistake.to_string()),
        Score::BeatsReference { .. } => (
            Status::Unfinished,
            format!("{whose} is {expected}, and the contestant beats it with {found}"),
        ),
    })
}

fn jury_work(city: &City, source: &Source) -> Result<Option<u64>, Failure> {
    let blame =
        |cause: String| Failure::bad_input(format_args!("the jury's answer is wrong: {cause}"));
    let answer = source
        .parse(|bytes| read::answer(city, bytes))
        .map_err(|failure| blame(failure.message))?;
    let solution = judge::verify(city, answer).map_err(|mistake| blame(mistake.to_string()))?;
    Ok(solution.as_ref().map(Solution::work))
}

fn least_work(city: &City) -> Result<Option<u64>, Failure> {
    let outcome = Auto.solve(city, &Options::default())?;
    match outcome.shortfall() {
        None => Ok(outcome.solution().map(Solution::work)),
        Some(_) => Err(Failure::new(
            Status::Unfinished,
            "the optimum could not be proven; give the jury's answer",
        )),
    }
}
