//! Graph routines. Shared with `manhattan-solvers`; not part of the stable interface.

/// A list of items for each of a range of keys, all in one allocation.
#[derive(Clone, Debug, Default)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Groups `(key, item)` entries by key, keeping their order.
    pub fn new(keys: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0_u32; keys + 2];
        entries.clone().for_each(|(key, _)| starts[key + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Each start is stored one place late, and ends up in place by serving as the cursor.
        let mut items = vec![T::default(); total as usize];
        entries.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// The number of keys.
    pub fn keys(&self) -> usize {
        self.starts.len() - 1
    }

    /// All the items, in order of key.
    pub(crate) fn into_items(self) -> Vec<T> {
        self.items
    }

    /// The items of one key.
    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

/// Numbers the strongly connected components so that no arc leads to a higher number.
///
/// This is Tarjan's algorithm with an explicit stack. `head` gives the node that an arc leads to.
pub fn strong_components<T: Copy + Default>(
    arcs: &Lists<T>,
    head: impl Fn(T) -> usize,
) -> Vec<u32> {
    const UNSET: u32 = u32::MAX;
    let mut component = vec![UNSET; arcs.keys()];
    let mut low = vec![UNSET; arcs.keys()];
    let (mut open, mut path) = (Vec::new(), Vec::new());
    let mut found = 0;
    for root in 0..arcs.keys() {
        let mut entering = (low[root] == UNSET).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                low[node] = open.len() as u32;
                path.push((node, open.len(), 0));
                open.push(node);
            }
            let Some(&mut (node, position, ref mut cursor)) = path.last_mut() else { break };
            if let Some(&arc) = arcs.of(node).get(*cursor) {
                let next = head(arc);
                if low[next] == UNSET {
                    entering = Some(next);
                    continue;
                }
                if component[next] == UNSET {
                    low[node] = low[node].min(low[next]);
                }
                *cursor += 1;
                continue;
            }
            path.pop();
            if low[node] as usize == position {
                open.drain(position..).for_each(|member| component[member] = found);
                found += 1;
            }
        }
    }
    component
}

/// Splits nodes into the groups that `links` join, and ranges of neighbours that `runs` join.
///
/// Returns each node's group, numbered in order of first member, and the number of groups.
pub fn connected_components(
    nodes: usize,
    links: impl Iterator<Item = [usize; 2]>,
    runs: impl Iterator<Item = std::ops::Range<usize>>,
) -> (Vec<u32>, usize) {
    // A parent never has a higher index than its child.
    let mut parent: Vec<u32> = (0..nodes as u32).collect();
    let mut run_end = vec![0; nodes];
    runs.for_each(|run| run_end[run.start] = run_end[run.start].max(run.end as u32));
    let mut reach = 0;
    for node in 0..nodes {
        if (node as u32) < reach {
            parent[node] = parent[node - 1];
        }
        reach = reach.max(run_end[node]);
    }
    for link in links {
        let [a, b] = link.map(|mut node| {
            while parent[node] as usize != node {
                parent[node] = parent[parent[node] as usize];
                node = parent[node] as usize;
            }
            node
        });
        parent[a.max(b)] = a.min(b) as u32;
    }
    let mut groups = 0;
    for node in 0..nodes {
        if parent[node] as usize == node {
            parent[node] = groups;
            groups += 1;
        } else {
            parent[node] = parent[parent[node] as usize];
        }
    }
    (parent, groups as usize)
}
