//! What is left of the incidence matrix once some columns are open and some closed.

use super::super::set_cover::Sets;
use super::incidence::Incidence;

/// The rows that no open column covers and some free one does, numbered afresh.
pub(super) struct Residual {
    /// For each free column, in the order in which they were given.
    pub(super) columns: Sets,
    /// For each row, its number in the incidence matrix.
    pub(super) rows: Vec<u32>,
    /// For each row. None is above the incumbent's value: a solution that misses such a row is no
    /// better however much it has, and one huge demand would drown the others.
    pub(super) demands: Vec<f64>,
    /// The demand of the rows that no open or free column covers.
    pub(super) missed: f64,
    /// No sum of demands has more terms than this.
    pub(super) client_count: usize,
}

const OUT_OF_REACH: u32 = u32::MAX;
const COVERED: u32 = u32::MAX - 1;

impl Residual {
    pub(super) fn new(incidence: &Incidence, open: &[u32], free: &[u32], incumbent: f64) -> Self {
        let mut places = vec![OUT_OF_REACH; incidence.demands.len()];
        for (columns, mark) in [(free, 0), (open, COVERED)] {
            for &column in columns {
                let rows = incidence.columns.get(column as usize);
                rows.iter().for_each(|&row| places[row as usize] = mark);
            }
        }
        let (mut rows, mut demands, mut missed) = (Vec::new(), Vec::new(), 0.0);
        for ((place, &demand), row) in places.iter_mut().zip(&incidence.demands).zip(0..) {
            if *place == OUT_OF_REACH {
                missed += demand;
            } else if *place != COVERED {
                *place = rows.len() as u32;
                rows.push(row);
                demands.push(demand.min(incumbent));
            }
        }
        let mut columns = Sets::new(rows.len());
        for &column in free {
            let own = incidence.columns.get(column as usize).iter();
            columns.push(own.map(|&row| places[row as usize]).filter(|&place| place != COVERED));
        }
        Self { columns, rows, demands, missed, client_count: incidence.client_count }
    }

    /// For each column, the demand that it covers.
    pub(super) fn covered_demands(&self) -> impl Iterator<Item = f64> {
        self.columns.iter().map(|rows| rows.iter().map(|&row| self.demands[row as usize]).sum())
    }
}
