//! The shortest drive for a trip that needs a detour.
//!
//! A middle leg of a drive can slide to a parallel street that runs the same way without making
//! the drive longer, until it is the nearest such street to an end. So at most ten streets a side
//! matter, and the search takes the same time in a city of any size.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Side;
use crate::Trip;

impl Side {
    /// The two ends, and on both sides of each the nearest street of either direction.
    fn streets_near(&self, ends: [u32; 2]) -> Vec<u32> {
        let count = self.ways.len() as u32;
        let mut near = Vec::with_capacity(10);
        for end in ends {
            near.push(end);
            if end + 1 < count {
                near.extend([end + 1, self.next_change[end as usize + 1]]);
            }
            if end > 0 {
                let run_start = self.next_change.partition_point(|&change| change < end);
                near.extend([end - 1, (run_start as u32).wrapping_sub(1)]);
            }
        }
        near.retain(|&street| street < count);
        near.sort_unstable();
        near.dedup();
        near
    }

    /// Each index in `stops` that `street` leads to from index `at`, and the blocks between them.
    fn steps(&self, street: u32, stops: &[u32], at: usize) -> impl Iterator<Item = (usize, u64)> {
        let open = [at.wrapping_sub(1), at + 1]
            .into_iter()
            .zip(self.ways[street as usize])
            .filter(|&(_, is_open)| is_open);
        open.filter_map(move |(next, _)| Some((next, stops.get(next)?.abs_diff(stops[at]).into())))
    }
}

/// Dijkstra's search over the crossings of the streets near the trip's ends.
pub(super) fn shortest(rows: &Side, columns: &Side, Trip { from, to }: Trip) -> Option<u64> {
    let xs = rows.streets_near([from.row, to.row]);
    let ys = columns.streets_near([from.column, to.column]);
    let start = (xs.partition_point(|&x| x < from.row), ys.partition_point(|&y| y < from.column));
    let mut settled = vec![false; xs.len() * ys.len()];
    let mut frontier = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((blocks, (x, y)))) = frontier.pop() {
        if (xs[x], ys[y]) == (to.row, to.column) {
            return Some(blocks);
        }
        if std::mem::replace(&mut settled[x * ys.len() + y], true) {
            continue;
        }
        for (y, more) in rows.steps(xs[x], &ys, y) {
            frontier.push(Reverse((blocks + more, (x, y))));
        }
        for (x, more) in columns.steps(ys[y], &xs, x) {
            frontier.push(Reverse((blocks + more, (x, y))));
        }
    }
    None
}
