//! Reading the files that commands are given.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use manhattan_maps::Map;
use manhattan_models::City;
use manhattan_models::read::{self, ReadError};

use crate::exit::Failure;
use crate::output;
use crate::target::Target;

/// The largest file. A contest file at every other limit is about 370 MB, twice that in UTF-16.
const MAX_BYTES: u64 = 1 << 30;
/// The largest table or map, which is never in memory whole.
const MAX_STREAM_BYTES: u64 = 4 << 30;

/// A file, or standard input when it is `-`.
#[derive(Clone, Debug)]
pub(crate) struct Source(PathBuf);

/// A city, and the file that it was read from.
pub(crate) struct Loaded {
    pub(crate) city: City,
    pub(crate) bytes: Vec<u8>,
    /// The tables of demand that it names.
    pub(crate) tables: Vec<Source>,
    /// What the user should know about how it was read.
    pub(crate) notes: Vec<String>,
}

impl From<PathBuf> for Source {
    fn from(path: PathBuf) -> Self {
        Self(path)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            Some(path) => path.display().fmt(f),
            None => f.write_str("standard input"),
        }
    }
}

impl Source {
    /// A file, even if it is named `-`.
    pub(crate) fn file(path: &Path) -> Self {
        Self(if path.as_os_str() == "-" { Path::new(".").join(path) } else { path.into() })
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        Some(self.0.as_path()).filter(|path| path.as_os_str() != "-")
    }

    /// Whether there are at most `most` bytes, all of which can be read without waiting.
    pub(crate) fn is_at_hand(&self, most: u64) -> bool {
        let metadata = match self.path() {
            Some(path) => path.metadata(),
            None => same_file::Handle::stdin().and_then(|stdin| stdin.as_file().metadata()),
        };
        match metadata {
            Ok(metadata) if metadata.is_file() => metadata.len() <= most,
            _ => self.path().is_none() && stdin_is_a_finished_pipe(most),
        }
    }

    /// Whether it is named as a scenario, which can draw on a long table however short it is.
    pub(crate) fn is_scenario(&self) -> bool {
        self.0.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    }

    pub(crate) fn parse<T>(
        &self,
        reader: impl FnOnce(&[u8]) -> Result<T, ReadError>,
    ) -> Result<T, Failure> {
        let bytes = self.bytes().map_err(|error| self.unreadable(error))?;
        reader(&bytes).map_err(|error| self.malformed(error))
    }

    /// The city, unless the output would replace a table of demand.
    pub(crate) fn city_for(&self, target: Option<&Target>) -> Result<City, Failure> {
        let loaded = self.load()?;
        target.map_or(Ok(()), |target| target.spare(&loaded.tables))?;
        for item in &loaded.notes {
            output::note(item);
        }
        Ok(loaded.city)
    }

    /// The city, with its notes left for the caller to show.
    pub(crate) fn load(&self) -> Result<Loaded, Failure> {
        let bytes = self.bytes().map_err(|error| self.unreadable(error))?;
        let folder = self.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let mut tables = Vec::new();
        let open = |name: &str| {
            let table = Self::file(&folder.join(name));
            let stream = table.stream();
            tables.push(table);
            stream
        };
        let read::Loaded { city, mut notes, .. } =
            read::city_with(&bytes, open).map_err(|error| self.no_city(&bytes, error))?;

        if city.is_named()
            && let Some(encoding) = read::guessed_encoding(&bytes)
        {
            notes.push(format!("{self} is not Unicode and was read as {encoding}; if names look wrong, save it as UTF-8"));
        }
        Ok(Loaded { city, bytes, tables, notes })
    }

    /// Opens it to be read bit by bit.
    pub(crate) fn stream(&self) -> io::Result<impl Read + use<>> {
        let stream: Box<dyn Read + Send> = match self.path() {
            Some(path) if path.metadata()?.len() > MAX_STREAM_BYTES => {
                return Err(too_large(MAX_STREAM_BYTES));
            }
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        };
        Ok(Limited(stream.take(MAX_STREAM_BYTES + 1)))
    }

    pub(crate) fn unreadable(&self, error: io::Error) -> Failure {
        Failure::bad_input(format_args!("cannot read {self}: {error}"))
    }

    fn malformed(&self, error: ReadError) -> Failure {
        Failure::bad_input(format_args!("{self}: {error}"))
    }

    fn no_city(&self, bytes: &[u8], error: ReadError) -> Failure {
        if !Map::is_one(bytes) {
            return self.malformed(error);
        }
        Failure::bad_input(format_args!(
            "{self} looks like a map; make a scenario of it with manhattan import, or open it with manhattan serve"
        ))
    }

    fn bytes(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if let Some(path) = self.path() {
            let file = File::open(path)?;
            let size = Some(file.metadata()?.len())
                .filter(|&size| size <= MAX_BYTES)
                .ok_or_else(|| too_large(MAX_BYTES))?;
            bytes.reserve_exact(size as usize + 1);
            file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        } else {
            if io::stdin().is_terminal() {
                let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
                output::note(format_args!(
                    "reading from the keyboard; end with {end}, or see manhattan --help"
                ));
            }
            bytes.reserve(1 << 13);
            io::stdin().lock().take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        }
        if bytes.len() as u64 > MAX_BYTES { Err(too_large(MAX_BYTES)) } else { Ok(bytes) }
    }
}

fn too_large(limit: u64) -> io::Error {
    io::Error::other(format!("it is past the limit of {} MiB", limit >> 20))
}

/// A file that is read as a stream, and fails past the limit.
struct Limited(io::Take<Box<dyn Read + Send>>);

impl Read for Limited {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.limit() == 0 { Err(too_large(MAX_STREAM_BYTES)) } else { self.0.read(buffer) }
    }
}

/// Gives the writer of a pipe a moment to finish, unless it has already written too much.
#[cfg(unix)]
fn stdin_is_a_finished_pipe(most: u64) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    let stdin = io::stdin();
    let is_short = || rustix::io::ioctl_fionread(&stdin).is_ok_and(|waiting| waiting <= most);
    let happens = |event| {
        let mut watched = [PollFd::new(&stdin, event)];
        let moment = Timespec { tv_sec: 0, tv_nsec: 2_000_000 };
        poll(&mut watched, Some(&moment)).is_ok() && watched[0].revents().contains(event)
    };
    happens(PollFlags::IN) && is_short() && happens(PollFlags::HUP) && is_short()
}

#[cfg(not(unix))]
fn stdin_is_a_finished_pipe(_most: u64) -> bool {
    false
}

/// Refuses to read standard input twice.
pub(crate) fn at_most_one_stdin<'a>(
    sources: impl IntoIterator<Item = &'a Source>,
) -> Result<(), Failure> {
    if sources.into_iter().filter(|source| source.path().is_none()).count() > 1 {
        return Err(Failure::bad_input("only one of the files can be standard input"));
    }
    Ok(())
}
