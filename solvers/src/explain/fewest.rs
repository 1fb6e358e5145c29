//! The fewest trips that any plan leaves unmet: core-guided MaxSAT (the OLL algorithm) on varisat.

use std::collections::BTreeMap;

use manhattan_models::Plan;
use manhattan_models::model::{Lit, Model};

use super::counter::Counter;
use super::selectors::{Demand, Selectors};
use crate::{Options, SolveError};

/// Cores up to this size are made minimal, at one solver call for each member, as long as there
/// are few enough wishes for a call to be quick.
const SMALL_CORE: usize = 24;
const FEW_WISHES: usize = 5000;

/// What the search has to tell.
pub(super) enum News {
    /// Every plan leaves at least this many trips unmet.
    Bound(usize),
    /// A plan that honours the locks. The last leaves no more unmet than the last bound.
    Plan(Plan),
}

/// Runs until the fewest is proven, the solve stops, or `tell` returns false.
pub(super) fn search(
    model: Model<'_>,
    options: &Options,
    mut tell: impl FnMut(News) -> bool,
) -> Result<(), SolveError> {
    let mut selectors = Selectors::new(model);
    // Each wish is an assumption; one about a counter knows the counter and the count it allows.
    let mut wishes: BTreeMap<Lit, Option<(usize, usize)>> = BTreeMap::new();
    for demand in Demand::all(model) {
        let selector = selectors.add(demand);
        match demand {
            Demand::Trip(_) => drop(wishes.insert(selector, None)),
            Demand::Lock(_) => selectors.cnf.add([selector]),
        }
    }
    let mut counters: Vec<Counter> = Vec::new();
    // New wishes wait until the old ones can all hold, so each round's cores are disjoint.
    let mut waiting: Vec<(usize, usize)> = Vec::new();
    let mut bound = 0;
    while !options.should_stop() {
        let news = match selectors.solve(&wishes.keys().copied().collect::<Vec<_>>())? {
            Ok(plan) if waiting.is_empty() => {
                tell(News::Plan(plan));
                break;
            }
            Ok(plan) => {
                for (counter, allowed) in waiting.drain(..) {
                    let exceeded = counters[counter].more_than(allowed, &mut selectors.cnf);
                    wishes.extend(exceeded.map(|exceeded| (!exceeded, Some((counter, allowed)))));
                }
                News::Plan(plan)
            }
            Err(core) => {
                let core =
                    if wishes.len() <= FEW_WISHES { shrink(&mut selectors, core)? } else { core };
                let counted = core.iter().filter_map(|wish| wishes.remove(wish).flatten());
                waiting.extend(counted.map(|(counter, allowed)| (counter, allowed + 1)));
                // One of the core has to fail, and is now paid for; the new wish is that no more do.
                waiting.push((counters.len(), 1));
                counters.push(Counter::new(&core.iter().map(|&wish| !wish).collect::<Vec<_>>()));
                bound += 1;
                News::Bound(bound)
            }
        };
        if !tell(news) {
            break;
        }
    }
    Ok(())
}

/// Smaller cores make for smaller counters and easier calls later.
fn shrink(selectors: &mut Selectors<'_>, mut core: Vec<Lit>) -> Result<Vec<Lit>, SolveError> {
    let mut kept = 0;
    while kept < core.len() && (2..=SMALL_CORE).contains(&core.len()) {
        match selectors.solve(&[&core[..kept], &core[kept + 1..]].concat())? {
            Ok(_) => kept += 1,
            Err(smaller) => core = smaller,
        }
    }
    Ok(core)
}
