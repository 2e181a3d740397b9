//! Checks a JSON result against its network, from the problems' definitions alone.
//!
//! Nothing here comes from `problems`, `engine`, `lp` or the algorithms of `graph`, so a fault in
//! a solver cannot hide itself. A solution and its value can be checked, and so can infeasibility.
//! That no better solution exists cannot, short of solving again.

mod claim;
mod infeasible;
mod location;
mod tree;

pub(crate) use self::claim::Claim;
use self::claim::Kind;
use crate::Network;
use crate::io::answer::Number;

/// Why a result is wrong.
type Checked<T = ()> = Result<T, String>;

/// Returns a fault, with a formatted cause, unless a condition holds.
macro_rules! require {
    ($condition:expr, $($cause:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($cause)+));
        }
    };
}
use require;

/// A number that was recomputed, and by how much rounding could have moved it.
#[derive(Clone, Copy)]
struct Worth {
    value: f64,
    slack: f64,
}

/// What was confirmed.
pub(crate) enum Finding {
    Solution {
        objective: f64,
    },
    Infeasible {
        cause: String,
    },
    /// The result claims neither.
    Nothing,
}

pub(crate) fn check(network: &Network, claim: &Claim) -> Checked<Finding> {
    let status = claim.status.as_str();
    if matches!(status, "infeasible" | "unknown") {
        require!(claim.objective.is_none(), "the status is {status}, but there is an objective");
        return match status {
            "infeasible" => Ok(Finding::Infeasible { cause: infeasible::cause(network, claim)? }),
            _ => Ok(Finding::Nothing),
        };
    }
    require!(matches!(status, "optimal" | "feasible"), "there is no status {status:?}");
    let worth = match claim.problem {
        Kind::Center | Kind::Median => location::worth(network, claim)?,
        _ => tree::worth(network, claim)?,
    };
    let objective = claim.objective.ok_or("there is no objective")?;
    worth.confirm("objective", objective)?;
    if let Some(bound) = claim.bound {
        require!(bound <= objective + worth.slack, "the bound {bound} is above the objective");
    }
    require!(
        status != "optimal" || claim.bound.is_some_and(|bound| worth.matches(bound)),
        "the status is optimal, but the bound is not the objective"
    );
    Ok(Finding::Solution { objective: worth.value })
}

impl Worth {
    /// The slack covers any order of adding, and a value printed to 13 digits.
    fn sum(terms: impl IntoIterator<Item = f64>) -> Self {
        let (mut value, mut size, mut count) = (0.0_f64, 0.0, 0.0);
        for term in terms {
            (value, size, count) = (value + term, size + term.abs(), count + 1.0);
        }
        Self { value, slack: 1e-12 * value.abs() + f64::EPSILON * count * size }
    }

    fn matches(self, claimed: f64) -> bool {
        self.value.is_finite() && (claimed - self.value).abs() <= self.slack
    }

    fn confirm(self, what: &str, claimed: f64) -> Checked {
        require!(
            self.matches(claimed),
            "the {what} is {}, not {}",
            serde_json::json!(Number(self.value)),
            serde_json::json!(Number(claimed))
        );
        Ok(())
    }
}

/// The neighbours of each vertex, each with the edge's weight.
fn neighbours(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, f64)>,
) -> Vec<Vec<(usize, f64)>> {
    let mut lists = vec![Vec::new(); vertex_count];
    for (u, v, weight) in edges {
        lists[u].push((v, weight));
        lists[v].push((u, weight));
    }
    lists
}

/// Each vertex that can be reached from some of the `sources`, with its fewest edges from them,
/// the nearest first.
fn spread(lists: &[Vec<(usize, f64)>], sources: &[usize]) -> Vec<(usize, usize)> {
    let mut seen: std::collections::HashSet<usize> = sources.iter().copied().collect();
    let mut reached: Vec<_> = sources.iter().map(|&source| (source, 0)).collect();
    let mut done = 0;
    while let Some(&(vertex, hops)) = reached.get(done).filter(|_| reached.len() < lists.len()) {
        let new = lists[vertex].iter().filter(|&&(next, _)| seen.insert(next));
        reached.extend(new.map(|&(next, _)| (next, hops + 1)));
        done += 1;
    }
    reached
}

/// The vertex that is the most edges from the `sources`, and that number.
fn farthest(lists: &[Vec<(usize, f64)>], sources: &[usize]) -> (usize, usize) {
    spread(lists, sources).pop().unwrap_or_default()
}
