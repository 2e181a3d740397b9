//! What side constraints add to a result.

use serde_json::{Map, Value, json};

use super::spec::Constraints;
use crate::Network;
use crate::graph::exact_sum;
use crate::solve::description::Description;
use crate::text::Number;

impl Constraints {
    /// Adds what the tree has spent of each budget.
    pub(crate) fn describe(&self, network: &Network, tree: &mut Description) {
        let mut totals = Map::new();
        for (name, &most) in &self.budget {
            let total = Number(match network.edge_values(name) {
                Some(values) => exact_sum(tree.edge_indices.iter().map(|&edge| values[edge])),
                None => exact_sum(tree.edges.iter().map(|edge| edge.weight)),
            });
            tree.line("budget", format!("{name}: {total} of {}", Number(most)));
            totals.insert(name.clone(), json!(total));
        }
        if !totals.is_empty() {
            tree.field("budget_totals", Value::Object(totals));
        }
    }
}
