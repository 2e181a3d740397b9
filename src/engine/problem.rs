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
}
