//! What `explain` and `draw` work out about an impossible city.

use std::time::{Duration, Instant};

use manhattan_models::City;
use manhattan_solvers::explain::{self, Conflict, Relief};
use manhattan_solvers::{Options, Outcome};

use crate::exit::{Failure, Status};

/// The time for the fewest trips to drop when there is no limit. A large city could take for ever.
const DEFAULT_RELIEF_TIME: Duration = Duration::from_secs(10);

pub(crate) struct Diagnosis {
    /// `None` if the run was stopped first.
    pub(crate) conflict: Option<Conflict>,
    pub(crate) relief: Relief,
}

impl Diagnosis {
    pub(crate) fn new(city: &City, options: &Options) -> Result<Self, Failure> {
        let conflict = explain::conflict(city, options)?;
        let mut options = options.clone();
        options.deadline = options.deadline.or_else(|| Some(Instant::now() + DEFAULT_RELIEF_TIME));
        Ok(Self { conflict, relief: explain::relief(city, &options)? })
    }

    pub(crate) fn status(&self) -> Status {
        let is_settled = self.relief.is_fewest() || self.relief.outcome == Outcome::Impossible;
        if self.conflict.is_some() && is_settled {
            Status::of(&self.relief.outcome)
        } else {
            Status::Unfinished
        }
    }
}
