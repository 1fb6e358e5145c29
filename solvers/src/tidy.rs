//! Takes back reversals that cost nothing and achieve nothing.

use manhattan_models::model::Model;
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
    let at_stake =
        model.open_clauses(|street| (!is_free[street]).then_some(plan.reversed()[street]));
    let mut tally = Tally::new(model, at_stake, plan.clone());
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
