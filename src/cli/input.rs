//! The flags that say what to read.

use std::path::PathBuf;

use clap::Args;

use crate::Direction;
use crate::api::keywords::two_names;
use crate::api::{Data, Request, Spec};
use crate::io::{Distance, Format, ReadOptions};

#[derive(Args, Clone)]
pub(super) struct InputOptions {
    /// The network, or - for standard input
    pub(super) file: PathBuf,
    /// The file's format [default: told from its content]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    format: Option<Format>,
    /// The column or attribute that holds the weights
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    weight: Option<String>,
    /// Weigh edges by euclidean, rounded, floor, great-circle or hops
    #[arg(long, value_name = "KIND", help_heading = "Input")]
    distance: Option<Distance>,
    /// Keep the arcs for a location problem, whose trips go to-facility or from-facility
    #[arg(long, value_name = "WAY", help_heading = "Input")]
    direction: Option<Direction>,
    /// The columns that hold an edge's ends, by their headings or their numbers from 1
    #[arg(long, value_name = "FROM,TO", value_parser = two_names, help_heading = "Input")]
    columns: Option<[String; 2]>,
    /// The attribute or column that holds the vertices' ids, such as GML's label
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    id: Option<String>,
    /// The sheet of a workbook [default: edges or a matrix before points]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    sheet: Option<String>,
    /// The column or vertex attribute that holds the demands
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    demand_column: Option<String>,
    /// Which point set of an OR-Library file to read, from 1
    #[arg(long, value_name = "K", help_heading = "Input")]
    instance: Option<usize>,
    /// Keep only the component with the most vertices
    #[arg(long, help_heading = "Input")]
    largest_component: bool,
    /// Put each vertex without coordinates at the mean of its neighbours
    #[arg(long, help_heading = "Input")]
    fill_coordinates: bool,
}

impl InputOptions {
    pub(super) fn request(&self, spec: Spec) -> Request {
        let mut request = Request::new(spec, Data::file(&self.file));
        request.reading = self.reading();
        request
    }

    pub(super) fn reading(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            weight: self.weight.clone(),
            distance: self.distance,
            direction: self.direction,
            columns: self.columns.clone(),
            id: self.id.clone(),
            sheet: self.sheet.clone(),
            demand_column: self.demand_column.clone(),
            instance: self.instance,
            largest_component: self.largest_component,
            fill_coordinates: self.fill_coordinates,
            ..ReadOptions::default()
        }
    }
}
