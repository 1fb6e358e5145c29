//! What all threads of one search share.

use std::sync::atomic::AtomicU64;

use crate::Options;

/// Why a search ended before its proof did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Stopped,
    Memory,
}

pub(crate) struct Context<'a> {
    pub(crate) options: &'a Options,
    pub(crate) nodes: AtomicU64,
}

pub(crate) fn poll(options: &Options) -> Result<(), Halt> {
    if options.should_stop() { Err(Halt::Stopped) } else { Ok(()) }
}
