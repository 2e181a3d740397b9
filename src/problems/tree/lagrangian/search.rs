//! Branch-and-bound on the Lagrangian bound.
//!
//! A node starts from its parent's multipliers, takes a few steps, fixes what it can, and branches
//! on a vertex or an edge that about half of its recent trees had.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::contraction::Contraction;
use super::super::domain::{Domain, State};
use super::super::host::Host;
use super::super::instance::Subproblem;
use super::super::local::{Guide, Improver};
use super::ascent::{Ascent, Effort};
use super::multipliers::Multipliers;
use super::relaxation::Relaxation;
use crate::Result;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Toolkit};
use crate::solve::{Decision, NodeTranslation};

/// Few steps suffice from the parent's multipliers.
const EFFORT: Effort = Effort { iterations: 20, patience: 3, precision: 0.1 };
/// A node's first target lies these many units above its bound. Where the gap is wide, as before
/// there is an incumbent, a unit is this part of it.
const FIRST_REACH: f64 = 4.0;
const UNIT_PER_GAP: f64 = 0.02;
/// A vertex is branched on before any edge if its share is this far from 0 and from 1.
const LEAST_DOUBT: f64 = 0.1;

/// The default is the root.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(in super::super) struct Node {
    domain: Option<Domain>,
    #[serde(skip)]
    multipliers: Option<Arc<Multipliers>>,
}

/// What the root has found out.
pub(in super::super) struct Start<'a> {
    pub(in super::super) multipliers: &'a Multipliers,
    pub(in super::super) guide: &'a Guide,
}

pub(in super::super) type Lagrangian<'a> = Subproblem<'a, Node, Start<'a>>;

#[derive(Clone, Copy)]
enum Choice {
    Edge(usize),
    Vertex(usize),
}

#[derive(Default)]
pub(in super::super) struct SubgradientBounder {
    /// What to branch on at the last node, and whether `In` is the likelier.
    choice: Option<(Choice, bool)>,
}

impl<'a> Bounder<Lagrangian<'a>> for SubgradientBounder {
    fn bound(
        &mut self,
        node: &mut Node,
        context: &mut Context<'_, Lagrangian<'a>>,
    ) -> Result<Bound> {
        let search = context.problem();
        let (kernel, unit) = (search.kernel, search.shared.guide.unit);
        let domain = node.domain.get_or_insert_with(|| kernel.domain.clone());
        let mut multipliers =
            node.multipliers.as_deref().unwrap_or(search.shared.multipliers).clone();
        let mut bound = f64::NEG_INFINITY;
        loop {
            let Some(contraction) = Contraction::new(kernel, domain) else {
                return Ok(Bound::Closed);
            };
            let mut relaxation = Relaxation::new(kernel, contraction, &multipliers);
            context.spend((4 * relaxation.work() + 10 * kernel.edges.len()) as u64);
            if relaxation.contraction.size == 1 {
                Host::offer(context, relaxation.tree_indices());
                return Ok(Bound::Closed);
            }
            let ceiling = relaxation.ceiling(unit);
            let gap = context.incumbent_value().min(ceiling) - relaxation.bound;
            let scale = unit.max(UNIT_PER_GAP * gap).min(f64::MAX);
            let mut ascent = Ascent::new(FIRST_REACH * scale, scale);
            ascent.run(&mut relaxation, EFFORT, ceiling, context);
            if relaxation.bound >= ceiling {
                return Ok(Bound::Closed);
            }
            bound = bound.max(relaxation.bound);
            context.raise_bound(bound);
            if context.should_stop() {
                return Ok(Bound::AtLeast(bound));
            }
            relaxation.store(&mut multipliers);
            let fixed = relaxation.fix(domain, context.cutoff().min(ceiling));
            self.choice = choose(&relaxation, &ascent, domain);
            // With half of the edges gone, the node is worth bounding again.
            if self.choice.is_some() && 2 * fixed < relaxation.links.len() {
                context.guide(&shares(&relaxation, &ascent))?;
                node.multipliers = Some(Arc::new(multipliers));
                return Ok(Bound::AtLeast(bound));
            }
        }
    }

    fn name(&self) -> &'static str {
        "subgradient"
    }
}

/// For each edge of the kernel, how much of the recent trees had it.
fn shares(relaxation: &Relaxation<'_>, ascent: &Ascent) -> Vec<f64> {
    let mut values = vec![0.0; relaxation.kernel.edges.len()];
    for (link, &share) in relaxation.links.iter().zip(&ascent.link_shares) {
        values[link.place as usize] = share;
    }
    relaxation.contraction.fixed.iter().for_each(|&place| values[place] = 1.0);
    values
}

/// None if no edge is free. Among edges that are in no doubt, one of the tree comes first.
fn choose(relaxation: &Relaxation<'_>, ascent: &Ascent, domain: &Domain) -> Option<(Choice, bool)> {
    let doubt = |share: f64| share.min(1.0 - share);
    let stars = relaxation.stars.all.iter().zip(&ascent.star_shares);
    let open = stars.filter(|(star, _)| domain.vertices[star.vertex] == State::Free);
    let star = open.max_by(|a, b| doubt(*a.1).total_cmp(&doubt(*b.1)));
    if let Some((star, &share)) = star.filter(|own| doubt(*own.1) > LEAST_DOUBT) {
        return Some((Choice::Vertex(star.vertex), share > 0.5));
    }
    let links = relaxation.links.iter().zip(&ascent.link_shares);
    let open = links.filter(|(link, _)| domain.edges[link.place as usize] == State::Free);
    let score = |share: f64| doubt(share) + 1e-3 * share;
    let (link, &share) = open.max_by(|a, b| score(*a.1).total_cmp(&score(*b.1)))?;
    Some((Choice::Edge(link.place as usize), share > 0.4))
}

struct MostFractional;

impl<'a> BranchingRule<Lagrangian<'a>, SubgradientBounder> for MostFractional {
    fn branch(
        &mut self,
        node: &Node,
        bounder: &mut SubgradientBounder,
        children: &mut Children<Node>,
        _: &mut Context<'_, Lagrangian<'a>>,
    ) -> Result<()> {
        let (Some((choice, is_likely)), Some(domain)) = (bounder.choice, &node.domain) else {
            return Ok(());
        };
        for state in [State::of(is_likely), State::of(!is_likely)] {
            let mut domain = domain.clone();
            match choice {
                Choice::Edge(place) => domain.edges[place] = state,
                Choice::Vertex(vertex) => domain.vertices[vertex] = state,
            }
            children.push(Node { domain: Some(domain), multipliers: node.multipliers.clone() });
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "most-fractional"
    }
}

impl NodeTranslation for Lagrangian<'_> {
    fn premise(&self) -> Vec<Decision> {
        self.kernel.premise()
    }

    fn describe_node(&self, node: &Node) -> Vec<Decision> {
        let decisions = |domain| self.kernel.describe(domain, &self.kernel.domain);
        node.domain.as_ref().map(decisions).unwrap_or_default()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Node> {
        Some(Node { domain: Some(self.kernel.read(decisions)?), multipliers: None })
    }
}

pub(in super::super) fn toolkit<'p, 'a>(
    search: &'p Lagrangian<'a>,
) -> Toolkit<'p, Lagrangian<'a>, SubgradientBounder> {
    let improver = Improver::new(search.kernel, search.shared.guide);
    Toolkit::new(SubgradientBounder::default(), MostFractional).heuristic(improver.heuristic(None))
}
