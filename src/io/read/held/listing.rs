//! A network as a program states it, in numbers, and its way through the rules of a file.

use serde::{Deserialize, Serialize};

use crate::graph::pairs;
use crate::io::read::draft::{Costs, Draft, Shape};
use crate::io::read::fault::{Fault, Parse, quote};
use crate::io::read::format::Format;
use crate::io::read::input::Input;
use crate::io::read::options::ReadOptions;
use crate::io::read::table::{is_unusable, no_cost};
use crate::message::option_as;

/// A network as a program states it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Listing {
    /// What messages call it.
    pub name: String,
    /// The vertices.
    pub ids: Vec<String>,
    /// Labels, coordinates and demands are among these.
    pub vertex_data: Vec<Column>,
    /// The coordinate reference system, or nothing.
    pub crs: String,
    /// Which vertices are joined.
    pub joins: Joins,
    /// What the program has merged or assumed.
    pub notes: Vec<String>,
}

/// The edges of a [`Listing`].
#[derive(Clone, Serialize, Deserialize)]
pub enum Joins {
    /// These pairs.
    Edges {
        /// Positions among the ids.
        ends: Vec<[u32; 2]>,
        /// Whether the edges are arcs. None leaves that to the option `direction`.
        directed: Option<bool>,
        /// The weights are among these.
        data: Vec<Column>,
        /// In a table, the headings of the ends, and whether those were guessed.
        headings: Option<([String; 2], bool)>,
    },
    /// A square matrix, row after row, with NaN where it has no entry.
    Matrix(Vec<f64>),
    /// Every pair, at the distance between its coordinates.
    Points,
    /// A table of costs.
    Costs {
        /// The clients and the sites, as positions among the ids.
        sets: [Vec<u32>; 2],
        /// The row and the column of each cost, unless all are given, row after row.
        places: Option<Vec<[u32; 2]>>,
        /// NaN or infinity for a pair that cannot be used.
        costs: Vec<f64>,
    },
}

/// An attribute of the vertices or of the edges. Either list may stop short of the last of them.
#[derive(Clone, Serialize, Deserialize)]
pub struct Column {
    /// The attribute's name.
    pub name: String,
    /// The values that are numbers, with NaN in place of the others.
    pub numbers: Vec<f64>,
    /// The values that are no numbers, with an empty text in place of the others.
    pub texts: Vec<String>,
}

impl Listing {
    pub(super) fn read(&self, options: &ReadOptions) -> Parse<Input> {
        self.check_sizes()?;
        let mut draft = Draft::new(options, None);
        draft.notes.clone_from(&self.notes);
        if let Some(costs) = self.costs(&mut draft)? {
            match costs.column.clone() {
                Some(name) => draft.set_long_costs(costs, &name),
                None => draft.shape = Shape::Costs(costs),
            }
            return draft.finish(&self.name, Format::Costs);
        }
        draft.describe_graph("crs", &self.crs);
        for id in &self.ids {
            draft.vertices.declare(id, 0)?;
        }
        for column in &self.vertex_data {
            (0..self.ids.len()).for_each(|vertex| column.describe_vertex(vertex, &mut draft));
        }
        let format = match &self.joins {
            Joins::Edges { ends, directed, data, headings } => {
                draft.directed = *directed == Some(true);
                draft.has_undirected_edges = *directed == Some(false);
                for (edge, &[u, v]) in ends.iter().enumerate() {
                    draft.add_edge(u as usize, v as usize, 0);
                    data.iter().for_each(|column| column.describe_edge(edge, &mut draft));
                }
                if let Some(([from, to], are_guessed)) = headings {
                    let insist = options.format == Some(Format::Edges);
                    draft.check_table_of_edges([from, to], *are_guessed, insist, 0)?;
                }
                Format::Edges
            }
            Joins::Costs { .. } => Format::Costs,
            Joins::Matrix(cells) if draft.take_square_costs(cells)? => Format::Costs,
            Joins::Matrix(cells) => {
                if options.format != Some(Format::Adjacency) {
                    self.check_complete(cells)?;
                }
                draft.read_matrix(cells.clone())?
            }
            Joins::Points => {
                draft.shape = Shape::Points(draft.vertices.natural_metric());
                Format::Points
            }
        };
        draft.finish(&self.name, format)
    }

    /// The table of costs, if this is a wide or a long one.
    fn costs(&self, draft: &mut Draft) -> Parse<Option<Costs>> {
        let id = |position: u32| self.ids[position as usize].as_str();
        let is_named = draft.options.format == Some(Format::Costs);
        match &self.joins {
            Joins::Costs { sets, places, costs } => {
                let ids = |set: &Vec<u32>| set.iter().map(|&at| id(at).to_owned()).collect();
                let [clients, sites] = sets.each_ref().map(ids);
                let Some(places) = places else {
                    return Ok(Some(Costs::dense(clients, sites, costs)));
                };
                let pairs = places.iter().zip(costs).map(|(&[u, v], &cost)| (u, v, cost)).collect();
                Ok(Some(Costs { clients, sites, pairs, ..Costs::default() }))
            }
            Joins::Edges { ends, data, headings, .. } if is_named || headings.is_some() => {
                let names = headings.as_ref().map_or(["", ""], |([from, to], _)| [&**from, to]);
                let ids = ends.iter().map(|pair| pair.map(id));
                let Some(mut costs) = draft.long_costs(names, ids) else { return Ok(None) };
                let is_numeric = |column: &Column| column.numbers.iter().any(|own| !own.is_nan());
                let columns: Vec<_> =
                    data.iter().map(|own| (&*own.name, is_numeric(own))).collect();
                let column = &data[draft.cost_column(&columns)?];
                for (row, pair) in costs.pairs.iter_mut().enumerate() {
                    let text = column.text(row).trim();
                    let cost = column.number(row).or_else(|| text.parse().ok());
                    let cost = cost.or(is_unusable(text).then_some(f64::NAN));
                    pair.2 = cost.ok_or_else(|| no_cost(0, ends[row].map(id), text))?;
                }
                Ok(Some(Costs { column: Some(column.name.clone()), ..costs }))
            }
            _ => Ok(None),
        }
    }

    fn check_sizes(&self) -> Parse<()> {
        let size = self.ids.len();
        let fits = match &self.joins {
            Joins::Edges { ends, .. } => ends.iter().flatten().all(|&end| (end as usize) < size),
            Joins::Matrix(cells) => size.checked_mul(size) == Some(cells.len()),
            Joins::Points => true,
            Joins::Costs { sets, places, costs } => {
                let [height, width] = sets.each_ref().map(Vec::len);
                let is_inside = |&[u, v]: &[u32; 2]| (u as usize) < height && (v as usize) < width;
                sets.iter().flatten().all(|&at| (at as usize) < size)
                    && places.iter().flatten().all(is_inside)
                    && places.as_ref().map_or(height * width, Vec::len) == costs.len()
            }
        };
        let cause = || Fault::new(format!("the edges do not fit the {size} vertices"));
        fits.then_some(()).ok_or_else(cause)
    }

    /// Refuses an infinite distance, and a pair with no distance on either side of the diagonal.
    fn check_complete(&self, cells: &[f64]) -> Parse<()> {
        let size = self.ids.len();
        let cell = |u: usize, v: usize| cells[u * size + v];
        let is_faulty = |&(u, v): &(usize, usize)| {
            cell(u, v).is_infinite() || (cell(u, v).is_nan() && cell(v, u).is_nan())
        };
        let faulty = pairs(size).flat_map(|(u, v)| [(u, v), (v, u)]).find(is_faulty);
        let Some((u, v)) = faulty else { return Ok(()) };
        Err(Fault::new(format!(
            "the distance from {} to {} is {}; give a finite number, or pass {} if the matrix \
             holds the edges of a network",
            quote(&self.ids[u]),
            quote(&self.ids[v]),
            cell(u, v),
            option_as("format", "adjacency")
        )))
    }
}

impl Column {
    fn describe_vertex(&self, vertex: usize, draft: &mut Draft) {
        match (self.number(vertex), self.text(vertex)) {
            (Some(number), _) if number < 0.0 && draft.vertices.is_demand(&self.name) => {
                draft.vertices.describe(vertex, &self.name, &number.to_string());
            }
            (Some(number), _) => {
                draft.vertices.describe_number(vertex, &self.name, stand_in(number), number);
            }
            (None, "") => {}
            (None, text) => draft.vertices.describe(vertex, &self.name, text),
        }
    }

    /// Gives the draft's latest edge the value at this index.
    fn describe_edge(&self, index: usize, draft: &mut Draft) {
        match self.number(index) {
            Some(number) => {
                draft.describe_edge_by(&self.name, stand_in(number), number);
            }
            None => draft.describe_edge(&self.name, self.text(index)),
        }
    }

    fn number(&self, index: usize) -> Option<f64> {
        self.numbers.get(index).copied().filter(|number| !number.is_nan())
    }

    fn text(&self, index: usize) -> &str {
        self.texts.get(index).map_or("", String::as_str)
    }
}

/// What a draft gets for the text of a number. It looks at that only to tell numbers from words,
/// and to quote a value that it refuses.
fn stand_in(number: f64) -> &'static str {
    match number {
        f64::INFINITY => "inf",
        f64::NEG_INFINITY => "-inf",
        _ => "0",
    }
}
