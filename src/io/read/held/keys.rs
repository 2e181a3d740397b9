//! What the headings of a program's table say about its columns, by the rules for a file's.

use crate::io::read::headings::{self, ENDS, ID_NAMES, is_one_of, is_row_index, suggests_weight};

/// The columns of a table that have a role, by their positions.
pub struct KeyColumns {
    /// The two ends of an edge, and whether they were guessed from headings such as `from_bus`.
    pub ends: Option<([usize; 2], bool)>,
    /// A point's x and y, and whether they are longitude and latitude.
    pub axes: Option<([usize; 2], bool)>,
    /// A point's id.
    pub id: Option<usize>,
    /// The first column after the rows' own numbers, which `read_csv` may have kept.
    pub first: usize,
}

impl KeyColumns {
    /// The roles that these headings give.
    pub fn of(names: &[String]) -> Self {
        let all = || names.iter().map(String::as_str);
        let column = |name: &str| all().position(|heading| is_one_of(heading, &[name]));
        let axes = headings::axes(all());
        let standard = ENDS.iter().find_map(|[u, v]| Some(([column(u)?, column(v)?], false)));
        let roles = headings::client_and_site(all()).filter(|_| axes.is_none());
        let may_be_points = axes.is_some() && !all().any(suggests_weight);
        let guessed =
            headings::opposites(all()).filter(|pair| pair.name_vertices || !may_be_points);
        Self {
            ends: standard
                .or(roles.map(|ends| (ends, false)))
                .or(guessed.map(|pair| (pair.columns, true))),
            axes,
            id: ID_NAMES.iter().find_map(|name| column(name)),
            first: usize::from(names.len() > 2 && is_row_index(&names[0])),
        }
    }
}
