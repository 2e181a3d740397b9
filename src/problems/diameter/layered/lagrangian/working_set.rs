//! Which columns of a block are kept, and which of those the descent works on.

use super::column::Column;

/// A column stays in the working set for this many rounds after it was last of use.
const LEASE: u8 = 3;
/// A column is of use if it has a value, or an excess below this many typical costs.
const USEFUL_EXCESS: f64 = 0.06;

/// Turns the reduced costs of a block's columns into excesses, and returns the least.
pub(super) fn take_least(columns: &mut [Column]) -> f64 {
    let least = columns.iter().map(|column| column.excess).fold(f64::INFINITY, f64::min);
    columns.iter_mut().for_each(|column| column.excess -= least);
    least
}

/// Gives freshly priced columns the state of the old ones. An old one that is in use but was not
/// priced has an excess of at least `reach`. Both lists are in the order of their numbers.
pub(super) fn carry_over(old: &[Column], fresh: &mut Vec<Column>, reach: f64) {
    fresh.retain(|column| column.excess <= reach);
    let priced = fresh.len();
    for column in old.iter().filter(|column| column.lease > 0) {
        match fresh[..priced].binary_search_by_key(&column.number, |own| own.number) {
            Ok(place) => fresh[place] = Column { excess: fresh[place].excess, ..*column },
            Err(_) if column.is_used() => fresh.push(Column { excess: reach, ..*column }),
            Err(_) => {}
        }
    }
    fresh.sort_by_key(|column| column.number);
}

/// Renews the leases, lets the best `entries` new columns in, and makes the values sum to 1.
/// `unit` is a typical cost.
pub(super) fn renew(columns: &mut [Column], entries: usize, unit: f64) {
    let near = USEFUL_EXCESS * unit;
    let mut waiting = Vec::new();
    for column in columns.iter_mut() {
        match column.lease {
            0 => waiting.extend((column.excess < near).then_some(column)),
            _ if column.is_used() || column.excess < near => column.lease = LEASE,
            _ => column.lease -= 1,
        }
    }
    waiting.sort_by(|a, b| a.excess.total_cmp(&b.excess));
    waiting.into_iter().take(entries).for_each(|column| column.lease = LEASE);
    let sum: f32 = columns.iter().map(|column| column.value).sum();
    if sum > 1e-3 {
        columns.iter_mut().for_each(|column| column.value /= sum);
    } else if let Some(best) = columns.iter_mut().min_by(|a, b| a.excess.total_cmp(&b.excess)) {
        (best.value, best.mean, best.lease) = (1.0 - sum, 1.0, LEASE);
    }
}
