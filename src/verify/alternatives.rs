//! That the next best trees are valid, distinct and in order.

use std::collections::HashSet;

use super::checks::{Checked, Passed, require};
use super::claim::Claim;
use super::{spanning, tree};
use crate::Network;

pub(super) fn check(network: &Network, claim: &Claim, passed: &mut Passed) -> Checked {
    passed.field("alternatives", &claim.alternatives, |stated| {
        let (count, wanted) = (stated.len() + 1, claim.parameters.best.unwrap_or(1));
        require!(count <= wanted, "there are {count} trees, but {wanted} were asked for");
        let mut seen = HashSet::from([edge_set(network, claim)?]);
        let mut last = claim.objective.unwrap_or(f64::NEG_INFINITY);
        for (rank, fields) in (2..).zip(stated) {
            let mut check = || {
                let own = claim.alternative(fields)?;
                let value = tree::value(network, &own, &mut Passed::default())?;
                let objective = own.objective.ok_or("there is no objective")?;
                value.confirm("objective", objective)?;
                require!(objective >= last - value.slack, "it is better than the one before it");
                require!(seen.insert(edge_set(network, &own)?), "it is listed twice");
                last = objective;
                Ok(())
            };
            check().map_err(|fault| format!("tree {rank} of the list is wrong: {fault}"))?;
        }
        Ok(())
    })
}

fn edge_set(network: &Network, claim: &Claim) -> Checked<Vec<usize>> {
    let mut indices = spanning::of_claim(network, claim)?.indices;
    indices.sort_unstable();
    Ok(indices)
}
