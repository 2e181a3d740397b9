//! The choices that a caller has in reading a network.

use serde::{Deserialize, Serialize};

use super::format::Format;
use super::names::named;
use crate::message::option;
use crate::{Direction, Error, Message, Metric, Result};

/// How to read a network. Start from [`ReadOptions::default`] and set fields.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. By default it is told from the content.
    pub format: Option<Format>,
    /// The column or attribute that holds the weights. By default it is the one called weight,
    /// length, distance, dist or cost.
    pub weight: Option<String>,
    /// A distance to use in place of the file's weights.
    pub distance: Option<Distance>,
    /// For a location problem: keeps the arcs of a network, and says which way the trips go. In a
    /// table of costs they go from a row to a column, and by default to the facility.
    pub direction: Option<Direction>,
    /// The two columns that hold an edge's ends or a client and a site, by their headings or their
    /// numbers from 1.
    pub columns: Option<[String; 2]>,
    /// The attribute or column whose values are the vertices' ids, such as GML's `label`.
    pub id: Option<String>,
    /// The sheet of a workbook. By default edges and matrices come before points.
    pub sheet: Option<String>,
    /// The vertex attribute or column that gives [`Input::demands`](crate::io::Input::demands).
    pub demand_column: Option<String>,
    /// Which point set of an OR-Library file to read, counted from 1.
    pub instance: Option<usize>,
    /// Whether faulty weights are an error, as they are by default. If not, every weight is 1
    /// unless all of them can be read.
    pub needs_weights: bool,
    /// Keeps all parallel edges, in place of the lightest.
    pub keep_parallel_edges: bool,
    /// The columns or attributes that become the network's
    /// [edge values](crate::Network::edge_values), for budgets. Parallel edges are then kept.
    #[serde(skip)]
    pub edge_values: Vec<String>,
    /// Keeps only the component with the most vertices.
    pub largest_component: bool,
    /// Puts each vertex without coordinates at the mean of its neighbours.
    pub fill_coordinates: bool,
    /// Whether a table of costs is wanted where the input could also be a network.
    #[serde(skip)]
    pub(crate) for_location: bool,
    /// Whether the edges' other attributes are kept, for output files.
    #[serde(skip)]
    pub(crate) carries_attributes: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            weight: None,
            distance: None,
            direction: None,
            columns: None,
            id: None,
            sheet: None,
            demand_column: None,
            instance: None,
            needs_weights: true,
            keep_parallel_edges: false,
            largest_component: false,
            fill_coordinates: false,
            edge_values: Vec::new(),
            for_location: false,
            carries_attributes: false,
        }
    }
}

impl ReadOptions {
    /// Refuses options that contradict each other.
    pub(crate) fn validate(&self) -> Result<()> {
        match self.conflict() {
            Some(conflict) => Err(Error::Invalid(conflict.to_string())),
            None => Ok(()),
        }
    }

    /// Why the options contradict each other, if they do, with their names as data.
    pub(crate) fn conflict(&self) -> Option<Message> {
        let (weight, distance, columns) = (option("weight"), option("distance"), option("columns"));
        let lists_no_edges =
            matches!(self.format, Some(Format::Points | Format::Matrix | Format::Adjacency));
        let cause = match &self.columns {
            _ if self.weight.is_some() && self.distance.is_some() => {
                format!("{weight} and {distance} both set the weights; give one")
            }
            Some([from, to]) if from == to => {
                format!("{columns} names one column twice; give the two ends of an edge")
            }
            Some(_) if lists_no_edges => {
                let format = option("format");
                format!("{columns} is for a list of edges, but {format} names none; give one")
            }
            _ => return None,
        };
        Some(cause.into())
    }
}

/// A way to weigh the edges that overrides the file's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distance {
    /// The straight line between the coordinates.
    Euclidean,
    /// The straight line, rounded to the nearest whole number.
    Rounded,
    /// The straight line, rounded down.
    Floor,
    /// Kilometres over the Earth's surface, with x as longitude and y as latitude.
    GreatCircle,
    /// 1 for every edge.
    Hops,
}

impl Distance {
    const NAMES: &[(&str, Self)] = &[
        ("euclidean", Self::Euclidean),
        ("rounded", Self::Rounded),
        ("floor", Self::Floor),
        ("great-circle", Self::GreatCircle),
        ("hops", Self::Hops),
    ];

    pub(super) fn metric(self) -> Metric {
        match self {
            Self::Euclidean => Metric::Euclidean,
            Self::Rounded => Metric::Rounded,
            Self::Floor => Metric::Floor,
            Self::GreatCircle => Metric::GreatCircle,
            Self::Hops => Metric::Unit,
        }
    }
}

named!(Distance, "distance");

impl Direction {
    const NAMES: &[(&str, Self)] =
        &[("to-facility", Self::ToFacility), ("from-facility", Self::FromFacility)];
}

named!(Direction, "direction");
