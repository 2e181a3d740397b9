//! What leads from a tree's edges back to the input: their places in it, and their attributes.

use crate::io::read::Input;
use crate::io::read::edge_attributes::Value;
use crate::solve::description::Description;

/// Each list is in step with the tree's edges.
#[derive(Default)]
pub(crate) struct Origins<'a> {
    /// Empty if the input lists no edges, or the solution is no tree problem's.
    pub(crate) places: Vec<usize>,
    pub(crate) attributes: Vec<(&'a str, Vec<Option<Value<'a>>>)>,
}

impl<'a> Origins<'a> {
    pub(crate) fn of(input: &'a Input, tree: &Description) -> Self {
        let (network, indices) = (&input.network, &tree.edge_indices);
        let places: Vec<_> = indices.iter().filter_map(|&edge| network.edge_place(edge)).collect();
        let mut attributes = Vec::new();
        if !indices.is_empty() {
            let read = input.edge_attributes.iter();
            attributes.extend(read.map(|own| (&*own.name, own.values_at(&places))));
        }
        // A network that was built has no attributes but its edge values.
        if attributes.is_empty() && !indices.is_empty() {
            for (name, values) in network.edge_values.iter().filter(|own| own.0 != "weight") {
                let column = indices.iter().map(|&edge| Some(Value::Number(values[edge])));
                attributes.push((name, column.collect()));
            }
        }
        Self { places, attributes }
    }
}
