//! The builder methods that all tree problems have.

/// Gives a builder with the field `model.constraints` its methods for side constraints, and its
/// `solve` and `solve_with`.
macro_rules! constraint_methods {
    ($solution:ty) => {
        /// The tree must join each of these pairs of vertices by an edge.
        pub fn require(mut self, ends: impl IntoIterator<Item = (usize, usize)>) -> Self {
            self.model.constraints.require.extend(ends);
            self
        }

        /// The tree may join none of these pairs of vertices by an edge.
        pub fn forbid(mut self, ends: impl IntoIterator<Item = (usize, usize)>) -> Self {
            self.model.constraints.forbid.extend(ends);
            self
        }

        /// No vertex may have more edges in the tree, unless it has a limit of its own.
        pub fn degree_limit(mut self, limit: usize) -> Self {
            self.model.constraints.degree_limit = Some(limit);
            self
        }

        /// For each vertex its own limit, if it has one. It wins over
        /// [`degree_limit`](Self::degree_limit).
        pub fn degree_limits(mut self, limits: impl IntoIterator<Item = Option<usize>>) -> Self {
            let number = |limit: Option<usize>| limit.map_or(f64::INFINITY, |own| own as f64);
            self.model.constraints.degree_limits = Some(limits.into_iter().map(number).collect());
            self
        }

        /// The tree's total of the [edge values](crate::Network::with_edge_values) with this name,
        /// or of `"weight"`, may be at most `most`. There may be a budget on each name.
        pub fn budget(mut self, name: impl Into<String>, most: f64) -> Self {
            self.model.constraints.add_budget(name.into(), most);
            self
        }

        /// At most this many vertices may have a degree above 2.
        pub fn max_branch_vertices(mut self, most: usize) -> Self {
            self.model.constraints.max_branch_vertices = Some(most);
            self
        }

        /// Asks for the best `trees` distinct trees. Those after the first are the report's
        /// [`alternatives`](crate::Report::alternatives).
        pub fn best(mut self, trees: usize) -> Self {
            self.model.constraints.best = Some(trees);
            self
        }

        $crate::solve::solve_methods!($solution, $crate::solve::solve_tree);
    };
}

pub(crate) use constraint_methods;
