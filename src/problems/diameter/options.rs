//! What can be chosen by name.

use crate::choice::choice;

choice! {
    /// How the search is bounded.
    #[derive(Default)]
    pub enum Method: "method" {
        /// The easy cases directly, a short `Kruskal` or `Paths` search if the limit is loose, and
        /// otherwise `Layered`, as far as it fits in memory.
        #[default]
        Auto = "auto",
        /// A copy of each vertex for each depth: dual ascent, elimination and directed cuts.
        Layered = "layered",
        /// Achuthan and Caccetta's search on the minimum spanning tree bound.
        Kruskal = "kruskal",
        /// Their compact model with depth variables, corrected.
        Mtz = "mtz",
        /// Branch-and-cut on the edges, with a row for each path that is too long. It suits side
        /// constraints under a loose limit.
        Paths = "paths",
    }
}

choice! {
    /// Which overlong path the `Kruskal` method branches on.
    #[derive(Default)]
    pub enum PathRule: "branching rule" {
        /// The one with the fewest edges that are not forced, and so the fewest children.
        #[default]
        FewestChildren = "fewest-children",
        /// A piece of the tree's longest path, as in the paper.
        LongestPath = "longest-path",
    }
}
