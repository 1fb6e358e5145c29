//! The `auto` backend.

use manhattan_models::City;
use manhattan_models::model::Model;

use crate::search::{self, InitialSolution};
use crate::{Backend, Options, Outcome, SolveError};

/// Presolve, then the exact engine that suits each part; varisat vets the parts that need search.
#[derive(Clone, Copy, Debug)]
pub struct Auto;

impl Backend for Auto {
    fn name(&self) -> &'static str {
        "auto"
    }

    fn solve(&self, city: &City, options: &Options) -> Result<Outcome, SolveError> {
        let model = Model::new(city);
        let Some(presolved) = super::presolve(model, options) else {
            return Ok(Outcome::Impossible);
        };
        search::solve(model, presolved, InitialSolution::Varisat, options)
    }
}
