//! The families of spanning trees, by name.

use crate::choice::choice;

choice! {
    /// Which spanning trees are tried.
    pub enum TreeFamily: "method" {
        /// One shortest-path tree for each segment of an edge on which all distances are linear.
        Segments = "segments",
        /// One for each point at which two vertices' weighted distances cross.
        Intersections = "intersections",
        /// Both of those.
        Both = "both",
        /// Every shortest-path tree of each segment. Ties can make them exponentially many.
        SegmentsAllTies = "segments-all-ties",
        /// Every shortest-path tree of each intersection point.
        IntersectionsAllTies = "intersections-all-ties",
        /// Both of those.
        BothAllTies = "both-all-ties",
        /// As many random trees as there are segments.
        Random = "random",
    }
}
