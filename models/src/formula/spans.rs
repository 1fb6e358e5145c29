//! Finding the spans that contain no other, in linear time.

use crate::model::Span;

/// For each direction and each first variable, the shortest span seen that starts there.
pub(crate) struct ShortestSpans {
    last: Vec<[u32; 2]>,
}

impl ShortestSpans {
    pub(crate) fn new(variables: usize) -> Self {
        Self { last: vec![[u32::MAX; 2]; variables] }
    }

    #[inline]
    pub(crate) fn insert(&mut self, span: Span) {
        let last = &mut self.last[span.first as usize][usize::from(span.forward)];
        *last = span.last.min(*last);
    }

    /// The spans that contain no other of their direction, from the highest start to the lowest.
    pub(crate) fn into_minimal(self) -> Vec<Span> {
        let mut minimal = Vec::new();
        let mut nearest_end = [u32::MAX; 2];
        for (first, lasts) in self.last.iter().enumerate().rev() {
            for (side, &last) in lasts.iter().enumerate() {
                if last < nearest_end[side] {
                    nearest_end[side] = last;
                    minimal.push(Span { first: first as u32, last, forward: side == 1 });
                }
            }
        }
        minimal
    }
}
