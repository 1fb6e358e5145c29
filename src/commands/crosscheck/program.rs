//! Runs the user's program on one city: no shell, a scratch folder, a time limit and an output cap.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use manhattan_models::{City, write};
use manhattan_solvers::Monitor;

use crate::exit::Failure;

/// The file names that the contest used.
const INPUT: &str = "manhattan.in";
const OUTPUT: &str = "manhattan.out";
/// The most that a program may write to each of its three outputs.
const MAX_OUTPUT: u64 = 16 << 20;
/// How much of a crashed program's last words to repeat.
const LAST_WORDS: usize = 200;

pub(super) struct Program {
    path: OsString,
    args: Vec<OsString>,
}

pub(super) enum Ending {
    Wrote(Vec<u8>),
    /// With the exit status or signal, and the last line on standard error.
    Crashed(String),
    TimedOut,
    /// With the cap that it passed.
    Flooded(u64),
    Interrupted,
}

/// The files of one run. The captured streams are outside the folder that the program works in.
struct Scratch {
    root: tempfile::TempDir,
}

impl Scratch {
    fn work(&self) -> PathBuf {
        self.root.path().join("work")
    }

    /// `manhattan.out`, standard output and standard error.
    fn outputs(&self) -> [PathBuf; 3] {
        [self.work().join(OUTPUT), self.root.path().join("stdout"), self.root.path().join("stderr")]
    }

    fn is_flooded(&self) -> bool {
        self.outputs()
            .iter()
            .any(|path| fs::metadata(path).is_ok_and(|file| file.len() > MAX_OUTPUT))
    }
}

impl Program {
    /// The program runs elsewhere, so words that name files here are made absolute.
    pub(super) fn new(words: &[OsString]) -> Result<Option<Self>, Failure> {
        let Some((program, args)) = words.split_first() else { return Ok(None) };
        let absolute = |word: &OsString| {
            std::path::absolute(word).map(OsString::from).map_err(|error| {
                Failure::bad_input(format_args!("cannot find {}: {error}", word.display()))
            })
        };
        let is_path =
            |word: &OsString| Path::new(word).parent() != Some(Path::new("")) || word == ".";
        let on_path = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
            .any(|folder| folder.is_absolute() && folder.join(program).is_file());
        let is_here = is_path(program) || (!on_path && Path::new(program).is_file());
        let argument = |word: &OsString| {
            let is_case_file = word
                .to_str()
                .is_some_and(|word| [INPUT, OUTPUT].contains(&word.trim_start_matches("./")));
            let exists = Path::new(word).is_file() || (is_path(word) && Path::new(word).is_dir());
            if exists && !is_case_file { absolute(word) } else { Ok(word.clone()) }
        };
        let path = if is_here { absolute(program)? } else { program.clone() };
        Ok(Some(Self { path, args: args.iter().map(argument).collect::<Result<_, _>>()? }))
    }

    pub(super) fn run(
        &self,
        city: &City,
        limit: Duration,
        monitor: &Monitor,
    ) -> Result<Ending, Failure> {
        self.try_run(city, limit, monitor).map_err(|error| {
            Failure::bad_input(format_args!("cannot run {}: {error}", self.path.display()))
        })
    }

    fn try_run(&self, city: &City, limit: Duration, monitor: &Monitor) -> io::Result<Ending> {
        let scratch = Scratch { root: tempfile::Builder::new().prefix("manhattan-").tempdir()? };
        let mut running = Running(self.command(city, &scratch)?.spawn()?);
        let started = Instant::now();
        let status = loop {
            let status = running.0.try_wait()?;
            if scratch.is_flooded() {
                return Ok(Ending::Flooded(MAX_OUTPUT));
            }
            match status {
                _ if monitor.is_stopped() => return Ok(Ending::Interrupted),
                Some(status) => break status,
                None if started.elapsed() > limit => return Ok(Ending::TimedOut),
                None => std::thread::sleep(
                    (started.elapsed() / 8)
                        .clamp(Duration::from_micros(100), Duration::from_millis(5)),
                ),
            }
        };
        drop(running);
        let [file, stdout, stderr] = scratch.outputs().map(|path| contents(&path));
        if status.success() {
            return Ok(Ending::Wrote(if file.is_empty() { stdout } else { file }));
        }
        let stderr = String::from_utf8_lossy(&stderr);
        let last_words: String =
            stderr.trim_end().lines().last().unwrap_or_default().chars().take(LAST_WORDS).collect();
        Ok(Ending::Crashed(if last_words.is_empty() {
            status.to_string()
        } else {
            format!("{status}, saying: {last_words}")
        }))
    }

    /// The city is both in `manhattan.in` and on standard input.
    fn command(&self, city: &City, scratch: &Scratch) -> io::Result<Command> {
        let (input, [_, stdout, stderr]) = (scratch.work().join(INPUT), scratch.outputs());
        let mut text = Vec::new();
        write::contest(city, &mut text)?;
        fs::create_dir(scratch.work())?;
        fs::write(&input, text)?;
        let mut command = Command::new(&self.path);
        command.args(&self.args).current_dir(scratch.work());
        command
            .stdin(File::open(input)?)
            .stdout(File::create(stdout)?)
            .stderr(File::create(stderr)?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Ok(command)
    }
}

/// What a program left in a plain file; nothing if it is missing or unreadable.
fn contents(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    let read = path.is_file()
        && File::open(path).and_then(|file| file.take(MAX_OUTPUT).read_to_end(&mut bytes)).is_ok();
    if read { bytes } else { Vec::new() }
}

/// Ends a program, and whatever it started, however the run ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Each of these fails harmlessly when the processes are already gone.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
