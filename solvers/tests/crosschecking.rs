//! The cross-checker finds faulty backends, and its cases reach the hard parts of the good ones.

use std::time::Duration;

use manhattan_models::City;
use manhattan_solvers::backends::{Auto, Sat};
use manhattan_solvers::crosscheck::{Comparison, Entrant, Fault, Scope, case, shrink};
use manhattan_solvers::{Backend, Monitor, Options, Outcome, SolveError};

struct Faulty(fn(Outcome) -> Outcome);

impl Backend for Faulty {
    fn name(&self) -> &'static str {
        "faulty"
    }

    fn solve(&self, city: &City, options: &Options) -> Result<Outcome, SolveError> {
        Sat.solve(city, options).map(self.0)
    }
}

/// The first fault on the generated cases, and the city that it shrinks to.
fn catch(faulty: &Faulty) -> (Fault, City) {
    let entrants = [Entrant::new(&Auto), Entrant::new(faulty)];
    let fault =
        |city: &City| Comparison::new(city, &entrants, Duration::MAX, &Monitor::default()).fault();
    let city = (0..200)
        .map(|index| case(Scope::Full, 1, index))
        .find(|city| fault(city).is_some())
        .unwrap();
    let small = shrink(&city, &Options::default(), |city| fault(city).is_some());
    let (culprit, fault) = fault(&small).unwrap();
    assert_eq!(culprit, 1);
    (fault, small)
}

#[test]
fn a_false_optimum_is_caught_and_shrunk() {
    let (fault, city) =
        catch(&Faulty(|outcome| outcome.solution().cloned().map_or(outcome, Outcome::Optimal)));
    assert!(matches!(fault, Fault::FalseBound { claimed, work } if work < claimed && claimed <= 3));
    assert!(city.streets().len() <= 6 && city.trips().len() <= 2, "{city:?}");
}

#[test]
fn a_false_verdict_and_a_panic_are_caught() {
    let (fault, city) = catch(&Faulty(|_| Outcome::Impossible));
    assert_eq!((fault, city.streets().len()), (Fault::FalselyImpossible(0), 2));
    assert!(matches!(catch(&Faulty(|_| panic!("on purpose"))).0, Fault::Failed(_)));
}

#[test]
fn contest_cases_keep_to_the_contest_limits() {
    for city in (0..2000).map(|index| case(Scope::Contest, 2, index)) {
        assert!(
            city.rows().len() <= 10
                && city.columns().len() <= 100
                && (1..=100).contains(&city.trips().len())
        );
        assert!(city.streets().iter().all(|street| street.work <= 10_000 && !street.locked));
    }
}

#[test]
fn the_full_mix_has_locks_conflicts_and_parts_that_need_search() {
    let (mut locked, mut impossible, mut searched) = (0, 0, 0);
    for city in (0..2000).map(|index| case(Scope::Full, 2, index)) {
        let options = Options::default();
        options.monitor.record_stages();
        impossible += usize::from(Auto.solve(&city, &options) == Ok(Outcome::Impossible));
        locked += usize::from(city.streets().iter().any(|street| street.locked));
        searched +=
            usize::from(options.monitor.stages().iter().any(|stage| stage.name == "search"));
    }
    assert!(locked > 200 && impossible > 200 && searched > 30, "{locked} {impossible} {searched}");
}
