//! The choices that a caller has in reading a network.

use std::fmt;
use std::str::FromStr;

use super::Format;
use super::fault::quote;
use crate::choice::hint;
use crate::{Error, Metric, Result};

/// How to read a network. Start from [`ReadOptions::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. By default it is told from the content.
    pub format: Option<Format>,
    /// The column or attribute that holds the weights. By default it is the one called weight,
    /// length, distance, dist or cost.
    pub weight: Option<String>,
    /// A distance to use in place of the file's weights.
    pub distance: Option<Distance>,
    /// Which point set of an OR-Library file to read, counted from 1.
    pub instance: Option<usize>,
    /// Whether faulty weights are an error, as they are by default. If not, every weight is 1
    /// unless all of them can be read.
    pub needs_weights: bool,
    /// Keeps all parallel edges, in place of the lightest.
    pub keep_parallel_edges: bool,
    /// Keeps only the component with the most vertices.
    pub largest_component: bool,
    /// Puts each vertex without coordinates at the mean of its neighbours.
    pub fill_coordinates: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            weight: None,
            distance: None,
            instance: None,
            needs_weights: true,
            keep_parallel_edges: false,
            largest_component: false,
            fill_coordinates: false,
        }
    }
}

impl ReadOptions {
    pub(super) fn validate(&self) -> Result<()> {
        if self.weight.is_some() && self.distance.is_some() {
            return Err(Error::Invalid(
                "--weight and --distance both set the weights; give one".into(),
            ));
        }
        Ok(())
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
    const NAMES: [(&str, Self); 5] = [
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

impl FromStr for Distance {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        by_name("distance", name, &Self::NAMES)
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(name_of(self, &Self::NAMES))
    }
}

/// The choice with this name, in any letter case, or an error that lists the names.
pub(super) fn by_name<T: Copy>(kind: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(known, _)| known).collect();
        Error::Invalid(format!(
            "there is no {kind} {}; choose from {}{}",
            quote(name),
            names.join(", "),
            hint(name, &names)
        ))
    })
}

/// The first name of a choice.
pub(super) fn name_of<T: PartialEq>(choice: &T, choices: &[(&'static str, T)]) -> &'static str {
    choices.iter().find(|(_, known)| known == choice).map_or("", |&(name, _)| name)
}
