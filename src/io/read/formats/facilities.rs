//! The benchmark formats of facility location: costs from clients to sites, and opening costs.
//!
//! OR-Library's `cap` files have `sites clients`, a capacity and an opening cost for each site, and
//! then for each client its demand and the cost of serving all of that from each site. UflLib's
//! simple format has a line `FILE: name`, `sites clients 0`, and then for each site its number, its
//! opening cost and its cost for each client.

use crate::graph::Pair;
use crate::io::read::draft::{Costs, Draft, Shape};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::words::{self, split};

pub(in crate::io::read) fn recognise_cap(text: &str) -> bool {
    let mut rows = words::lines(text).map(|(_, row)| split::<2>(row));
    let Some(([sites, clients], 2)) = rows.next() else { return false };
    let (Ok(sites @ 1..), Ok(1_usize..)) = (sites.parse::<usize>(), clients.parse()) else {
        return false;
    };
    // A demand stands on a line of its own, which no list of edges has.
    rows.by_ref().take(sites).all(|(_, width)| width == 2)
        && rows
            .next()
            .is_some_and(|([demand, _], width)| width == 1 && words::finite(demand).is_some())
        && rows.next().is_some()
}

pub(in crate::io::read) fn recognise_ufllib(text: &str) -> bool {
    let mut rows = words::lines(text).map(|(_, row)| row);
    rows.next().is_some_and(is_title) && rows.next().is_some_and(|row| sizes(row, 2).is_ok())
}

fn is_title(row: &str) -> bool {
    row.starts_with("FILE:")
}

pub(in crate::io::read) fn read_cap(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut rows = words::lines(text);
    let (header, row) = rows.next().unwrap_or((1, ""));
    let ([sites, clients], mut words) = (sizes(row, header)?, words::each_word(rows));
    let count =
        clients.saturating_mul(sites.saturating_add(1)).saturating_add(sites.saturating_mul(2));
    words::check_count(count, words.clone().count(), "numbers", words::last_line(text))?;
    let mut next = || words.next().unwrap_or((header, ""));
    let (mut opening_costs, mut pairs) = (Vec::new(), Vec::new());
    for _ in 0..sites {
        // The largest files leave the capacity to the reader, and have the word in its place.
        let capacity = next();
        if !capacity.1.eq_ignore_ascii_case("capacity") {
            amount(capacity, "a capacity")?;
        }
        opening_costs.push(amount(next(), "an opening cost")?);
    }
    for client in 0..clients as u32 {
        amount(next(), "a demand")?;
        for site in 0..sites as u32 {
            pairs.push((client, site, amount(next(), "a cost")?));
        }
    }
    draft.notes.push("the capacities are unused, and the costs include the demands".into());
    draft.shape = table(clients, opening_costs, pairs);
    Ok(())
}

pub(in crate::io::read) fn read_ufllib(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut rows = words::lines(text).skip_while(|(_, row)| is_title(row));
    let (header, row) = rows.next().unwrap_or((1, ""));
    let ([sites, clients], mut words) = (sizes(row, header)?, words::each_word(rows));
    let count = sites.saturating_mul(clients.saturating_add(2));
    words::check_count(count, words.clone().count(), "numbers", words::last_line(text))?;
    let mut next = || words.next().unwrap_or((header, ""));
    let (mut opening_costs, mut pairs) = (Vec::new(), Vec::new());
    for site in 0..sites as u32 {
        let (line, number) = next();
        if number.parse() != Ok(site + 1) {
            fail!(line, "the row of site {} starts with {}; correct it", site + 1, quote(number));
        }
        opening_costs.push(amount(next(), "an opening cost")?);
        for client in 0..clients as u32 {
            pairs.push((client, site, amount(next(), "a cost")?));
        }
    }
    draft.shape = table(clients, opening_costs, pairs);
    Ok(())
}

/// The numbers of sites and of clients.
fn sizes(row: &str, line: usize) -> Parse<[usize; 2]> {
    let ([sites, clients, last], width) = split(row);
    let sizes = [
        words::whole(sites, "the number of sites", line)?,
        words::whole(clients, "the number of clients", line)?,
    ];
    if sizes.contains(&0) || width > 3 || !matches!(last, "" | "0") {
        fail!(line, "the header must be the numbers of sites and of clients, and perhaps a 0");
    }
    Ok(sizes)
}

fn amount((line, word): (usize, &str), what: &str) -> Parse<f64> {
    match words::real(word, what, line)? {
        number if number < 0.0 => fail!(line, "{what} is negative, {number}; write 0 or more"),
        number => Ok(number),
    }
}

fn table(clients: usize, opening_costs: Vec<f64>, pairs: Vec<Pair>) -> Shape {
    let ids = |count: usize| (1..=count).map(|id| id.to_string()).collect();
    Shape::Costs(Costs {
        clients: ids(clients),
        sites: ids(opening_costs.len()),
        pairs,
        has_roles: true,
        opening_costs: Some(opening_costs),
        ..Costs::default()
    })
}
