//! What the engine must know of a problem.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// A minimisation problem.
pub trait Problem: Sync {
    /// A set of solutions. It is small and self-contained: any worker can take it up, in this
    /// process or, through its serialised form, in another. That form does not describe itself,
    /// so `serde`'s `flatten`, `untagged` and `skip_serializing_if` do not work in it.
    type Node: Send + Serialize + DeserializeOwned;

    /// What the search is for.
    type Solution: Clone + Send + Sync + Serialize + DeserializeOwned;

    /// The node that holds an optimal solution, if there is one.
    fn root(&self) -> Self::Node;

    /// The value of a solution, or why it is none. Nothing becomes the incumbent without passing
    /// here, so this should rest on the input alone.
    fn evaluate(&self, solution: &Self::Solution) -> Result<f64, String>;

    /// A bound that is known without any work.
    fn trivial_bound(&self) -> f64 {
        f64::NEG_INFINITY
    }

    /// A number of which every solution's value is a whole multiple. Bounds are then rounded up,
    /// so their floating-point error must be taken off, or stay below a millionth of it.
    /// See [`granularity_of`](super::granularity_of).
    fn granularity(&self) -> Option<f64> {
        None
    }

    /// For [plug-ins](crate::plugins): the value of each variable in a solution.
    fn variables(&self, solution: &Self::Solution) -> Option<Vec<f64>> {
        let _ = solution;
        None
    }

    /// For a plug-in's heuristic: the solution with these variables, if there is one. It is then
    /// checked like any other.
    fn solution_from(&self, values: &[f64]) -> Option<Self::Solution> {
        let _ = values;
        None
    }

    /// For plug-ins: whether a variable may have a fractional value in a solution.
    fn is_continuous(&self, variable: usize) -> bool {
        let _ = variable;
        false
    }
}
