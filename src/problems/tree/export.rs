//! A compact model for another solver: an arborescence that carries a single-commodity flow.
//!
//! One arc enters each vertex but the first. That one sends a unit to each of the others, and
//! `x_a ≤ f_a ≤ (n - 1) x_a`.

use std::collections::HashMap;

use good_lp::{Expression, constraint, variable};

use super::problem::SpanningTree;
use crate::graph::components;
use crate::lp::{Algebra, Model, Projection};
use crate::solve::{Solvable, no_tree_to_model};
use crate::{Error, Result};

/// The model of this many edges takes about a gigabyte to build.
const MAX_EDGES: usize = 500_000;

impl SpanningTree<'_> {
    /// An integer program with the same optimum. It is infeasible if no tree meets the
    /// constraints.
    pub fn model(&self) -> Result<Model> {
        let network = self.network;
        network.check_undirected()?;
        let (size, edges) = (network.vertex_count(), network.edge_count());
        if edges > MAX_EDGES {
            return Err(Error::Invalid(format!(
                "the network has {edges} edges, and the model is written for {MAX_EDGES} at most"
            )));
        }
        let rules = self.plan()?.rules;
        if components(size, network.edges().map(|edge| (edge.u, edge.v))).len() > 1 {
            return Err(no_tree_to_model());
        }
        let (mut algebra, mut weight) = (Algebra::default(), Expression::default());
        let mut entering = vec![Expression::default(); size];
        let mut inflow = entering.clone();
        let (mut terms, mut parallel) = (Vec::new(), HashMap::new());
        for (index, edge) in network.edges().enumerate() {
            let earlier = parallel.entry((edge.u.min(edge.v), edge.u.max(edge.v))).or_insert(0);
            let copy = (*earlier > 0).then_some(*earlier);
            *earlier += 1;
            for [tail, head] in [[edge.u, edge.v], [edge.v, edge.u]] {
                if head == 0 {
                    continue;
                }
                let (name, most) = ([tail, head].into_iter().chain(copy), (size - 1) as f64);
                let chosen = algebra.named("x", name.clone(), variable().binary());
                let flow = algebra.named("flow", name, variable().clamp(0, most));
                algebra.require(constraint!(flow <= most * chosen));
                algebra.require(constraint!(chosen <= flow));
                weight.add_mul(edge.weight, chosen);
                entering[head] += chosen;
                inflow[head] += flow;
                inflow[tail] -= flow;
                terms.push((index, algebra.column(chosen)));
            }
        }
        for (entering, inflow) in entering.into_iter().zip(inflow).skip(1) {
            algebra.require(constraint!(entering == 1));
            algebra.require(constraint!(inflow == 1));
        }
        let mut model = algebra.minimise(weight);
        rules.add_to(&mut model, network, &Projection::new(edges, terms, []));
        Ok(model)
    }
}
