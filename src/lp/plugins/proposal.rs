//! What plug-ins return.

use spanwright_cuts::Row;

use crate::{Error, Result};

/// What a plug-in returns. An error ends the run, and comes back whole as [`Error::Callback`].
pub type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A row that raises the bound and changes no optimum. A [`Row`] converts into a global one.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    pub(super) row: Row,
    pub(super) is_local: bool,
    pub(super) is_in_columns: bool,
}

impl Cut {
    /// A cut that every solution meets. It is kept, and used at other nodes.
    pub fn global(row: Row) -> Self {
        Self { row, is_local: false, is_in_columns: false }
    }

    /// A cut that holds for those solutions of the current node that are better than the
    /// incumbent. It is used at this node and below it.
    pub fn local(row: Row) -> Self {
        Self { is_local: true, ..Self::global(row) }
    }

    /// Says that the row is written in the columns of the [LP](super::Point::lp), and not in the
    /// problem's variables.
    #[must_use]
    pub fn in_columns(self) -> Self {
        Self { is_in_columns: true, ..self }
    }
}

impl From<Row> for Cut {
    fn from(row: Row) -> Self {
        Self::global(row)
    }
}

/// How a node is split.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Branch {
    /// Into two, above and below the value of this integer variable, which must not be fixed.
    Variable(usize),
    /// Into a child for each list of rows. Between them the children must hold every solution of
    /// the node that is better than the incumbent. The first is tried first.
    Children(Vec<Vec<Row>>),
}

/// A plug-in's outcome as the library's. An error that the library gave it is passed on as it is.
pub(super) fn adopt<T>(plugin: &'static str, outcome: Outcome<T>) -> Result<T> {
    outcome.map_err(|source| match source.downcast::<Error>() {
        Ok(own) => *own,
        Err(source) => Error::Callback { plugin, source },
    })
}

/// Refuses a row that is not one in these many variables.
pub(super) fn check_row(row: &Row, variables: usize, plugin: &str) -> Result<()> {
    let (lower, upper) = (row.lower(), row.upper());
    let fault = if let Some((variable, _)) = row.terms().iter().find(|term| term.0 >= variables) {
        format!("the variable {variable}, and the problem has {variables}, numbered from 0")
    } else if let Some((_, value)) = row.terms().iter().find(|term| !term.1.is_finite()) {
        format!("the coefficient {value}")
    } else if lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY {
        return Ok(());
    } else {
        format!("the lower side {lower} and the upper side {upper}")
    };
    Err(Error::Plugin(format!("{plugin} gave a row with {fault}")))
}
