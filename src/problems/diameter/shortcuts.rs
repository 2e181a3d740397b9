//! What the side constraints and the user's lazy rows leave of the shortcuts.
//!
//! A bound of the problem without them is still a bound: the minimum spanning tree, dual ascent and
//! the elimination of arcs by its reduced costs. A limit that cannot be met without them cannot be
//! met with them. Forbidden edges are deleted from the [weights](super::weights), and so break
//! nothing. All else rests on an exchange of edges, which a constraint may bar:
//!
//! | Shortcut | Assumes | Otherwise |
//! |---|---|---|
//! | A breadth-first tree within the limit is feasible | [`Shortcuts::is_separable`] | It is checked, and a search may have no first tree |
//! | A minimum spanning tree within the limit is optimal | The same | It is if it passes the check |
//! | Stars: each vertex hangs from the nearer central vertex | The same | The layered graph, of one layer |
//! | Fixed depths decide the tree, as in the level encoding | The same | Branching goes on with edges, and heuristic trees are repaired |
//! | The lightest of parallel edges | [`Shortcuts::lightest_parallel`] | Each has its own arcs |
//! | No arc as heavy as its head's edge to the centre | [`Shortcuts::exchange_to_centre`] | Every arc is kept |

use crate::solve::Rules;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shortcuts {
    /// Each vertex may take any edge to a vertex nearer the centre, whatever the others take.
    pub(super) is_separable: bool,
    /// Only its weight tells an edge from a parallel one, unless it is required or forbidden.
    pub(super) lightest_parallel: bool,
    /// A central vertex with no degree limit may take any number of children, and the rules' rows
    /// are all the rows, so that they show whether an exchange is allowed.
    pub(super) exchange_to_centre: bool,
}

impl Shortcuts {
    pub(super) fn new(rules: &Rules, has_lazy_rows: bool) -> Self {
        Self {
            is_separable: !has_lazy_rows && rules.only_fix_edges() && rules.required.is_empty(),
            lightest_parallel: !has_lazy_rows && rules.rows.is_empty(),
            exchange_to_centre: !has_lazy_rows && rules.max_branch_vertices.is_none(),
        }
    }
}
