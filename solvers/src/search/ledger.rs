//! The best recipe and bound of each kernel, shared between threads.

use std::sync::Mutex;

use super::node::Kernel;
use super::steps::Recipe;
use super::{Context, NO_CUTOFF};
use crate::threads::lock;

/// Hears of the total cost, once there is one, and the total bound.
pub(super) type Listener<'a> = &'a (dyn Fn(Option<i64>, i64) + Sync);

/// The way that the search writes in the books.
pub(super) struct Ledger<'a> {
    pub(super) context: &'a Context<'a>,
    books: &'a Mutex<Books>,
    listener: Listener<'a>,
}

/// They stand apart from the search, so they can be read even if it is left behind.
#[derive(Default)]
pub(super) struct Books {
    /// The recipe for what is outside the kernels, once the root is expanded.
    settled: Option<Recipe>,
    entries: Vec<Entry>,
    /// The sums over the entries, plus the settled cost.
    cost: i128,
    bound: i128,
}

struct Entry {
    best: Option<Recipe>,
    /// The cost of `best`, or of a better recipe that is on its way; [`NO_CUTOFF`] with neither.
    cost: i64,
    /// [`NO_CUTOFF`] once the kernel is proven to have no assignment.
    bound: i64,
}

/// One kernel's entry in a ledger.
#[derive(Clone, Copy)]
pub(super) struct Account<'a> {
    ledger: &'a Ledger<'a>,
    kernel: usize,
}

impl Books {
    /// The total lower bound; `None` when some kernel has no assignment.
    pub(super) fn bound(&self) -> Option<i64> {
        finite(self.bound)
    }

    /// The best recipe for the whole network, unless some kernel has none.
    pub(super) fn best(&self) -> Option<Recipe> {
        let mut recipe = self.settled.clone()?;
        for entry in &self.entries {
            recipe.append(entry.best.as_ref()?);
        }
        Some(recipe)
    }

    fn tell(&self, listener: Listener<'_>) {
        self.bound().inspect(|&bound| listener(finite(self.cost), bound));
    }
}

impl<'a> Ledger<'a> {
    /// Starts the books on a root node.
    pub(super) fn open(
        books: &'a Mutex<Books>,
        settled: Recipe,
        kernels: &[Kernel],
        context: &'a Context<'a>,
        listener: Listener<'a>,
    ) -> Self {
        let entries: Vec<_> = kernels
            .iter()
            .map(|kernel| Entry { best: None, cost: NO_CUTOFF, bound: kernel.bound })
            .collect();
        let total = |of: fn(&Entry) -> i64| {
            entries.iter().map(of).chain([settled.cost]).map(i128::from).sum()
        };
        let (cost, bound) = (total(|entry| entry.cost), total(|entry| entry.bound));
        let opened = Books { settled: Some(settled), entries, cost, bound };
        opened.tell(listener);
        *lock(books) = opened;
        Self { context, books, listener }
    }

    pub(super) fn account(&self, kernel: usize) -> Account<'_> {
        Account { ledger: self, kernel }
    }
}

impl<'a> Account<'a> {
    pub(super) fn context(self) -> &'a Context<'a> {
        self.ledger.context
    }

    pub(super) fn cost(self) -> i64 {
        lock(self.ledger.books).entries[self.kernel].cost
    }

    /// Whether the kernel still needs search.
    pub(super) fn is_open(self) -> bool {
        let books = lock(self.ledger.books);
        books.entries[self.kernel].bound < books.entries[self.kernel].cost
            && books.bound().is_some()
    }

    /// Notes a cost that some recipe has and a bound that none is under.
    pub(super) fn report(self, cost: i64, bound: i64) {
        let books = &mut *lock(self.ledger.books);
        let entry = &mut books.entries[self.kernel];
        let (fall, rise) = ((entry.cost - cost).max(0), (bound - entry.bound).max(0));
        (entry.cost, entry.bound) = (entry.cost - fall, entry.bound + rise);
        books.cost -= i128::from(fall);
        books.bound += i128::from(rise);
        books.tell(self.ledger.listener);
    }

    pub(super) fn offer(self, recipe: Recipe) {
        self.report(recipe.cost, 0);
        let best = &mut lock(self.ledger.books).entries[self.kernel].best;
        if best.as_ref().is_none_or(|best| recipe.cost < best.cost) {
            *best = Some(recipe);
        }
    }

    /// Notes that a finished search found nothing cheaper.
    pub(super) fn close(self) {
        self.report(NO_CUTOFF, self.cost());
    }
}

fn finite(total: i128) -> Option<i64> {
    (total < NO_CUTOFF.into()).then_some(total as i64)
}
