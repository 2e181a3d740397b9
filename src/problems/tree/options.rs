//! What can be chosen by name.

use crate::choice::choice;

choice! {
    /// How the search is bounded, where the minimum spanning tree breaks a constraint.
    #[derive(Default)]
    pub enum Method: "method" {
        /// The Lagrangian root and a short `Lagrangian` search, and then `BranchAndCut` on the
        /// edges that are left.
        #[default]
        Auto = "auto",
        /// Branch-and-bound with the constraints priced into Kruskal's algorithm, and no LP.
        Lagrangian = "lagrangian",
        /// An LP with cuts.
        BranchAndCut = "branch-and-cut",
    }
}

choice! {
    /// The families of cuts that only tighten the LP. Those against cycles are always on.
    pub enum Cut: "cut family" {
        /// The parity of the degree limits in a set of vertices.
        Blossom = "blossom",
        /// A vertex that does not branch has room for two edges of any set of its edges.
        DegreeSubset = "degree-subset",
        /// Halved and rounded sums of rows.
        ZeroHalf = "zero-half",
    }
}
