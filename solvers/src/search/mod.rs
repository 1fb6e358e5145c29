//! The native exact solver behind `auto` and `branch`. `docs/algorithms.md` describes it.

mod anneal;
mod autarky;
mod buckets;
mod expand;
mod flow;
mod guess;
mod kernels;
mod lazy;
mod ledger;
mod line;
mod network;
mod node;
mod reduce;
mod relaxation;
mod steps;
mod subtrees;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use manhattan_models::formula::Presolved;
use manhattan_models::model::Model;

use self::expand::Expander;
use self::kernels::ShortSpans;
use self::ledger::{Books, Ledger};
use self::network::{HARD, Network};
use self::node::Node;
use crate::oracle::{Feasibility, satisfy};
use crate::threads::{self, lock};
use crate::{Options, Outcome, Shortfall, SolveError};

/// A cutoff that every real cost is under.
const NO_CUTOFF: i64 = HARD / 2;
/// With this many variables and pairs, one step of the search can outlast a deadline. It then runs
/// on a thread that is left behind if it has not stopped within the grace.
const LARGE: usize = 150_000;
const GRACE: Duration = Duration::from_millis(100);

/// Why a search ended before its proof did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Halt {
    Stopped,
    Memory,
}

/// What all threads of one solve share.
struct Context<'a> {
    options: &'a Options,
    nodes: AtomicU64,
}

impl Context<'_> {
    fn count_node(&self) {
        self.nodes.fetch_add(1, Ordering::Relaxed);
    }
}

/// Where each kernel's first assignment comes from.
#[derive(Clone, Copy)]
pub(crate) enum FirstPlan {
    /// varisat, which also settles whether there is one.
    Varisat,
    /// Greedy propagation; if that gets stuck, the search starts without one.
    Greedy,
}

/// One search of a presolved model, and what it has found so far.
struct Search {
    presolved: Presolved,
    first_plan: FirstPlan,
    options: Options,
    books: Mutex<Books>,
    /// A greedy assignment, for a large search that is stopped before it has its own.
    fallback: OnceLock<Vec<bool>>,
}

/// How a search ended.
enum Ending {
    Impossible,
    Finished,
    Halted(Halt),
}

pub(crate) fn solve(
    model: Model<'_>,
    presolved: Presolved,
    first_plan: FirstPlan,
    options: &Options,
) -> Result<Outcome, SolveError> {
    let search = Arc::new(Search {
        presolved,
        first_plan,
        options: options.clone(),
        books: Mutex::default(),
        fallback: OnceLock::new(),
    });
    let (presolved, formula) = (&search.presolved, search.presolved.formula());
    let ending = if formula.prices.len() + formula.pairs.len() < LARGE {
        search.run()?
    } else {
        let (search, threads) = (search.clone(), options.thread_count());
        let job = move || threads::join(threads, || search.make_fallback(), || search.run()).1;
        threads::detached(options, GRACE, job)?.unwrap_or(Ending::Halted(Halt::Stopped))
    };
    let shortfall = match ending {
        Ending::Impossible => return Ok(Outcome::Impossible),
        Ending::Finished => None,
        Ending::Halted(Halt::Stopped) => Some(Shortfall::Stopped),
        Ending::Halted(Halt::Memory) => Some(Shortfall::Memory),
    };

    let books = lock(&search.books);
    let Some(bound) = books.bound() else { return Ok(Outcome::Impossible) };
    let best = books.best().map(|recipe| recipe.values(formula.prices.len()));
    let candidates = best.into_iter().chain(shortfall.and(search.fallback.get()).cloned());
    let Some(values) = candidates.min_by_key(|values| formula.cost(values)) else {
        return Ok(Outcome::Unknown(shortfall.unwrap_or(Shortfall::Stopped)));
    };
    let bound = presolved.committed_work() + bound as u64;
    Outcome::judge(model.city(), presolved.plan(model, values), Some(bound), shortfall, options)
}

impl Search {
    fn make_fallback(&self) {
        let formula = self.presolved.formula();
        if let Some(values) = formula.greedy_assignment() {
            let cost = formula.cost(self.fallback.get_or_init(|| values));
            self.options.monitor.found(self.presolved.committed_work() + cost);
        }
    }

    fn run(&self) -> Result<Ending, SolveError> {
        let (options, monitor, started) = (&self.options, &self.options.monitor, Instant::now());
        let context = Context { options, nodes: AtomicU64::new(0) };
        let Node { recipe, kernels } =
            match Expander::default().root(&Network::new(self.presolved.formula()), &context) {
                Ok(Some(root)) => root,
                Ok(None) => return Ok(Ending::Impossible),
                Err(halt) => return Ok(Ending::Halted(halt)),
            };
        monitor.stage("reduce", started, || match kernels.first() {
            Some(largest) => format!(
                "parts left to search: {}, the largest of {} variables",
                kernels.len(),
                largest.network.variables()
            ),
            None => "solved every part without search".into(),
        });
        let publish = |cost: Option<i64>, bound: i64| {
            cost.inspect(|&cost| monitor.found(self.presolved.committed_work() + cost as u64));
            monitor.proved(self.presolved.committed_work() + bound as u64);
        };
        let ledger = Ledger::open(&self.books, recipe, &kernels, &context, &publish);
        if kernels.is_empty() {
            return Ok(Ending::Finished);
        }

        let started = Instant::now();
        let (starts, source) = match self.first_plan {
            FirstPlan::Greedy => (kernels::greedy_starts(&kernels), "by greedy propagation"),
            FirstPlan::Varisat => match satisfy(
                kernels.iter().map(|kernel| kernel.network.hard_part()).collect(),
                options,
            )? {
                Feasibility::Satisfied(starts) => {
                    (starts.into_iter().map(Some).collect(), "from varisat")
                }
                Feasibility::Impossible => return Ok(Ending::Impossible),
                Feasibility::Stopped => return Ok(Ending::Halted(Halt::Stopped)),
            },
        };
        monitor.stage("first plan", started, || source.into());
        let started = Instant::now();
        let halt = kernels::solve(&kernels, &starts, ShortSpans::Relax, &ledger);
        monitor.stage("search", started, || {
            format!("{} nodes", context.nodes.load(Ordering::Relaxed))
        });
        Ok(halt.map_or(Ending::Finished, Ending::Halted))
    }
}
