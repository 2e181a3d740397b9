//! OR-Library's Euclidean Steiner files: the number of sets, then each set's size and points.

use crate::Metric;
use crate::io::read::draft::{Draft, Frame, Shape};
use crate::io::read::fault::{Parse, fail};
use crate::io::read::words::{self, is_whole, split};
use crate::message::option;

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let mut rows = words::lines(text);
    (0..2).all(|_| rows.next().is_some_and(|(_, row)| is_whole(row)))
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut rows = words::lines(text);
    let (header, row) = rows.next().unwrap_or((1, ""));
    let sets = words::whole(row, "the number of point sets", header)?;
    let wanted = draft.options.instance.unwrap_or(1);
    if !(1..=sets).contains(&wanted) {
        fail!(
            header,
            "there is no point set {wanted}; pass {} with 1 to {sets}",
            option("instance")
        );
    }

    let mut last = header;
    for set in 1..=wanted {
        let Some((line, row)) = rows.next() else {
            return words::check_count(sets, set - 1, "point sets", last);
        };
        let size = words::whole(row, "the number of points", line)?;
        let mut found = 0;
        last = line;
        for (line, row) in rows.by_ref().take(size) {
            let ([x, y], 2) = split(row) else {
                fail!(
                    line,
                    "point {} of {size} is not two numbers; correct it or the count",
                    found + 1
                );
            };
            if set == wanted {
                let point = [words::real(x, "x", line)?, words::real(y, "y", line)?, 0.0];
                draft.vertices.place(found, point);
            }
            (found, last) = (found + 1, line);
        }
        words::check_count(size, found, "points", last)?;
        if set == wanted {
            draft.vertices.number(1..size + 1);
        }
    }
    if let Some((line, _)) = rows.next().filter(|(_, row)| !is_whole(row)) {
        fail!(line, "set {wanted} has more points than announced; correct the count");
    }
    if sets > 1 {
        let hint = match draft.options.instance {
            None => format!(" ({} picks another)", option("instance")),
            Some(_) => String::new(),
        };
        draft.notes.push(format!("point set {wanted} of {sets}{hint}"));
    }
    draft.vertices.frame = Frame::Plane;
    draft.shape = Shape::Points(Metric::Euclidean);
    Ok(())
}
