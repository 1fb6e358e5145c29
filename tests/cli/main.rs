//! The built binary, end to end.

mod check;
mod crosscheck;
mod draw;
mod explain;
#[expect(dead_code, reason = "it is built as a program of its own, and is here only to be linted")]
mod faulty_solver;
mod files;
mod harness;
mod outside_solvers;
mod readme;
mod solve;
