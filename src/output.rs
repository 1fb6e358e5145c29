//! Standard output, standard error, and files that appear whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use manhattan_models::printable;
use same_file::Handle;

use crate::exit::Failure;
use crate::input::Source;

pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

fn buffered(
    sink: &mut dyn Write,
    write: impl FnOnce(&mut Out<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 15, sink);
    write(&mut out)?;
    out.flush()
}

/// Writes a result to standard output. A reader that has gone away is not an error.
pub(crate) fn print(write: impl FnOnce(&mut Out<'_>) -> io::Result<()>) -> Result<(), Failure> {
    match buffered(&mut io::stdout().lock(), write) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::bad_input(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes one line to standard error, with any control characters in it escaped.
pub(crate) fn to_stderr(line: impl Display) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(format!("{}\n", printable(&line.to_string())).as_bytes());
}

pub(crate) fn note(message: impl Display) {
    to_stderr(format_args!("note: {message}"));
}

/// A file that is none of the inputs, or standard output.
pub(crate) struct Target(Option<PathBuf>);

impl Target {
    /// No path, or `-`, is standard output.
    pub(crate) fn new<'a>(
        path: Option<&Path>,
        inputs: impl IntoIterator<Item = &'a Source>,
    ) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else { return Ok(Self(None)) };
        // Opening a pipe could block, and only a plain file can be lost.
        let identity = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let mut inputs = inputs
            .into_iter()
            .map(|input| input.path().map_or_else(|| Handle::stdin().ok(), identity));
        if identity(path).is_some_and(|target| inputs.any(|input| input.as_ref() == Some(&target)))
        {
            return Err(Failure::bad_input(format_args!(
                "{} is an input; choose another name for the output",
                path.display()
            )));
        }
        Ok(Self(Some(path.into())))
    }

    pub(crate) fn write(
        &self,
        write: impl FnOnce(&mut Out<'_>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let Some(path) = &self.0 else { return print(write) };
        replace(path, write).map_err(|error| {
            Failure::bad_input(format_args!("cannot write {}: {error}", path.display()))
        })
    }
}

fn replace(path: &Path, write: impl FnOnce(&mut Out<'_>) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe is written to, never replaced.
        return buffered(&mut File::options().write(true).open(path)?, write);
    }
    // Through a link, it is the file behind it that is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    let create = |name: &Path| File::create_new(name);
    let mut temporary = tempfile::Builder::new().prefix(".manhattan-").make_in(folder, create)?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    buffered(temporary.as_file_mut(), write)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}
