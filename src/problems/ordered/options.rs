//! What can be chosen by name.

use crate::choice::choice;

choice! {
    /// An increasing function that is applied to each weight before the coefficients are.
    pub enum Transform: "transform" {
        /// The square. No weight may be negative.
        Square = "square",
        /// The square root. No weight may be negative.
        Sqrt = "sqrt",
        /// The natural logarithm. Every weight must be positive.
        Log = "log",
    }
}

impl Transform {
    /// The transformed weight, or the rule that the weight breaks.
    pub(crate) fn apply(self, weight: f64) -> Result<f64, &'static str> {
        match self {
            Self::Square if weight >= 0.0 => Ok(weight * weight),
            Self::Sqrt if weight >= 0.0 => Ok(weight.sqrt()),
            Self::Log if weight > 0.0 => Ok(weight.ln()),
            Self::Square | Self::Sqrt => Err("needs weights of 0 or more"),
            Self::Log => Err("needs weights above 0"),
        }
    }
}

choice! {
    /// How the optimum is found.
    #[derive(Default)]
    pub enum Method: "method" {
        /// The fastest method for the signs of the coefficients, the side constraints and the plug-ins.
        #[default]
        Auto = "auto",
        /// The window algorithm. No positive coefficient may come before a negative one.
        Window = "window",
        /// A search on how many edges the tree has of each weight, bounded by minimum cuts.
        MinCut = "min-cut",
        /// Branch-and-cut on a single-commodity flow model, after Landete and Marín.
        Flow = "flow",
        /// Branch-and-cut on a Miller-Tucker-Zemlin model, after Landete and Marín.
        Mtz = "mtz",
        /// A search on the counts and the edges with a Lagrangian bound, for side constraints.
        Lagrangian = "lagrangian",
        /// Branch-and-cut on the edges alone, with subtour rows. It is the default for plug-ins.
        Subtour = "subtour",
    }
}

choice! {
    /// The families of cuts for branch-and-cut. The subtour model needs its rows, and always has them.
    pub enum Cut: "cut family" {
        /// A tree has fewer edges within a set of vertices than the set has vertices.
        Subtour = "subtour",
        /// A tree has no more edges in a range of weights than a forest of that range can have.
        Rank = "rank",
    }
}
