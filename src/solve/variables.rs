//! The solutions of the built-in problems as values of the variables that plug-ins work in.

use super::{Facility, Start};
use crate::{Edge, Error, Network, Result};

impl Start {
    /// Its value of each [variable](crate::plugins): 1 for each edge of a tree, or for each vertex
    /// with a facility, and 0 for the others. A facility inside an edge has no variable.
    pub fn variables(&self, network: &Network) -> Result<Vec<f64>> {
        let refuse = |fault| Error::Invalid(format!("the solution has no variables: {fault}"));
        let (count, ones) = if self.is_tree() {
            (network.edge_count(), self.edge_indices_in(network).map_err(refuse)?)
        } else {
            let vertex = |facility| match facility {
                Facility::Vertex(vertex) => Ok(vertex),
                Facility::OnEdge { .. } => Err(refuse("a facility lies inside an edge".into())),
            };
            let facilities = self.facilities_in(network).map_err(refuse)?;
            (network.vertex_count(), facilities.into_iter().map(vertex).collect::<Result<_>>()?)
        };
        let mut values = vec![0.0; count];
        ones.into_iter().for_each(|variable| values[variable] = 1.0);
        Ok(values)
    }

    /// The tree or the placement with these variables, or why they name none.
    pub(super) fn from_variables(
        network: &Network,
        is_location: bool,
        values: &[f64],
    ) -> Result<Self, String> {
        let wanted = if is_location { network.vertex_count() } else { network.edge_count() };
        if values.len() != wanted {
            let given = values.len();
            return Err(format!("it has {given} values, and the problem has {wanted} variables"));
        }
        if let Some(value) = values.iter().find(|&&value| value != 0.0 && value != 1.0) {
            return Err(format!("it has the value {value}, and each must be 0 or 1"));
        }
        let ones: Vec<usize> = (0..wanted).filter(|&variable| values[variable] == 1.0).collect();
        if is_location {
            return Ok(Self::facilities(ones.into_iter().map(Facility::Vertex)));
        }
        let edges: Vec<Edge> = ones.iter().filter_map(|&index| network.edge(index)).collect();
        Ok(Self::indexed(&edges, &ones))
    }
}
