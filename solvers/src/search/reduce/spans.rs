//! Brings the spans up to date with the variables that were fixed.

use manhattan_models::model::{Lit, Span};

use super::{Infeasible, Reducer, State};
use crate::search::network::{Edge, HARD};

impl Reducer {
    /// Drops the satisfied and redundant spans, trims the rest to open variables, and turns those
    /// of one or two variables into a forced literal or an edge.
    pub(super) fn update_spans(&mut self) -> Result<(), Infeasible> {
        if self.spans.is_empty() {
            return Ok(());
        }
        // For each variable: how many before it are fixed to false, fixed to true, and open.
        let mut before = Vec::with_capacity(self.variables.len() + 1);
        let (mut counts, mut open) = ([0_u32; 3], Vec::new());
        for (variable, index) in self.variables.iter().zip(0_u32..) {
            before.push(counts);
            match variable.state {
                State::Fixed(value) => counts[usize::from(value)] += 1,
                State::Open => {
                    counts[2] += 1;
                    open.push(index);
                }
                State::Eliminated => {}
            }
        }
        before.push(counts);

        let mut shortest_end = vec![[u32::MAX; 2]; open.len()];
        for span in self.spans.drain(..) {
            let (start, end, side) =
                (before[span.range().start], before[span.range().end], usize::from(span.forward));
            if start[side] == end[side] {
                if start[2] == end[2] {
                    return Err(Infeasible);
                }
                let shortest = &mut shortest_end[start[2] as usize][side];
                *shortest = end[2].min(*shortest);
            }
        }

        let mut spanned = vec![[false; 2]; open.len()];
        for forward in [false, true] {
            let side = usize::from(forward);
            let (mut nearest_end, mut marked_from) = (u32::MAX, open.len());
            for start in (0..open.len()).rev() {
                if shortest_end[start][side] >= nearest_end {
                    continue;
                }
                nearest_end = shortest_end[start][side];
                let end = nearest_end as usize;
                let [first, last] = [open[start], open[end - 1]];
                let lits = [first, last].map(|variable| Lit::new(variable as usize, forward));
                if end - start <= 2 {
                    self.add_edge(Edge { lits, weight: HARD })?;
                } else {
                    self.spans.push(Span { first, last, forward });
                    spanned[start..end.min(marked_from)]
                        .iter_mut()
                        .for_each(|spanned| spanned[side] = true);
                    marked_from = start;
                }
            }
        }
        for (variable, spanned) in open.into_iter().zip(spanned) {
            if std::mem::replace(&mut self.variables[variable as usize].spanned, spanned) != spanned
            {
                self.wake(variable as usize);
            }
        }
        Ok(())
    }
}
