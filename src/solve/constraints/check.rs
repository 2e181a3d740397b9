//! The check of a tree against the side constraints.

use spanwright_cuts::Row;

use super::rules::Rules;
use crate::Network;
use crate::graph::exact_sum;

impl Rules {
    /// Says which rule a spanning tree breaks, if any. The tree is its edges' indices in any order.
    pub(crate) fn check(&self, network: &Network, tree: &[usize]) -> Result<(), String> {
        if self.is_empty() {
            return Ok(());
        }
        let mut tree = tree.to_vec();
        tree.sort_unstable();
        if let Some(&edge) = self.required.iter().find(|edge| tree.binary_search(edge).is_err()) {
            return Err(format!("it lacks the required edge {}", network.edge_name(edge)));
        }
        if let Some(&edge) = tree.iter().find(|&&edge| self.is_forbidden(edge)) {
            return Err(format!("it has the forbidden edge {}", network.edge_name(edge)));
        }
        self.check_degrees(network, &tree)?;
        match self.rows.iter().find(|row| !holds(row, &tree)) {
            None => Ok(()),
            Some(row) if row.upper() == f64::INFINITY => {
                let edge = row.terms().first().map(|term| network.edge_name(term.0));
                Err(format!("it lacks the required edge {}", edge.unwrap_or_default()))
            }
            Some(_) if self.excluded.as_ref() == Some(&tree) => Err("it is known already".into()),
            Some(_) => Err("it exceeds a budget".into()),
        }
    }

    fn check_degrees(&self, network: &Network, tree: &[usize]) -> Result<(), String> {
        let mut degrees = vec![0; network.vertex_count()];
        for edge in tree.iter().filter_map(|&index| network.edge(index)) {
            degrees[edge.u] += 1;
            degrees[edge.v] += 1;
        }
        if let Some(vertex) = (0..degrees.len()).find(|&v| degrees[v] > self.degree_limit(v)) {
            let (id, limit) = (network.id(vertex).unwrap_or_default(), self.degree_limit(vertex));
            return Err(format!("the vertex {id:?} has {} edges, not {limit}", degrees[vertex]));
        }
        let branch_vertices = degrees.iter().filter(|&&degree| degree > 2).count();
        match self.max_branch_vertices.filter(|&most| branch_vertices > most) {
            Some(most) => Err(format!("it has {branch_vertices} branch vertices, not {most}")),
            None => Ok(()),
        }
    }
}

fn holds(row: &Row, tree: &[usize]) -> bool {
    let coefficient = |edge: &usize| {
        let place = row.terms().binary_search_by_key(edge, |term| term.0);
        place.map_or(0.0, |place| row.terms()[place].1)
    };
    (row.lower()..=row.upper()).contains(&exact_sum(tree.iter().map(coefficient)))
}
