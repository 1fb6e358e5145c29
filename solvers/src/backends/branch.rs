//! The `branch` backend.

use manhattan_models::City;
use manhattan_models::model::Model;

use crate::search::{self, InitialSolution};
use crate::{Backend, Options, Outcome, SolveError};

/// Branch and bound on the model, with no outside solver and every proof in integers.
#[derive(Clone, Copy, Debug)]
pub struct Branch;

impl Backend for Branch {
    fn name(&self) -> &'static str {
        "branch"
    }

    fn solve(&self, city: &City, options: &Options) -> Result<Outcome, SolveError> {
        let model = Model::new(city);
        let Some(presolved) = super::presolve(model, options) else {
            return Ok(Outcome::Impossible);
        };
        search::solve(model, presolved, InitialSolution::Greedy, options)
    }
}
