//! Whether some facilities can have every client within a radius, as a set cover: its rows, its
//! columns, and the improvement of its solutions. The center and the cover both search by it.

mod boxes;
mod decision_problem;
mod reaches;
mod recentre;
mod row_generation;
mod site_columns;
mod sites;
mod slide;
#[cfg(test)]
mod tests;

pub(super) use decision_problem::{DecisionProblem, Goal, work_on_share};
pub(super) use recentre::recentred;
pub(super) use row_generation::RowGeneration;
pub(super) use site_columns::SiteColumns;
pub(super) use slide::{slid, tidied};
