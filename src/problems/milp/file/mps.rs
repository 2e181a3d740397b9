//! MPS, free or fixed, as long as no name has a space.

use std::collections::{HashMap, HashSet};

use super::super::model::Sense;
use super::draft::{Draft, Fault, unsupported};
use crate::text::counted;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    /// Some writers always give its heading, so it may be there if it is empty.
    Unsupported(&'static str),
    End,
}

fn section_of(heading: &str) -> Option<Section> {
    Some(match heading.to_ascii_uppercase().as_str() {
        "NAME" => Section::Name,
        "OBJSENSE" | "OBJSENS" => Section::Sense,
        "OBJNAME" => Section::ObjectiveName,
        "ROWS" | "LAZYCONS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::Sides,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "ENDATA" => Section::End,
        "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" => Section::Unsupported("quadratic terms"),
        "SOS" | "SETS" => Section::Unsupported("special ordered sets (SOS)"),
        "INDICATORS" => Section::Unsupported("indicator rows"),
        "CSECTION" => Section::Unsupported("cones"),
        "GENCONS" => Section::Unsupported("general constraints"),
        "PWLOBJ" => Section::Unsupported("piecewise-linear terms"),
        "USERCUTS" => Section::Unsupported("sections of user cuts"),
        _ => return None,
    })
}

struct DraftRow {
    /// `N`, `L`, `G` or `E`.
    kind: u8,
    terms: Vec<(usize, f64)>,
    side: Option<f64>,
    range: Option<f64>,
}

#[derive(Default)]
struct Reader<'t> {
    draft: Draft<'t>,
    rows: Vec<DraftRow>,
    row_numbers: HashMap<&'t str, usize>,
    objective_name: Option<&'t str>,
    sense: Option<Sense>,
    /// PuLP states the sense in a comment alone.
    commented_sense: Option<Sense>,
    is_among_integers: bool,
    /// For a section, the name of its one set of sides, ranges or bounds.
    sets: HashMap<Section, &'t str>,
    entries: HashSet<(usize, usize)>,
}

pub(super) fn read(text: &str) -> Result<Draft<'_>, Fault> {
    let (mut reader, mut section) = (Reader::default(), None);
    for (line, content) in (1..).zip(text.lines()) {
        if let Some(comment) = content.strip_prefix('*') {
            let sense = comment.strip_prefix("SENSE:").and_then(|word| sense_of(word.trim()).ok());
            reader.commented_sense = sense.or(reader.commented_sense);
            continue;
        }
        let all: Vec<&str> = content.split_whitespace().collect();
        let Some(first) = all.first() else { continue };
        if section == Some(Section::End) {
            return Err(Fault::at(line, "expected nothing after ENDATA"));
        }
        // A record may begin in the first place too, with a name such as `RHS`.
        let is_heading =
            |own: &Section| all.len() <= 2 || reader.rows.is_empty() && *own == Section::Name;
        let heading = section_of(first).filter(|_| content.starts_with(first)).filter(is_heading);
        section = heading.or(section);
        let fields = &all[usize::from(heading.is_some())..];
        let result = match section {
            None => Err(format!("an MPS file begins with NAME or ROWS, not with {first:?}")),
            Some(Section::Name) if heading.is_some() => Ok(()),
            Some(_) if fields.is_empty() => Ok(()),
            Some(section) => reader.record(section, fields),
        };
        result.map_err(|cause| Fault::at(line, cause))?;
    }
    if section != Some(Section::End) {
        return Err(Fault { line: None, cause: "the file ends before ENDATA".into() });
    }
    reader.finish().map_err(|cause| Fault { line: None, cause })
}

impl<'t> Reader<'t> {
    fn record(&mut self, section: Section, fields: &[&'t str]) -> Result<(), String> {
        match (section, fields) {
            (Section::Unsupported(what), _) => return Err(unsupported(what)),
            (Section::Sense, [word]) => self.sense = Some(sense_of(word)?),
            (Section::ObjectiveName, [name]) => self.objective_name = Some(name),
            (Section::Rows, [kind, name]) => self.add_row(kind, name)?,
            (Section::Columns, [.., "'MARKER'", "'INTORG'"]) => self.is_among_integers = true,
            (Section::Columns, [.., "'MARKER'", "'INTEND'"]) => self.is_among_integers = false,
            (Section::Columns, [.., "'MARKER'", "'SOSORG'"]) => {
                return Err(unsupported("special ordered sets (SOS)"));
            }
            (Section::Columns, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                self.add_entries(name, pairs)?;
            }
            (Section::Sides | Section::Ranges, _) if (2..=5).contains(&fields.len()) => {
                let (set, pairs) = fields.split_at(fields.len() % 2);
                self.check_set(section, set)?;
                self.add_sides(section, pairs)?;
            }
            (Section::Bounds, [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => {
                self.add_bound(&kind.to_ascii_uppercase(), rest)?;
            }
            _ => {
                let record = fields.join(" ");
                return Err(format!(
                    "{record:?} is no heading and no record of this section; names must not have \
                     spaces"
                ));
            }
        }
        Ok(())
    }

    fn add_row(&mut self, kind: &str, name: &'t str) -> Result<(), String> {
        let &[kind @ (b'N' | b'L' | b'G' | b'E')] = kind.to_ascii_uppercase().as_bytes() else {
            return Err(format!("the type of a row is N, L, G or E, not {kind:?}"));
        };
        if self.row_numbers.insert(name, self.rows.len()).is_some() {
            return Err(format!("there are two rows named {name}"));
        }
        self.rows.push(DraftRow { kind, terms: Vec::new(), side: None, range: None });
        Ok(())
    }

    fn row(&self, name: &str) -> Result<usize, String> {
        self.row_numbers.get(name).copied().ok_or_else(|| format!("ROWS has no row named {name}"))
    }

    fn add_entries(&mut self, name: &'t str, pairs: &[&str]) -> Result<(), String> {
        let column = self.draft.column(name);
        self.draft.columns[column].is_integer |= self.is_among_integers;
        for pair in pairs.chunks(2) {
            let row = self.row(pair[0])?;
            if !self.entries.insert((row, column)) {
                return Err(format!("{name} has two coefficients in the row {}", pair[0]));
            }
            self.rows[row].terms.push((column, number(pair[1])?));
        }
        Ok(())
    }

    fn add_sides(&mut self, section: Section, pairs: &[&str]) -> Result<(), String> {
        for pair in pairs.chunks(2) {
            let row = self.row(pair[0])?;
            let row = &mut self.rows[row];
            let place = if section == Section::Sides { &mut row.side } else { &mut row.range };
            if place.replace(number(pair[1])?).is_some() {
                return Err(format!("the row {} has two values in this section", pair[0]));
            }
        }
        Ok(())
    }

    /// Several sets are several models, of which solvers take one or a blend.
    fn check_set(&mut self, section: Section, set: &[&'t str]) -> Result<(), String> {
        let Some(&name) = set.first() else { return Ok(()) };
        let first = *self.sets.entry(section).or_insert(name);
        if first == name {
            return Ok(());
        }
        Err(format!("this section has the sets {first} and {name}; keep one of them"))
    }

    fn add_bound(&mut self, kind: &str, fields: &[&'t str]) -> Result<(), String> {
        let needs_value = !matches!(kind, "FR" | "MI" | "PL" | "BV");
        let (names, value) = match fields {
            _ if matches!(kind, "SC" | "SI") => return Err(unsupported("semi-continuous columns")),
            [names @ .., value] if needs_value || names.len() == 2 => (names, number(value)?),
            _ => (fields, 0.0),
        };
        let (name, set) = names.split_last().ok_or("a bound needs a column and a value")?;
        self.check_set(Section::Bounds, set)?;
        let column =
            self.draft.find(name).ok_or_else(|| format!("COLUMNS has no column named {name}"))?;
        let (lower, upper) = match kind {
            "LO" | "LI" => (Some(value), None),
            "UP" | "UI" => (None, Some(value)),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            _ => return Err(format!("{kind:?} is no type of bound")),
        };
        let column = &mut self.draft.columns[column];
        // Some solvers keep the first, and others the last.
        let differ = |(old, new): (f64, f64)| old != new && old.is_finite();
        if column.lower.zip(lower).is_some_and(differ)
            || column.upper.zip(upper).is_some_and(differ)
        {
            return Err(format!("{name} has two values for one bound"));
        }
        (column.lower, column.upper) = (lower.or(column.lower), upper.or(column.upper));
        column.is_integer |= matches!(kind, "LI" | "UI" | "BV");
        Ok(())
    }

    fn finish(mut self) -> Result<Draft<'t>, String> {
        let objective = match self.objective_name {
            Some(name) => Some(self.row(name)?),
            None => self.rows.iter().position(|row| row.kind == b'N'),
        };
        let draft = &mut self.draft;
        draft.sense = self.sense.or(self.commented_sense).unwrap_or_default();
        if self.sense.is_none() && draft.sense == Sense::Maximise {
            draft.notes.push("the objective is maximised, as the comment *SENSE says".into());
        }
        let mut free_rows = 0_usize;
        for (index, row) in self.rows.into_iter().enumerate() {
            let side = row.side.unwrap_or(0.0);
            let width = row.range.map_or(f64::INFINITY, f64::abs);
            let other = side + row.range.unwrap_or(0.0);
            match row.kind {
                b'N' if Some(index) == objective => {
                    row.terms.iter().for_each(|&(column, cost)| draft.columns[column].cost = cost);
                    draft.constant = -side;
                }
                _ if Some(index) == objective => return Err("OBJNAME names no N row".into()),
                b'N' => free_rows += 1,
                b'L' => draft.add_row(row.terms, (side - width).max(f64::NEG_INFINITY), side),
                b'G' => draft.add_row(row.terms, side, (side + width).min(f64::INFINITY)),
                _ => draft.add_row(row.terms, side.min(other), side.max(other)),
            }
        }
        if free_rows > 0 {
            let rows = counted(free_rows, "further N row", "further N rows");
            draft.notes.push(format!("left out {rows} beside the objective"));
        }
        make_unbounded_integers_binary(draft);
        Ok(self.draft)
    }
}

/// The format's old rule for a column between markers that BOUNDS does not mention.
fn make_unbounded_integers_binary(draft: &mut Draft<'_>) {
    let mut count = 0_usize;
    for column in &mut draft.columns {
        column.is_binary = column.is_integer && column.lower.is_none() && column.upper.is_none();
        count += usize::from(column.is_binary);
    }
    if count > 0 {
        let columns = counted(count, "integer column", "integer columns");
        draft.notes.push(format!("took {columns} with no entry in BOUNDS as binary"));
    }
}

fn sense_of(word: &str) -> Result<Sense, String> {
    match word.to_ascii_uppercase().as_str() {
        "MIN" | "MINIMIZE" | "MINIMISE" => Ok(Sense::Minimise),
        "MAX" | "MAXIMIZE" | "MAXIMISE" => Ok(Sense::Maximise),
        _ => Err(format!("OBJSENSE is MIN or MAX, not {word:?}")),
    }
}

/// Fortran writes an exponent with a `D`.
fn number(word: &str) -> Result<f64, String> {
    let value = word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse());
    value.ok().filter(|value: &f64| !value.is_nan()).ok_or_else(|| format!("{word:?} is no number"))
}
