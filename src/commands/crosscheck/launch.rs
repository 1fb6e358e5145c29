//! The user's command, made to work from a scratch folder, and why it may not start.

use std::env;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The file names that the contest used.
pub(super) const INPUT: &str = "manhattan.in";
pub(super) const OUTPUT: &str = "manhattan.out";

pub(crate) const MISSING_DASHES: &str =
    "a program to test goes after two dashes, as in: manhattan crosscheck -- ./solution";

pub(super) struct Launcher {
    /// The first word, as it was typed.
    pub(super) typed: PathBuf,
    path: OsString,
    args: Vec<OsString>,
    variables: Vec<(&'static str, OsString)>,
}

impl Launcher {
    /// The program runs elsewhere, so words that name files here are made absolute.
    pub(super) fn new(program: &OsStr, args: &[OsString]) -> io::Result<Self> {
        let here = env::current_dir()?;
        let is_path = |word: &OsStr| {
            Path::new(word).parent() != Some(Path::new("")) || word == "." || word == ".."
        };
        let absolute =
            |word: &OsStr| here.join(word).components().collect::<PathBuf>().into_os_string();
        let search_path = |list: &OsStr| {
            env::join_paths(env::split_paths(list).map(|entry| here.join(entry)))
                .unwrap_or_else(|_| list.into())
        };
        let argument = |(index, word): (usize, &OsString)| {
            let before = index.checked_sub(1).and_then(|before| args[before].to_str());
            let is_case_file = word
                .to_str()
                .is_some_and(|word| [INPUT, OUTPUT].contains(&word.trim_start_matches("./")));
            let exists = Path::new(word).is_file() || (is_path(word) && Path::new(word).is_dir());
            match before {
                Some("-cp" | "-classpath" | "--class-path") => search_path(word),
                _ if exists && !is_case_file => absolute(word),
                _ => word.clone(),
            }
        };
        // Java and `python -m` look for code in the working folder, and take a list of others.
        let mut variables =
            vec![("CLASSPATH", search_path(&env::var_os("CLASSPATH").unwrap_or_default()))];
        if args.iter().any(|word| word == "-m") {
            let mut list = OsString::from(if cfg!(windows) { ".;" } else { ".:" });
            list.push(env::var_os("PYTHONPATH").unwrap_or_default());
            variables.push(("PYTHONPATH", search_path(&list)));
        }
        let is_here = is_path(program) || (!is_installed(program) && Path::new(program).is_file());
        Ok(Self {
            typed: program.into(),
            path: if is_here { absolute(program) } else { program.into() },
            args: args.iter().enumerate().map(argument).collect(),
            variables,
        })
    }

    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.args).envs(self.variables.iter().cloned());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command
    }

    /// What to do about a failure to start.
    pub(super) fn hint(&self, error: &io::Error) -> Option<String> {
        let (path, typed) = (&self.typed, self.typed.display());
        let is_missing = error.kind() == io::ErrorKind::NotFound;
        Some(if !path.is_file() {
            let has_spaces = path.to_string_lossy().contains(char::is_whitespace);
            (is_missing && has_spaces).then(|| {
                format!("no shell reads the command, so leave out the quotes: -- {typed}")
            })?
        } else if let Some(hint) = compile_hint(path) {
            hint
        } else if is_missing {
            "the interpreter on its #! line was not found; check that line, and that it has no Windows line end".into()
        } else {
            let interpreter = interpreter(path).unwrap_or("INTERPRETER");
            let mend = match error.kind() {
                io::ErrorKind::PermissionDenied => {
                    format!("give it the run bit with: chmod +x {typed}")
                }
                _ => "start a script with a #! line".into(),
            };
            format!("{mend}, or name its interpreter: -- {interpreter} {typed}")
        })
    }
}

/// Whether a word that failed to read as a city was more likely meant as a program.
pub(super) fn looks_like_a_program(path: &Path) -> bool {
    #[cfg(unix)]
    let has_run_bit = path.metadata().is_ok_and(|file| {
        std::os::unix::fs::MetadataExt::mode(&file) & 0o111 != 0 && file.is_file()
    });
    #[cfg(not(unix))]
    let has_run_bit = path.extension().is_some_and(|extension| extension == "exe");
    let first_word = path.to_str().and_then(|words| words.split(' ').next()).unwrap_or_default();
    has_run_bit
        || compile_hint(path).is_some()
        || interpreter(path).is_some()
        || (!path.exists() && is_installed(first_word.as_ref()))
}

fn is_installed(program: &OsStr) -> bool {
    let folders = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&folders).any(|folder| folder.is_absolute() && folder.join(program).is_file())
}

fn interpreter(path: &Path) -> Option<&'static str> {
    let known = [
        ("py", "python3"),
        ("sh", "sh"),
        ("js", "node"),
        ("rb", "ruby"),
        ("pl", "perl"),
        ("jar", "java -jar"),
    ];
    known
        .into_iter()
        .find(|(extension, _)| path.extension() == Some(extension.as_ref()))
        .map(|(_, name)| name)
}

fn compile_hint(path: &Path) -> Option<String> {
    let (file, stem) = (path.display(), path.file_stem()?.display());
    let (compiler, run) = match path.extension()?.to_str()? {
        "cpp" | "cc" | "cxx" | "C" => (format!("g++ -O2 -o {stem}"), "./"),
        "c" => (format!("gcc -O2 -o {stem}"), "./"),
        "rs" => ("rustc -O".into(), "./"),
        "go" => ("go build".into(), "./"),
        "pas" => ("fpc -O2".into(), "./"),
        "java" => ("javac -d .".into(), "java "),
        "class" => return Some(format!("name the class to Java: -- java {stem}")),
        _ => return None,
    };
    Some(format!(
        "that is source code; compile it with: {compiler} {file}, and then test it with: -- {run}{stem}"
    ))
}
