//! The fewest trips that any plan leaves unmet: core-guided MaxSAT (the OLL algorithm) on varisat.

use std::collections::BTreeMap;

use manhattan_models::Plan;
use manhattan_models::model::Model;

use super::selectors::{Group, Selectors};
use super::totalizer::Totalizer;
use crate::cnf::PaidLit;
use crate::{Options, SolveError};

/// Cores up to this size are made minimal, at one solver call for each member, as long as there
/// are few enough assumptions for a call to be quick.
const SMALL_CORE: usize = 24;
const FEW_ASSUMPTIONS: usize = 5000;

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
    // Each assumption is an assumption; one about a totalizer knows the totalizer and the count it allows.
    let mut assumptions: BTreeMap<PaidLit, Option<(usize, usize)>> = BTreeMap::new();
    for group in Group::all(model) {
        let selector = selectors.add(group);
        match group {
            Group::Trip(_) => drop(assumptions.insert(selector, None)),
            Group::Lock(_) => selectors.cnf.add([selector]),
        }
    }
    let mut totalizers: Vec<Totalizer> = Vec::new();
    // New assumptions wait until the old ones can all hold, so each round's cores are disjoint.
    let mut waiting: Vec<(usize, usize)> = Vec::new();
    let mut bound = 0;
    while !options.should_stop() {
        let news = match selectors.solve(&assumptions.keys().copied().collect::<Vec<_>>())? {
            Ok(plan) if waiting.is_empty() => {
                tell(News::Plan(plan));
                break;
            }
            Ok(plan) => {
                for (totalizer, allowed) in waiting.drain(..) {
                    let exceeded = totalizers[totalizer].more_than(allowed, &mut selectors.cnf);
                    assumptions
                        .extend(exceeded.map(|exceeded| (!exceeded, Some((totalizer, allowed)))));
                }
                News::Plan(plan)
            }
            Err(core) => {
                let core = if assumptions.len() <= FEW_ASSUMPTIONS {
                    shrink(&mut selectors, core)?
                } else {
                    core
                };
                let counted =
                    core.iter().filter_map(|assumption| assumptions.remove(assumption).flatten());
                waiting.extend(counted.map(|(totalizer, allowed)| (totalizer, allowed + 1)));
                // One of the core has to fail, and is now paid for; the new assumption is that no more do.
                waiting.push((totalizers.len(), 1));
                totalizers.push(Totalizer::new(
                    &core.iter().map(|&assumption| !assumption).collect::<Vec<_>>(),
                ));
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

/// Smaller cores make for smaller totalizers and easier calls later.
fn shrink(
    selectors: &mut Selectors<'_>,
    mut core: Vec<PaidLit>,
) -> Result<Vec<PaidLit>, SolveError> {
    let mut kept = 0;
    while kept < core.len() && (2..=SMALL_CORE).contains(&core.len()) {
        match selectors.solve(&[&core[..kept], &core[kept + 1..]].concat())? {
            Ok(_) => kept += 1,
            Err(smaller) => core = smaller,
        }
    }
    Ok(core)
}
