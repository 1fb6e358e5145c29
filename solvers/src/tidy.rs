//! Takes back reversals that cost nothing and achieve nothing.

use manhattan_models::model::{Clause, Model, Shape};
use manhattan_models::{City, Plan};

use crate::tally::Tally;

/// The most streets to take back together when they only need each other.
const LARGEST_GROUP: usize = 32;

/// Afterwards, every reversed street of no work is needed by some trip. The work is unchanged.
pub(crate) fn drop_needless_reversals(city: &City, plan: &mut Plan) {
    let streets = city.streets().iter().zip(plan.reversed());
    let is_free: Vec<bool> =
        streets.map(|(street, &reversed)| reversed && street.work == 0).collect();
    if !is_free.contains(&true) {
        return;
    }
    let model = Model::new(city);
    let mut tally = Tally::new(model, clauses_at_stake(model, plan, &is_free), plan.clone());
    let mut candidates: Vec<usize> = (0..is_free.len()).filter(|&street| is_free[street]).collect();
    loop {
        let before = candidates.len();
        candidates.retain(|&street| {
            tally.plan().reversed()[street] && !take_back(&mut tally, model, &is_free, street)
        });
        if candidates.len() == before {
            break;
        }
        // A chain that unravels against the order of one pass goes in the next.
        candidates.reverse();
    }
    *plan = tally.into_plan();
}

/// The clauses that no street outside `is_free` satisfies. In a large city they are few.
fn clauses_at_stake(model: Model<'_>, plan: &Plan, is_free: &[bool]) -> Vec<Clause> {
    // For each street and direction, the next street from there that is sure to run that way.
    let mut next_sure = vec![[u32::MAX; 2]; is_free.len()];
    let mut next = [u32::MAX; 2];
    for (street, now) in model.city().streets().iter().enumerate().rev() {
        if !is_free[street] {
            next[usize::from(now.heading.is_forward() != plan.reversed()[street])] = street as u32;
        }
        next_sure[street] = next;
    }
    let mut clauses = Vec::new();
    model.clauses().for_each(|clause| {
        let is_sure = match clause.shape {
            Shape::Pair(lits) => lits.iter().fold(false, |sure, lit| {
                sure | (lit.holds(plan.reversed()) & !is_free[lit.variable()])
            }),
            Shape::Span(span) => {
                next_sure[span.first as usize][usize::from(span.forward)] <= span.last
            }
        };
        if !is_sure {
            clauses.push(clause);
        }
    });
    clauses
}

/// Takes back a street, and other free ones to mend what that breaks; or else changes nothing.
fn take_back(tally: &mut Tally<'_>, model: Model<'_>, is_free: &[bool], street: usize) -> bool {
    let (mut group, mut broken) = (Vec::new(), Vec::new());
    let mut next = Some(street);
    while let Some(street) = next.filter(|_| group.len() < LARGEST_GROUP) {
        broken.extend(tally.relying_on(street));
        tally.flip(street);
        group.push(street);
        broken.retain(|&clause| tally.is_broken(clause));
        let Some(&clause) = broken.first() else { return true };
        let mut menders = model.literals(tally.clauses()[clause].shape);
        next =
            menders.find(|lit| !lit.value() && is_free[lit.variable()]).map(|lit| lit.variable());
    }
    group.into_iter().for_each(|street| tally.flip(street));
    false
}
