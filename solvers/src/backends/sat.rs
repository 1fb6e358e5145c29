//! The `sat` backend.

use std::time::Instant;

use manhattan_models::City;
use manhattan_models::model::Model;

use crate::oracle::{Feasibility, satisfy};
use crate::{Backend, Options, Outcome, Shortfall, SolveError};

/// varisat: the verdict and a valid plan, which it never calls the cheapest.
#[derive(Clone, Copy, Debug)]
pub struct Sat;

impl Backend for Sat {
    fn name(&self) -> &'static str {
        "sat"
    }

    fn solve(&self, city: &City, options: &Options) -> Result<Outcome, SolveError> {
        let model = Model::new(city);
        let Some(presolved) = super::presolve(model, options) else {
            return Ok(Outcome::Impossible);
        };
        let started = Instant::now();
        let feasibility = satisfy(vec![presolved.formula().clone()], options)?;
        options.monitor.stage("varisat", started, || {
            format!("{} variables", presolved.formula().prices.len())
        });
        match feasibility {
            Feasibility::Satisfied(values) => {
                let plan = presolved.plan(model, values.concat());
                Outcome::judge(city, plan, None, Some(Shortfall::NotSought), options)
            }
            Feasibility::Impossible => Ok(Outcome::Impossible),
            Feasibility::Stopped => Ok(Outcome::Unknown(Shortfall::Stopped)),
        }
    }
}
