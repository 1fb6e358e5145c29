//! Writing to a pipe or a device without waiting past Ctrl-C or the time limit.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use manhattan_solvers::Options;
use same_file::Handle;

/// How long a reader may keep a stopped run waiting, in all.
const GRACE: Duration = Duration::from_millis(200);
const RETRY: Duration = Duration::from_micros(500);

pub(super) struct Stream<'a> {
    file: File,
    patience: Patience<'a>,
}

struct Patience<'a> {
    options: &'a Options,
    stopped: Option<Instant>,
}

impl Patience<'_> {
    fn retry<T>(&mut self, mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
        loop {
            match attempt() {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                result => return result,
            }
            if self.options.should_stop()
                && self.stopped.get_or_insert_with(Instant::now).elapsed() > GRACE
            {
                return Err(io::Error::new(
                    io::ErrorKind::TimedOut,
                    "stopped while waiting for something to read it",
                ));
            }
            std::thread::sleep(RETRY);
        }
    }
}

impl<'a> Stream<'a> {
    pub(super) fn open(path: &Path, options: &'a Options) -> io::Result<Self> {
        let mut patience = Patience { options, stopped: None };
        Ok(Self { file: patience.retry(|| open_without_blocking(path))?, patience })
    }
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.patience.retry(|| (&self.file).write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
fn open_without_blocking(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::FileTypeExt;

    use rustix::fs::{Mode, OFlags};

    let flags = OFlags::WRONLY | OFlags::APPEND | OFlags::NONBLOCK | OFlags::CLOEXEC;
    match rustix::fs::open(path, flags, Mode::empty()) {
        Err(rustix::io::Errno::NXIO) if path.metadata()?.file_type().is_fifo() => {
            Err(io::ErrorKind::WouldBlock.into())
        }
        opened => Ok(opened?.into()),
    }
}

#[cfg(not(unix))]
fn open_without_blocking(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

/// Whether a file is the one behind a standard stream. It is not opened, since that could block.
#[cfg(unix)]
pub(super) fn is_same(file: &Metadata, stream: io::Result<Handle>) -> bool {
    use std::os::unix::fs::MetadataExt;

    stream.is_ok_and(|stream| (stream.dev(), stream.ino()) == (file.dev(), file.ino()))
}

#[cfg(not(unix))]
pub(super) fn is_same(_file: &Metadata, _stream: io::Result<Handle>) -> bool {
    false
}
