//! The subtour rows (2.3) written out, for a solver that cannot separate them.

use super::formulation::Formulation;
use super::whole::Whole;
use crate::lp::Row;
use crate::{Error, Result};

/// All sets of these many vertices are tried in about a second.
const MAX_VERTICES: usize = 20;
/// The rows then make a file of some 50 MB.
const MAX_TERMS: usize = 5_000_000;

/// A set in which some vertex has fewer than two edges is left out: its row follows from the row
/// of the set without that vertex.
pub(super) fn add_subtour_rows(whole: &Whole, formulation: &mut Formulation) -> Result<()> {
    let (kernel, size) = (&whole.kernel, whole.kernel.vertex_count());
    let refuse = || {
        Error::Invalid(format!(
            "the subtour model has a row for each set of the {size} vertices, and is written out \
             only up to {MAX_VERTICES} vertices and {MAX_TERMS} terms; sc, mc and mtz are compact"
        ))
    };
    if size > MAX_VERTICES {
        return Err(refuse());
    }
    let mut terms = 0;
    for set in 1..1_u32 << size {
        let has = |vertex: usize| set >> vertex & 1 == 1;
        let has_two =
            |v: usize| kernel.graph.at(v).iter().filter(|at| has(at.neighbour)).nth(1).is_some();
        if (0..size).filter(|&vertex| has(vertex)).all(has_two) {
            let within =
                kernel.links.iter().zip(&formulation.edges).filter(|(e, _)| has(e.u) && has(e.v));
            let row =
                Row::at_most(within.map(|(_, own)| (own[0], 1.0)), f64::from(set.count_ones() - 1));
            terms += row.terms().len();
            if terms > MAX_TERMS {
                return Err(refuse());
            }
            formulation.model.add_row(row);
        }
    }
    Ok(())
}
