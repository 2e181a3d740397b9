//! What can be chosen by name.

use crate::choice::choice;

choice! {
    /// What is minimised. A branch vertex has a tree degree above the threshold, which is 2 unless
    /// it is moved.
    #[derive(Default)]
    pub enum Objective: "objective" {
        /// The number of branch vertices, or the sum of their costs.
        #[default]
        BranchVertices = "branch-vertices",
        /// The sum of the branch vertices' degrees, each times its cost.
        DegreeSum = "degree-sum",
        /// The number of leaves.
        Leaves = "leaves",
    }
}

choice! {
    /// How nodes are bounded.
    #[derive(Default)]
    pub enum Method: "method" {
        /// An LP over the arcs of an arborescence, with cuts. It is by far the faster.
        #[default]
        BranchAndCut = "branch-and-cut",
        /// The Lagrangian bound of Carrabs, Cerulli, Gaudioso and Gentili, with no LP.
        Lagrangian = "lagrangian",
        /// Their integer program with subtour rows. Like the models below, it is searched by
        /// branch-and-cut on the whole network, with no reduction.
        Subtour = "subtour",
        /// Their single-commodity flow model.
        SingleCommodity = "sc",
        /// Their multi-commodity flow model.
        MultiCommodity = "mc",
        /// Their Miller-Tucker-Zemlin model.
        Mtz = "mtz",
        /// The flow model of Cerulli, Gentili and Iossa, which has a variable for each edge.
        Cerulli = "cerulli",
    }
}

choice! {
    /// The families of cuts that only tighten the LP. Directed cuts are needed, and always on.
    pub enum Cut: "cut family" {
        /// A vertex that does not branch has room for few edges of any set of its edges.
        EdgeSubset = "edge-subset",
        /// ... and for one fewer of the arcs that leave it. In a large kernel, one that has room
        /// for none counts once in a directed cut.
        ArcSubset = "arc-subset",
        /// Halved and rounded sums of rows, which capture parity.
        ZeroHalf = "zero-half",
    }
}

choice! {
    /// The reductions. All keep the optimum, and are turned off only to measure their worth.
    pub enum Reduce: "reduction" {
        /// A vertex in more blocks than it has room for pays for certain.
        ForcedVertices = "forced-vertices",
        /// Bridges are in every tree. It needs `ForcedVertices`.
        Bridges = "bridges",
        /// Edges between vertices that pay nothing are contracted or deleted.
        FreeEdges = "free-edges",
        /// A paying vertex keeps one edge to a free neighbour, and needs no edge to another
        /// neighbour of that one.
        Anchors = "anchors",
        /// Blocks that do not affect each other are searched apart.
        Blocks = "blocks",
    }
}
