//! The backends, one module each.

mod auto;
mod bitmask;
mod branch;
mod ilp;
mod sat;

use std::time::Instant;

pub use auto::Auto;
pub use bitmask::Bitmask;
pub use branch::Branch;
#[cfg(feature = "highs")]
pub use ilp::Highs;
pub use ilp::Ilp;
use manhattan_models::model::Model;
use manhattan_models::presolve::{Instance, Reduction};
pub use sat::Sat;

use crate::oracle::{Feasibility, satisfy};
use crate::{Backend, Options, Outcome, Shortfall, SolveError};

/// Every backend in this build.
pub const ALL: &[&dyn Backend] = &[
    &Auto,
    &Sat,
    &Ilp,
    &Bitmask,
    &Branch,
    #[cfg(feature = "highs")]
    &Highs,
];

/// The backend with this name, if this build has it.
pub fn by_name(name: &str) -> Option<&'static dyn Backend> {
    ALL.iter().copied().find(|backend| backend.name() == name)
}

/// The first stage of every backend that reads the model. `None` proves the city impossible.
fn presolve(model: Model<'_>, options: &Options) -> Option<Reduction> {
    options.monitor.stage("model", Instant::now(), || {
        let (pairs, spans) = model.size();
        format!("{} variables, {pairs} pairs, {spans} spans", model.objective().len())
    });
    if !options.presolve {
        return Some(Reduction::skipped(model));
    }
    let started = Instant::now();
    let presolved = Reduction::new(model);
    options.monitor.stage("presolve", started, || {
        presolved.as_ref().map_or_else(|| "found a conflict".into(), describe)
    });
    presolved.inspect(|presolved| options.monitor.proved(presolved.committed_work()))
}

/// Asks varisat about all that presolve left. Without an assignment, the outcome is final.
fn any_assignment(
    instance: &Instance,
    options: &Options,
) -> Result<Result<Vec<bool>, Outcome>, SolveError> {
    let started = Instant::now();
    let feasibility = satisfy(vec![instance.clone()], options)?;
    options.monitor.stage("varisat", started, || format!("{} variables", instance.prices.len()));
    Ok(match feasibility {
        Feasibility::Satisfied(values) => Ok(values.concat()),
        Feasibility::Impossible => Err(Outcome::Impossible),
        Feasibility::Stopped => Err(Outcome::Unknown(Shortfall::Stopped)),
    })
}

fn describe(presolved: &Reduction) -> String {
    let (removed, left) = (presolved.removed, &presolved.instance);
    let parts = left.parts();
    format!(
        "removed {} propagated, {} probed, {} unwanted, {} merged; left {} variables, {} pairs, {} spans in {} parts, the largest of {}",
        removed.propagated,
        removed.probed,
        removed.unwanted,
        removed.merged,
        left.prices.len(),
        left.pairs.len(),
        left.spans.len(),
        parts.len(),
        parts.iter().map(|(_, variables)| variables.len()).max().unwrap_or(0),
    )
}
