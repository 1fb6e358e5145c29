//! The model in other solvers' formats.
//!
//! Variable `i` (or `xi`) is street `i`, counted from 1 with the rows first, and is 1 when the
//! street is reversed. There are no other variables and no constant in the objective.

mod clausal;
mod labels;
mod lp;
mod mps;
mod opb;

use std::io::{self, Write};

pub(crate) use labels::is_constraint_name;

use crate::limits::MAX_EXPORT_LITERALS;
use crate::model::{Clause, Model, Shape};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// DIMACS CNF: the clauses without the objective.
    Dimacs,
    /// Weighted CNF as the MaxSAT Evaluation has defined it since 2022.
    Wcnf,
    /// Weighted CNF with a `p wcnf` header.
    WcnfLegacy,
    /// The Pseudo-Boolean Competition's format, with its original header.
    Opb,
    /// CPLEX LP.
    Lp,
    /// MPS, readable as both fixed and free.
    Mps,
    /// [`Opb`](Self::Opb) with the longer header that the competition has required since 2024.
    Opb2024,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Dimacs,
        Self::Wcnf,
        Self::WcnfLegacy,
        Self::Opb,
        Self::Lp,
        Self::Mps,
        Self::Opb2024,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dimacs => "dimacs",
            Self::Wcnf => "wcnf",
            Self::WcnfLegacy => "wcnf-legacy",
            Self::Opb => "opb",
            Self::Lp => "lp",
            Self::Mps => "mps",
            Self::Opb2024 => "opb-2024",
        }
    }
}

/// The model has more than [`MAX_EXPORT_LITERALS`] literals once its spans are written out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the export would have {literals} literals, {} MB or more, and the limit is {MAX_EXPORT_LITERALS} literals",
    .least_bytes / 1_000_000
)]
#[non_exhaustive]
pub struct TooLarge {
    /// The literals that it would have.
    pub literals: u64,
    /// A lower bound on its size in any format.
    pub least_bytes: u64,
}

/// A model that is small enough to write, without its repeated and redundant clauses.
#[derive(Clone, Debug)]
pub struct Export<'a> {
    model: Model<'a>,
    clauses: Vec<Clause>,
}

impl<'a> Export<'a> {
    /// Chooses the clauses and measures them.
    ///
    /// # Errors
    /// When they are past the limit.
    pub fn new(model: Model<'a>) -> Result<Self, TooLarge> {
        let clauses = model.distinct_clauses();
        let (mut literals, mut least_bytes) = (0, 0);
        for clause in &clauses {
            let (count, lowest) = match clause.shape {
                Shape::Pair([row, _]) => (2, row.variable()),
                Shape::Span(span) => (span.range().len() as u64, span.range().start),
            };
            literals += count;
            least_bytes += count * u64::from((lowest + 1).ilog10() + 2);
        }
        if literals > MAX_EXPORT_LITERALS {
            return Err(TooLarge { literals, least_bytes });
        }
        Ok(Self { model, clauses })
    }

    /// Streams the file to `out`, which should be buffered.
    ///
    /// # Errors
    /// When `out` fails.
    pub fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Dimacs => clausal::dimacs(self, out),
            Format::Wcnf => clausal::wcnf(self, out),
            Format::WcnfLegacy => clausal::wcnf_legacy(self, out),
            Format::Opb => opb::write(self, out, ""),
            Format::Opb2024 => opb::write(self, out, &opb::header_of_2024(self)),
            Format::Lp => lp::write(self, out),
            Format::Mps => mps::write(self, out),
        }
    }

    /// The right-hand side of a clause as an inequality, with each `1 - x` split into its terms.
    fn right_hand_side(&self, clause: &Clause) -> i64 {
        1 - self.model.literals(clause.shape).filter(|lit| !lit.value()).count() as i64
    }
}
