//! Makes a failing city as small as it can be while it still fails.

use std::ops::Range;

use manhattan_models::City;

use super::parts::Parts;
use crate::Options;

/// Removes trips, streets, locks and work for as long as `fails` still holds.
///
/// Unless `options` stops it, the result is a local minimum: no single step of these keeps the
/// fault. The last trip is never removed, since contest programs may count on having one.
pub fn shrink(city: &City, options: &Options, fails: impl FnMut(&City) -> bool) -> City {
    let mut shrinker = Shrinker { parts: Parts::of(city), options, fails };
    loop {
        let before = shrinker.parts.clone();
        shrinker
            .remove_runs(|parts| parts.trips.len(), |parts, range| drop(parts.trips.drain(range)));
        for side in 0..2 {
            shrinker.remove_runs(
                |parts| parts.sides[side].len(),
                |parts, range| remove_streets(parts, side, range),
            );
        }
        shrinker.simplify_streets();
        if shrinker.parts == before {
            return shrinker.parts.into_city();
        }
    }
}

struct Shrinker<'a, F> {
    parts: Parts,
    options: &'a Options,
    fails: F,
}

impl<F: FnMut(&City) -> bool> Shrinker<'_, F> {
    /// Keeps an edit if it changes something and the city still fails.
    fn attempt(&mut self, edit: impl FnOnce(&mut Parts)) -> bool {
        if self.options.should_stop() {
            return false;
        }
        let mut edited = self.parts.clone();
        edit(&mut edited);
        let is_kept = edited != self.parts && (self.fails)(&edited.clone().into_city());
        if is_kept {
            self.parts = edited;
        }
        is_kept
    }

    /// Tries to remove runs of items, the longest first, and always leaves one.
    fn remove_runs(
        &mut self,
        count: impl Fn(&Parts) -> usize,
        remove: impl Fn(&mut Parts, Range<usize>),
    ) {
        let mut length = count(&self.parts).saturating_sub(1);
        while length > 0 {
            let mut start = 0;
            while start < count(&self.parts) {
                let range = start..count(&self.parts).min(start + length);
                if range.len() == count(&self.parts) || !self.attempt(|parts| remove(parts, range))
                {
                    start += length;
                }
            }
            length /= 2;
        }
    }

    fn simplify_streets(&mut self) {
        self.attempt(|parts| parts.streets().for_each(|street| street.locked = false));
        let smaller: [fn(u32) -> u32; 4] =
            [|_| 0, |work| work.min(1), |work| work / 2, |work| work.saturating_sub(1)];
        // All together first: a fault often rests on how prices compare.
        for smaller in &smaller[..3] {
            while self.attempt(|parts| {
                parts.streets().for_each(|street| street.work = smaller(street.work))
            }) {}
        }
        for side in 0..2 {
            for index in 0..self.parts.sides[side].len() {
                self.attempt(|parts| parts.sides[side][index].locked = false);
                // Counting down is only tried on small work, where it ends soon.
                let steps = if self.parts.sides[side][index].work <= 16 { 4 } else { 3 };
                for smaller in &smaller[..steps] {
                    while self.attempt(|parts| {
                        parts.sides[side][index].work = smaller(parts.sides[side][index].work)
                    }) {}
                }
            }
        }
    }
}

/// Removes streets of one side. A trip that ended on one of them moves to the next that is left.
fn remove_streets(parts: &mut Parts, side: usize, range: Range<usize>) {
    parts.sides[side].drain(range.clone());
    let last = parts.sides[side].len() - 1;
    for coordinate in parts.coordinates(side) {
        let old = *coordinate as usize;
        *coordinate = (old - (old.clamp(range.start, range.end) - range.start)).min(last) as u32;
    }
}
