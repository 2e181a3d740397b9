//! A dive that fixes nothing: a concave cost drives the binary columns of the highest priority to whole
//! values, by successive linearisation.
//!
//! A column with the cost `c` and the value `y` in one round costs `c (1 + w (1 - 2 y))` in the next,
//! and the weight `w` grows from round to round. While it is small, the point stays nearly optimal
//! and can take an early choice back, which a dive by fixing cannot. The rounds cost a few hundred
//! steps of the first-order method each. Their costs are not the model's, so they prove nothing.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::cut_loop::CutLoop;
use super::node::LpNode;
use crate::Result;
use crate::engine::{Context, Problem};

/// The first weight, the factor by which it grows, and the weight at which a dive is given up.
const FIRST_WEIGHT: f64 = 0.02;
const GROWTH: f64 = 1.3;
const LAST_WEIGHT: f64 = 2.0;
/// Each column's `1 - 2 y` is moved at random by up to this, which breaks the ties at `y = 1/2`.
const NOISE: f64 = 0.3;
const STEPS_PER_ROUND: u32 = 300;

impl CutLoop<'_, '_> {
    /// Leaves the relaxation at the dive's last point, which it hands to the heuristics.
    pub(super) fn dive_softly<P: Problem>(
        &mut self,
        node: &LpNode,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        let columns = &self.relaxation.model.columns;
        let highest = columns.iter().map(|column| column.priority).max();
        let driven: Vec<usize> = (0..columns.len())
            .filter(|&own| {
                Some(columns[own].priority) == highest && columns[own].range() == (0.0, 1.0)
            })
            .collect();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let offsets: Vec<f64> = driven.iter().map(|_| random.random_range(-NOISE..NOISE)).collect();
        let mut costs: Vec<f64> = columns.iter().map(|column| column.cost).collect();
        let mut weight = FIRST_WEIGHT;
        while weight < LAST_WEIGHT && !context.should_stop() {
            let values = &self.relaxation.values;
            if !driven.iter().any(|&column| self.relaxation.is_fractional(values[column])) {
                break;
            }
            for (&column, offset) in driven.iter().zip(&offsets) {
                let slope = weight * (1.0 - 2.0 * values[column] + offset);
                costs[column] = columns[column].cost * (1.0 + slope.max(-1.0));
            }
            self.relaxation.move_point(&costs, STEPS_PER_ROUND, context);
            self.add_violated_rows(node, context)?;
            weight *= GROWTH;
        }
        context.guide(&self.relaxation.values)
    }
}
