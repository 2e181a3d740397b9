//! The papers' bounds and heuristics, by name.

use crate::choice::choice;

choice! {
    /// A lower bound of Carrabs, Cerulli, Gaudioso and Gentili. A continuous relaxation is an LP;
    /// in a mixed one the variables of the vertices stay whole.
    pub enum Relaxation: "relaxation" {
        /// The Lagrangian bound after 1,000 subgradient steps.
        Subgradient = "subgradient",
        /// The Lagrangian bound, by moving one multiplier at a time.
        DualAscent = "dual-ascent",
        /// The LP of the single-commodity flow model.
        ScContinuous = "sc-continuous",
        /// The single-commodity flow model with fractional arcs.
        ScMixed = "sc-mixed",
        /// The LP of the Miller-Tucker-Zemlin model.
        MtzContinuous = "mtz-continuous",
        /// The Miller-Tucker-Zemlin model with fractional arcs.
        MtzMixed = "mtz-mixed",
        /// The LP of the multi-commodity flow model. It equals the best Lagrangian bound.
        McContinuous = "mc-continuous",
        /// The multi-commodity flow model with fractional arcs.
        McMixed = "mc-mixed",
    }
}

choice! {
    /// A way to one tree, with no search.
    pub enum Heuristic: "heuristic" {
        /// Cerulli, Gentili and Iossa: take the edge whose ends have the fewest tree edges.
        EdgeWeighting = "edge-weighting",
        /// Take the edge that makes the fewest branch vertices, and then fills the fewest vertices.
        NodeColouring = "node-colouring",
        /// Edge weighting, with ties broken by the colours.
        Combined = "combined",
        /// The best tree that the subgradient steps come across.
        Subgradient = "subgradient",
        /// The best tree that the dual ascent comes across.
        DualAscent = "dual-ascent",
    }
}
