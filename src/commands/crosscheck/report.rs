//! Shrinks a fault, saves it, and says how to replay it.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use manhattan_models::{City, printable, write};
use manhattan_solvers::Options;
use manhattan_solvers::crosscheck::shrink;

use super::Args;
use super::trial::{Finding, Offence, Trial};
use crate::exit::Failure;
use crate::output::{self, Target};
use crate::render::words::counted;

/// After this long, the smallest city so far is reported.
const SHRINK_TIME: Duration = Duration::from_secs(120);
/// A hang is first shrunk under this share of the time limit, since every success waits it out.
const HANG_SHARE: u32 = 10;
/// A larger city is only printed when it is not saved.
const MAX_SHOWN_BYTES: usize = 4096;

pub(super) fn fault(
    args: &Args,
    trial: &Trial,
    name: &str,
    city: &City,
    finding: Finding,
) -> Result<(), Failure> {
    output::print(|out| {
        writeln!(out, "{}", printable(&format!("Fault on {name}: {}", trial.describe(&finding))))
    })?;
    let mut options = Options::default();
    options.deadline = Some(Instant::now() + SHRINK_TIME);
    options.monitor = trial.monitor.clone();
    let shrunk_under = |limit| {
        let mut last = finding.clone();
        let small = shrink(city, &options, |city| {
            trial.reproduce(city, &finding, limit).map(|found| last = found).is_some()
        });
        (small, last)
    };
    let quickly = matches!(finding, Finding::Program(Offence::Hang, _))
        .then(|| shrunk_under(trial.limit / HANG_SHARE).0);
    let confirmed = quickly.and_then(|small| {
        trial.reproduce(&small, &finding, trial.limit).map(|found| (small, found))
    });
    let (small, finding) = confirmed.unwrap_or_else(|| shrunk_under(trial.limit));

    // The contest format has no locks, so a fault that needs one is kept as a scenario.
    let mut text = Vec::new();
    let (extension, written) = if small.has_locks() {
        ("toml", write::scenario(&small, &mut text))
    } else {
        ("in", write::contest(&small, &mut text))
    };
    written.map_err(Failure::bad_input)?;
    let path = args.save.as_deref().map(|folder| free_name(folder, extension, &text));
    output::print(|out| {
        let (rows, columns, trips) =
            (small.rows().len(), small.columns().len(), counted(small.trips().len(), "trip"));
        writeln!(
            out,
            "Shrunk to {rows} x {columns} with {trips}: {}",
            printable(&trial.describe(&finding))
        )?;
        if path.is_none() || text.len() <= MAX_SHOWN_BYTES {
            writeln!(out, "\n{}", String::from_utf8_lossy(&text))?;
        }
        Ok(())
    })?;
    if let Some(path) = &path {
        Target::new(Some(path), [])?.write(|out| out.write_all(&text))?;
    }
    output::print(|out| replay(out, args, path, extension))
}

/// The first `fault-N` that is unused or already holds this city, so no earlier fault is lost.
fn free_name(folder: &Path, extension: &str, text: &[u8]) -> PathBuf {
    let is_free = |path: &PathBuf| {
        path.symlink_metadata().is_err()
            || (path.is_file() && std::fs::read(path).is_ok_and(|old| old == text))
    };
    let folder = if folder.as_os_str().as_encoded_bytes().starts_with(b"-") {
        Path::new(".").join(folder)
    } else {
        folder.into()
    };
    (1_u64..)
        .map(|number| folder.join(format!("fault-{number}.{extension}")))
        .find(is_free)
        .unwrap_or_default()
}

fn replay(
    out: &mut impl Write,
    args: &Args,
    saved: Option<PathBuf>,
    extension: &str,
) -> io::Result<()> {
    let file = saved.clone().unwrap_or_else(|| format!("fault.{extension}").into());
    match saved {
        Some(path) => {
            writeln!(out, "Saved as {}. Replay it with:", printable(&path.to_string_lossy()))?
        }
        None => writeln!(
            out,
            "Save that as {} (or use --save DIR), and replay it with:",
            file.display()
        )?,
    }
    let mut words: Vec<OsString> = vec![
        "crosscheck".into(),
        file.into(),
        "--time-limit".into(),
        args.time_limit.as_secs_f64().to_string().into(),
    ];
    words.insert(0, std::env::args_os().next().unwrap_or_else(|| "manhattan".into()));
    if !args.program.is_empty() {
        words.push("--".into());
        words.extend(args.program.iter().cloned());
    }
    writeln!(out, "  {}", words.iter().map(shell_word).collect::<Vec<_>>().join(" "))
}

/// A word that a shell reads back as it was, and that is safe to show on a terminal.
fn shell_word(word: &OsString) -> String {
    match word
        .to_str()
        .filter(|&word| printable(word) == word)
        .and_then(|word| shlex::try_quote(word).ok())
    {
        Some(quoted) => quoted.into_owned(),
        None => format!("$'{}'", word.as_encoded_bytes().escape_ascii()),
    }
}
