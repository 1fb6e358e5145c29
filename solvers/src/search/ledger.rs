//! The best recipe and bound of each kernel, shared between threads.

use std::sync::Mutex;

use super::node::Kernel;
use super::steps::Recipe;
use super::{Context, NO_CUTOFF};
use crate::threads::lock;

pub(super) struct Ledger<'a> {
    pub(super) context: &'a Context<'a>,
    books: Mutex<Books>,
    /// Hears of the total cost, once there is one, and the total bound.
    listener: &'a (dyn Fn(Option<i64>, i64) + Sync),
}

struct Books {
    entries: Vec<Entry>,
    /// The sums over the entries, plus the cost outside the kernels.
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

impl<'a> Ledger<'a> {
    pub(super) fn new(
        settled: i64,
        kernels: &[Kernel],
        context: &'a Context<'a>,
        listener: &'a (dyn Fn(Option<i64>, i64) + Sync),
    ) -> Self {
        let entries: Vec<_> = kernels
            .iter()
            .map(|kernel| Entry { best: None, cost: NO_CUTOFF, bound: kernel.bound })
            .collect();
        let total =
            |of: fn(&Entry) -> i64| entries.iter().map(of).chain([settled]).map(i128::from).sum();
        let books =
            Books { cost: total(|entry| entry.cost), bound: total(|entry| entry.bound), entries };
        finite(books.bound).inspect(|&bound| listener(finite(books.cost), bound));
        Self { context, books: Mutex::new(books), listener }
    }

    pub(super) fn account(&self, kernel: usize) -> Account<'_> {
        Account { ledger: self, kernel }
    }

    /// The total lower bound; `None` when some kernel has no assignment.
    pub(super) fn bound(&self) -> Option<i64> {
        finite(lock(&self.books).bound)
    }

    /// Adds each kernel's best to the recipe for the rest, unless some kernel has none.
    pub(super) fn complete(&self, mut recipe: Recipe) -> Option<Recipe> {
        for entry in &lock(&self.books).entries {
            recipe.append(entry.best.as_ref()?);
        }
        Some(recipe)
    }
}

impl<'a> Account<'a> {
    pub(super) fn context(self) -> &'a Context<'a> {
        self.ledger.context
    }

    pub(super) fn cost(self) -> i64 {
        lock(&self.ledger.books).entries[self.kernel].cost
    }

    /// Whether the kernel still needs search.
    pub(super) fn is_open(self) -> bool {
        let books = lock(&self.ledger.books);
        books.entries[self.kernel].bound < books.entries[self.kernel].cost
            && finite(books.bound).is_some()
    }

    /// Notes a cost that some recipe has and a bound that none is under.
    pub(super) fn report(self, cost: i64, bound: i64) {
        let books = &mut *lock(&self.ledger.books);
        let entry = &mut books.entries[self.kernel];
        let (fall, rise) = ((entry.cost - cost).max(0), (bound - entry.bound).max(0));
        (entry.cost, entry.bound) = (entry.cost - fall, entry.bound + rise);
        books.cost -= i128::from(fall);
        books.bound += i128::from(rise);
        finite(books.bound).inspect(|&bound| (self.ledger.listener)(finite(books.cost), bound));
    }

    pub(super) fn offer(self, recipe: Recipe) {
        self.report(recipe.cost, 0);
        let best = &mut lock(&self.ledger.books).entries[self.kernel].best;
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
