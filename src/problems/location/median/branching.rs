//! Splitting a node of the Lagrangian search.
//!
//! Where a few hubs serve most clients, it is best to open or close one site. In the plane, closing
//! one gains little, as its neighbour takes its place. There it is better to take a ball around a
//! client: either a facility in the ball serves it, or every site there stays closed. The search
//! tries both, and keeps mostly to the kind that has raised the bound more.

use super::lagrangian::Lagrangian;
use super::relaxed::{Decisions, Relaxed};
use super::table::Table;
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

/// The kind of split that is behind is still used once in these many times.
const RETRY_INTERVAL: f64 = 16.0;
/// A ball that holds more of a facility than this is not worth splitting on.
const NEARLY_WHOLE: f64 = 0.9;

#[derive(Clone, Copy)]
pub(super) enum Split {
    Site,
    Ball,
}

/// For each kind of split: how often it was made, its children bounded, and the sum of their marks.
#[derive(Default)]
pub(super) struct Record([[f64; 3]; 2]);

impl Record {
    /// Notes that a child has closed this part of its parent's gap.
    pub(super) fn learn(&mut self, split: Split, part: f64) {
        let [_, children, marks] = &mut self.0[split as usize];
        *children += 1.0;
        // The root favours two fair children over a closed one and an unchanged one.
        *marks += if part > 0.0 { part.min(1.0).sqrt() } else { 0.0 };
    }

    fn pick(&mut self) -> Split {
        let mean = |[_, children, marks]: [f64; 3]| (marks + 1.0) / (children + 1.0);
        let (mut ahead, mut behind) = (Split::Site, Split::Ball);
        if mean(self.0[behind as usize]) > mean(self.0[ahead as usize]) {
            (ahead, behind) = (behind, ahead);
        }
        let made = |split: Split| self.0[split as usize][0];
        let split =
            if RETRY_INTERVAL * (made(behind) + 1.0) <= made(ahead) { behind } else { ahead };
        self.0[split as usize][0] += 1.0;
        split
    }
}

pub(super) struct SiteOrBall;

impl BranchingRule<Relaxed<'_>, Lagrangian<'_>> for SiteOrBall {
    fn branch(
        &mut self,
        node: &Decisions,
        Lagrangian { table, ascent, record, .. }: &mut Lagrangian<'_>,
        children: &mut Children<Decisions>,
        _: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<()> {
        let (split, shares) = (record.pick(), &ascent.iterate.shares);
        let start = Some(std::sync::Arc::new(ascent.iterate.clone()));
        let mut with = Decisions { start, origin: Some((split, ascent.bound)), ..node.clone() };
        let mut without = with.clone();
        let doubt = |&site: &u32| (shares[site as usize] - 0.5).abs();
        let share = if let Split::Ball = split
            && let Some((client, count, share)) = undecided_ball(table, shares)
        {
            let list = &table.lists[client];
            with.limits.push((client as u32, list.costs[count]));
            without.sites.extend(list.sites[..count].iter().map(|&site| (site, false)));
            share
        } else if let Some(&site) = table.free.iter().min_by(|a, b| doubt(a).total_cmp(&doubt(b))) {
            with.sites.push((site, true));
            without.sites.push((site, false));
            shares[site as usize]
        } else {
            return Ok(());
        };
        let (first, second) = if share >= 0.5 { (with, without) } else { (without, with) };
        children.push(first);
        children.push(second);
        Ok(())
    }

    fn name(&self) -> &'static str {
        "site-or-ball"
    }
}

/// A wide ball that holds about half a facility: its client, its number of sites, and that share.
fn undecided_ball(table: &Table, shares: &[f64]) -> Option<(usize, usize, f64)> {
    let (mut best, mut best_score) = (None, 0.0);
    for (client, list) in table.lists.iter().enumerate() {
        let mut share = 0.0;
        for (count, (site, cost)) in list.entries().enumerate() {
            let score = share * (1.0 - share) * cost;
            if score > best_score && cost > list.costs[count - 1] {
                (best, best_score) = (Some((client, count, share)), score);
            }
            share += shares[site];
            if share > NEARLY_WHOLE {
                break;
            }
        }
    }
    best
}
