//! Constraint propagation at a node, between its edges, its degrees and its counts.
//!
//! The chosen edges close no cycle and keep the degree rules. An interval of classes holds no more
//! of a tree's edges than its rank, with the chosen edges contracted and the excluded ones deleted.
//! And a class whose count is settled decides its edges.

use petgraph::unionfind::UnionFind;

use super::node::{Lagrangian, Node};

/// The row `degree(v) ≤ threshold + slack · y_v` of a vertex at a node, where `y_v` says whether it
/// branches. Its slack is 0 unless that is open.
#[derive(Clone, Copy)]
pub(super) struct DegreeRow {
    pub(super) vertex: usize,
    pub(super) threshold: usize,
    pub(super) slack: usize,
}

/// The rows that a tree of the node could break, and how many more vertices may branch.
#[derive(Default)]
pub(super) struct DegreeRows {
    pub(super) rows: Vec<DegreeRow>,
    pub(super) allowance: usize,
}

impl Lagrangian<'_> {
    /// Narrows the node, and returns its degree rows. None if it has no tree. The chosen edges of
    /// a node that is left form a forest, which its open edges make a spanning tree.
    pub(super) fn propagate(&self, node: &mut Node) -> Option<DegreeRows> {
        loop {
            let open = node.open_edges().count();
            let contracted = self.contract(node)?;
            let rows = self.propagate_degrees(node)?;
            self.propagate_ranks(node, &contracted)?;
            self.propagate_classes(node)?;
            if node.open_edges().count() == open {
                return Some(rows);
            }
        }
    }

    /// Contracts the chosen edges, and excludes the loops.
    fn contract(&self, node: &mut Node) -> Option<UnionFind<u32>> {
        let mut sets = UnionFind::new(self.instance.vertex_count);
        for edge in node.chosen_edges() {
            let (u, v) = self.instance.ends(edge);
            sets.union(u as u32, v as u32).then_some(())?;
        }
        for (edge, choice) in node.edges.iter_mut().enumerate() {
            let (u, v) = self.instance.ends(edge);
            if choice.is_none() && sets.find_mut(u as u32) == sets.find_mut(v as u32) {
                *choice = Some(false);
            }
        }
        Some(sets)
    }

    fn propagate_degrees(&self, node: &mut Node) -> Option<DegreeRows> {
        let restrictions = self.data.restrictions;
        let mut rules = restrictions.degree_rules.clone();
        let (mut chosen, mut possible) = (vec![0; rules.len()], vec![0; rules.len()]);
        for (&(u, v), &choice) in restrictions.ends.iter().zip(&node.edges) {
            for end in [u, v] {
                chosen[end] += usize::from(choice == Some(true));
                possible[end] += usize::from(choice != Some(false));
            }
        }
        let mut allowance = restrictions.max_branch_vertices;
        for &(vertex, branches) in &node.vertices {
            let threshold = std::mem::replace(&mut rules[vertex].branches_above, usize::MAX);
            if branches {
                allowance = allowance.checked_sub(1)?;
            } else {
                rules[vertex].limit = rules[vertex].limit.min(threshold);
            }
        }
        for (rule, &chosen) in rules.iter_mut().zip(&chosen) {
            if chosen > rule.branches_above {
                allowance = allowance.checked_sub(1)?;
                rule.branches_above = usize::MAX;
            }
        }
        let mut rows = Vec::new();
        for (vertex, rule) in rules.iter_mut().enumerate() {
            if allowance == 0 {
                rule.limit = rule.limit.min(rule.branches_above);
            }
            (chosen[vertex] <= rule.limit).then_some(())?;
            let open = rule.within(possible[vertex]);
            let threshold = open.limit.min(open.branches_above);
            if threshold < usize::MAX {
                let slack = possible[vertex].min(open.limit) - threshold;
                rows.push(DegreeRow { vertex, threshold, slack });
            }
        }
        for (&(u, v), choice) in restrictions.ends.iter().zip(&mut node.edges) {
            if choice.is_none() && [u, v].iter().any(|&end| chosen[end] == rules[end].limit) {
                *choice = Some(false);
            }
        }
        Some(DegreeRows { rows, allowance })
    }

    /// Applies `n_b - n_a ≤ rank(a..b)` from each limit that no other implies in this way. As the
    /// rank is subadditive, an implied limit would add nothing.
    fn propagate_ranks(&self, node: &mut Node, contracted: &UnionFind<u32>) -> Option<()> {
        let (classes, edges) = (&self.data.classes, &node.edges);
        let (size, last) = (self.instance.tree_size() as i32, classes.len());
        node.counts.propagate(std::iter::empty()).then_some(())?;
        let rank_gain = |class: usize, sets: &mut UnionFind<u32>| {
            let raises = |&edge: &usize| {
                let (u, v) = self.instance.ends(edge);
                edges[edge].unwrap_or_else(|| sets.union(u as u32, v as u32))
            };
            classes.edges(class).filter(raises).count() as i32
        };
        let (lower, upper) = (&mut node.counts.lower, &mut node.counts.upper);
        let mut is_implied = vec![false; last + 1];
        for from in 0..last {
            if is_implied[from] || upper[from] == upper[from + 1] {
                continue;
            }
            let (mut sets, mut most) = (contracted.clone(), upper[from]);
            for to in from + 1..=last {
                most += rank_gain(to - 1, &mut sets);
                if most >= size {
                    break;
                }
                is_implied[to] |= most <= upper[to];
                upper[to] = upper[to].min(most);
            }
        }
        is_implied.fill(false);
        for to in (1..=last).rev() {
            if is_implied[to] || lower[to] == lower[to - 1] {
                continue;
            }
            let (mut sets, mut least) = (contracted.clone(), lower[to]);
            for from in (0..to).rev() {
                least -= rank_gain(from, &mut sets);
                if least <= 0 {
                    break;
                }
                is_implied[from] |= least >= lower[from];
                lower[from] = lower[from].max(least);
            }
        }
        lower.iter().zip(upper.iter()).all(|(lower, upper)| lower <= upper).then_some(())
    }

    /// Each class holds its chosen edges, and no others if the counts leave no room for them.
    fn propagate_classes(&self, node: &mut Node) -> Option<()> {
        let (classes, counts) = (&self.data.classes, &mut node.counts);
        let chosen = |class| classes.edges(class).filter(|&e| node.edges[e] == Some(true)).count();
        let chosen: Vec<i32> = (0..classes.len()).map(|class| chosen(class) as i32).collect();
        for (class, &own) in chosen.iter().enumerate() {
            counts.lower[class + 1] = counts.lower[class + 1].max(counts.lower[class] + own);
        }
        for (class, &own) in chosen.iter().enumerate().rev() {
            counts.upper[class] = counts.upper[class].min(counts.upper[class + 1] - own);
        }
        for (class, &own) in chosen.iter().enumerate() {
            (counts.lower[class] <= counts.upper[class]).then_some(())?;
            let edges = &mut node.edges[classes.edges(class)];
            let possible = edges.iter().filter(|&&choice| choice != Some(false)).count() as i32;
            let choice = if counts.upper[class + 1] - counts.lower[class] <= own {
                false
            } else if counts.lower[class + 1] - counts.upper[class] >= possible {
                true
            } else {
                continue;
            };
            edges.iter_mut().for_each(|own| _ = own.get_or_insert(choice));
        }
        Some(())
    }
}
