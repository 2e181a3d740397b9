//! A stage of version 1, rewritten as a premise and decisions.

use super::super::checkpoint::{Content, Stage};
use super::super::{Decision, Interrupt, Premise};
use super::{Numbering, OldStage, PartNumbering, location, trees};
use crate::Result;
use crate::engine::{pack, unpack};

/// Reads a node or a solution. None if it does not fit the numbering.
type Reader = fn(&[u8], &PartNumbering) -> Option<Vec<Decision>>;

/// Rewrites the stage, if there is one. Returns false if its nodes cannot be read, and the caller
/// must then give it up.
pub(in super::super) fn migrate(
    content: &mut Content,
    numbering: impl FnOnce(&OldStage<'_>) -> Result<Numbering, Interrupt>,
) -> Result<bool> {
    content.stage.take_if(|stage| stage.search.is_none());
    let Content { stage: Some(stage), fingerprint, critical_clients, .. } = content else {
        return Ok(true);
    };
    let old = OldStage { method: &stage.method, options: &fingerprint.method, critical_clients };
    let numbering = numbering(&old).map_err(Interrupt::into_error)?;
    Ok(rewrite(stage, &fingerprint.problem, numbering).is_some())
}

fn rewrite(stage: &mut Stage, problem: &str, numbering: Numbering) -> Option<()> {
    let Numbering { digest, mut premise, mut parts } = numbering;
    if digest.is_some() && digest != unpack(&stage.premise).ok() {
        return None;
    }
    let (node, solution): (Reader, Reader) = match (problem, stage.method.as_str()) {
        ("center", _) => {
            premise = location::cover_premise(&stage.premise, parts.first_mut()?)?;
            (location::cover_node, location::cover_solution)
        }
        ("median", method) => {
            let common = location::median_premise(&stage.premise, parts.first_mut()?)?;
            premise = Premise { common, parts: vec![Vec::new()] };
            let node = if method == "benders" { lp_node } else { location::median_node };
            (node, location::median_solution)
        }
        ("diameter" | "hops", "stars") => (trees::stars_node, trees::links),
        ("diameter" | "hops", "layered") => (trees::layered_node, trees::links),
        ("diameter" | "hops", "kruskal") => (trees::kruskal_node, trees::links),
        ("diameter" | "hops", _) => (lp_node, trees::links),
        ("ordered", "window") => (trees::window_node, trees::ranked_edges),
        ("ordered", "min-cut") => (trees::counts_node, trees::ranked_edges),
        ("ordered", _) => (lp_node, trees::ranked_edges),
        (_, "lagrangian") => (trees::lagrangian_node, trees::kernel_edges),
        _ => (lp_node, trees::kernel_edges),
    };
    let search = stage.search.as_mut()?;
    for (index, part) in search.parts.iter_mut().enumerate() {
        if let Some(bytes) = &mut part.solution {
            *bytes = pack(&solution(bytes, parts.get(index)?)?).ok()?;
        }
    }
    for open in &mut search.nodes {
        open.node = pack(&node(&open.node, parts.get(open.part)?)?).ok()?;
    }
    stage.premise = pack(&premise).ok()?;
    Some(())
}

/// A node of branch-and-cut was a list of `(column, lower, upper)`.
fn lp_node(bytes: &[u8], part: &PartNumbering) -> Option<Vec<Decision>> {
    Some(part.columns.decisions(unpack(bytes).ok()?))
}
