//! How the hierarchy spends its levels, by dynamic programming over a model of uniform points.
//!
//! Among `m` random points in the unit square, a minimum spanning tree weighs about `0.65 √m`, and
//! a point is about `0.4 / √k` from the nearest of `k` well spread hubs.

/// The sizes of the table rise by this factor.
const SIZE_STEP: f64 = 1.2;
/// Levels beyond these many all go to the first stage.
const MAX_PLANNED_LEVELS: usize = 300;
const TREE_WEIGHT: f64 = 0.65;
const HUB_DISTANCE: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    /// One level, on which the points hang from these many hubs.
    Stars(usize),
    /// These many levels, on which the points keep the edges of their minimum spanning tree.
    Subtrees(usize),
}

pub(super) struct Stages {
    /// For each number of levels less 1, and each size: the least weight, and its first stage.
    table: Vec<Vec<(f64, Stage)>>,
}

impl Stages {
    pub(super) fn new(size: usize, levels: usize) -> Self {
        let sizes: Vec<f64> =
            (0..=place(size as f64)).map(|own| SIZE_STEP.powi(own as i32)).collect();
        let star = |size: &f64| (HUB_DISTANCE * (size - 1.0), Stage::Stars(1));
        let mut table: Vec<Vec<(f64, Stage)>> = vec![sizes.iter().map(star).collect()];
        let heights: Vec<f64> = (0..MAX_PLANNED_LEVELS).map(subtree_size).collect();
        for left in 1..levels.min(MAX_PLANNED_LEVELS) {
            let best = |&size: &f64| {
                let stars = sizes.iter().take_while(|&&hubs| 2.0 * hubs <= size).map(|&hubs| {
                    let weight = (size - hubs) * HUB_DISTANCE / hubs.sqrt();
                    (weight + table[left - 1][place(hubs)].0, Stage::Stars(hubs.round() as usize))
                });
                let subtrees = (1..=left).map(|height| {
                    let members = heights[height].min(size.max(2.0));
                    let weight = TREE_WEIGHT * size.sqrt() * (1.0 - 1.25 / members);
                    (
                        weight + table[left - height][place(size / members)].0,
                        Stage::Subtrees(height),
                    )
                });
                // Among equals the tallest subtrees win, in case the model is too hopeful.
                let all = stars.chain(subtrees);
                all.fold(star(&size), |best, own| if own.0 <= best.0 { own } else { best })
            };
            table.push(sizes.iter().map(best).collect());
        }
        Self { table }
    }

    /// The lowest stage for these many points on two levels or more. It leaves one level at least.
    pub(super) fn first(&self, size: usize, levels: usize) -> Stage {
        let spare = levels.saturating_sub(self.table.len());
        match self.table[levels - spare - 1][place(size as f64)].1 {
            Stage::Subtrees(height) => Stage::Subtrees(height + spare),
            Stage::Stars(hubs) => Stage::Stars(hubs.min(size)),
        }
    }
}

fn place(size: f64) -> usize {
    size.max(1.0).log(SIZE_STEP).round() as usize
}

/// A fit to the number of vertices in a part of a minimum spanning tree that has this radius.
fn subtree_size(height: usize) -> f64 {
    1.0 + 1.2 * height as f64 + 0.6 * (height as f64).powf(1.6)
}
