//! The checks that every result gets, and the account of what is left.

use super::alternatives;
use super::checks::{Checked, Passed, Recomputed, require};
use super::claim::Claim;
use super::problems::Definition;
use super::verdict::{Verdict, in_words};
use crate::io::Input;
use crate::text::{Number, readable};
use crate::{Network, Stop};

/// Fields that state the problem, or that are part of the claim of a proof.
const ACCOUNTED_FOR: [&str; 5] = ["schema", "problem", "parameters", "status", "bound"];

/// What was confirmed.
enum Finding {
    Solution {
        objective: f64,
    },
    Infeasible {
        cause: String,
    },
    /// The result claims neither.
    Nothing,
}

pub(crate) fn check(input: &Input, claim: &Claim, problem: &Definition) -> Verdict {
    let mut passed = Passed::default();
    let finding = find(&input.network, claim, problem, &mut passed);
    let not_checked = if finding.is_ok() { not_checked(claim, &passed) } else { Vec::new() };
    let (verdict, objective, reason) = match finding {
        Ok(Finding::Solution { objective }) => {
            let objective = Number(objective);
            let reason = format!("the solution is feasible, and its objective is {objective}");
            ("valid", Some(objective), reason)
        }
        Ok(Finding::Infeasible { cause }) if !passed.0.contains(&"status") => {
            ("empty", None, cause)
        }
        Ok(Finding::Infeasible { cause }) => ("valid", None, format!("infeasible, as {cause}")),
        Ok(Finding::Nothing) => ("empty", None, "the result has no solution to check".into()),
        Err(fault) => ("wrong", None, fault),
    };
    let problem = in_words(&claim.outline.problem, &claim.outline.parameters);
    let (checked, input) = (passed.0, input.summary());
    Verdict { verdict, objective, reason, problem, checked, not_checked, input }
}

fn find(
    network: &Network,
    claim: &Claim,
    problem: &Definition,
    passed: &mut Passed,
) -> Checked<Finding> {
    let status = claim.status.as_str();
    require!(
        !network.is_one_way() || problem.places_facilities,
        "a table of costs or a directed network has no spanning tree"
    );
    let finding = match status {
        "optimal" | "feasible" => {
            Finding::Solution { objective: solution(network, claim, problem, passed)? }
        }
        "infeasible" | "unknown" => {
            require!(
                claim.objective.is_none(),
                "the status is {status}, but there is an objective"
            );
            let has_solution = claim.tree.is_some() || claim.facilities.is_some();
            require!(!has_solution, "the status is {status}, but there is a solution");
            match status {
                "infeasible" if !claim.parameters.lazy.is_empty() => {
                    Finding::Infeasible { cause: "the result does not hold its lazy rows".into() }
                }
                "infeasible" => {
                    Finding::Infeasible { cause: (problem.infeasibility)(network, claim, passed)? }
                }
                _ => Finding::Nothing,
            }
        }
        _ => return Err(format!("there is no status {status:?}")),
    };
    passed.field("gap", &claim.gap, |&gap| confirm_gap(claim, gap))?;
    passed.field("stopped_by", &claim.stopped_by, |reason| {
        reason.parse::<Stop>().map_err(|cause| cause.to_string())?;
        let is_proven = matches!(status, "optimal" | "infeasible");
        require!(!is_proven, "the status is {status}, but the run was stopped by {reason}");
        Ok(())
    })?;
    Ok(finding)
}

/// The solution's value.
fn solution(
    network: &Network,
    claim: &Claim,
    problem: &Definition,
    passed: &mut Passed,
) -> Checked<f64> {
    let value = (problem.value)(network, claim, passed)?;
    let objective = claim.objective.ok_or("there is no objective")?;
    passed.number("objective", claim.objective, || value)?;
    alternatives::check(network, claim, passed)?;
    if let Some(bound) = claim.bound {
        require!(bound <= objective + value.slack, "the bound {bound} is above the objective");
    }
    require!(
        claim.status != "optimal" || claim.bound.is_some_and(|bound| value.matches(bound)),
        "the status is optimal, but the bound is not the objective"
    );
    Ok(value.value)
}

/// The gap is `(objective - bound) / max(|objective|, |bound|)`.
fn confirm_gap(claim: &Claim, stated: f64) -> Checked {
    let values = claim.objective.zip(claim.bound);
    let (objective, bound) = values.ok_or("there is a gap, but no objective or no bound")?;
    let gap =
        (objective - bound).max(0.0) / objective.abs().max(bound.abs()).max(f64::MIN_POSITIVE);
    Recomputed { value: gap, slack: 1e-9 }.confirm("gap", stated)
}

fn not_checked(claim: &Claim, passed: &Passed) -> Vec<String> {
    let mut left = Vec::new();
    match (claim.status.as_str(), claim.bound.map(Number)) {
        ("optimal", _) => left.push("that it is optimal, which is the solver's word".into()),
        ("infeasible", _) if !passed.0.contains(&"status") => {
            left.push("that it is infeasible, which is the solver's word".into());
        }
        (_, Some(bound)) => left.push(format!("that no solution is below the bound {bound}")),
        _ => {}
    }
    if !claim.parameters.lazy.is_empty() {
        left.push("the lazy rows, which only the caller's program has".into());
    }
    if passed.0.contains(&"alternatives") {
        left.push("that no other tree is better than one of the alternatives".into());
    }
    if passed.0.contains(&"tree_radius") {
        left.push("that tree_radius is the tree's own optimum".into());
    }
    left.push("that this problem is the one that you meant".into());
    let is_left = |field: &&str| !ACCOUNTED_FOR.contains(field) && !passed.0.contains(field);
    let fields: Vec<_> = claim.outline.stated_fields().filter(is_left).collect();
    if !fields.is_empty() {
        left.push(readable(&fields.join(", ")));
    }
    left
}
