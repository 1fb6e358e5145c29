//! Readers for cities, contestants' answers and other solvers' output.
//!
//! They take bytes in any of the encodings that `docs/formats.md` lists, and never panic.

mod answer;
mod contest;
mod error;
mod layout;
mod scanner;
mod scenario;
mod solver_output;
mod text;

pub use answer::{Answer, answer};
pub use error::ReadError;
pub use solver_output::{Claim, SolverOutput, solver_output};
pub use text::guessed_encoding;

use crate::City;

/// Reads a contest file or a TOML scenario, telling them apart by their content.
///
/// # Errors
/// With the line and column of the first fault.
pub fn city(bytes: &[u8]) -> Result<City, ReadError> {
    let text = text::decode(bytes);
    let text = text::unfenced(&text);
    let plain = text::plain_punctuation(&text);
    if !contest::has_header(&plain) && scenario::looks_like_toml(&plain) {
        scenario::parse(&text)
    } else {
        contest::parse(&plain)
    }
}
