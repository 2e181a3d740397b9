//! The model and the options of `ordered`.

use std::path::PathBuf;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::objective::Objective;
use super::options::{Cut, Method, Transform};
use crate::lp::Branching;
use crate::message::option;
use crate::solve::Constraints;
use crate::solve::keywords::{Keywords, Parsed, named, one_of, path, some_of};
use crate::solve::side_data::SideData;
use crate::solve::spec::{self, Spec};
use crate::text::Number;
use crate::{Error, Network, Result};

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) objective: Objective,
    /// The file that the objective's coefficients are yet to be read from.
    pub(crate) coefficient_file: Option<PathBuf>,
    pub(crate) transform: Option<Transform>,
    pub(crate) constraints: Constraints,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Options {
    pub(crate) method: Method,
    pub(crate) branching: Option<Branching>,
    pub(crate) cuts: Option<Vec<Cut>>,
}

#[derive(Clone)]
pub(crate) enum Coefficients {
    Listed(Vec<f64>),
    File(PathBuf),
}

pub(crate) fn from_keywords(_: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let model = Model::new(
        given.take("objective", named)?,
        given.take("coefficients", Coefficients::parse)?,
        given.take("transform", one_of(Transform::ALL))?,
    )?;
    let model = Model { constraints: Constraints::from_keywords(given)?, ..model };
    let options = Options {
        method: given.take_or_default("method", one_of(Method::ALL))?,
        branching: given.take("branching", one_of(Branching::ALL))?,
        cuts: given.take("cuts", some_of(Cut::ALL))?,
    };
    Ok(Spec { model, options })
}

impl Coefficients {
    fn parse(value: &Value) -> Parsed<Self> {
        let Value::Array(list) = value else { return path(value).map(Self::File) };
        let number = |item: &Value| item.as_f64().ok_or(format!("{item} is not a finite number"));
        list.iter().map(number).collect::<Parsed<_>>().map(Self::Listed)
    }
}

impl Model {
    pub(crate) fn new(
        objective: Option<Objective>,
        coefficients: Option<Coefficients>,
        transform: Option<Transform>,
    ) -> Result<Self> {
        let (objective, coefficient_file) = match (objective, coefficients) {
            (Some(objective), None) => (objective, None),
            (None, Some(Coefficients::Listed(list))) => (Objective::Coefficients(list), None),
            (None, Some(Coefficients::File(path))) => {
                (Objective::Coefficients(Vec::new()), Some(path))
            }
            _ => {
                let [objective, coefficients] = ["objective", "coefficients"].map(option);
                return Err(Error::option(format!("give either {objective} or {coefficients}")));
            }
        };
        Ok(Self { objective, coefficient_file, transform, constraints: Constraints::default() })
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self { objective, coefficient_file, transform, constraints } = self;
        let mut map = out.serialize_map(None)?;
        match (objective, coefficient_file) {
            (_, Some(path)) => map.serialize_entry("coefficients", &path.to_string_lossy())?,
            (Objective::Coefficients(list), None) => {
                let list: Vec<_> = list.iter().copied().map(Number).collect();
                map.serialize_entry("coefficients", &list)?;
            }
            (named, None) => map.serialize_entry("objective", &named.to_string())?,
        }
        map.serialize_entry("transform", transform)?;
        for (name, value) in spec::keywords_of(constraints) {
            map.serialize_entry(&name, &value)?;
        }
        map.end()
    }
}

impl spec::Model for Model {
    const NEEDS_PARALLEL_EDGES: bool = true;

    fn problem(&self) -> &'static str {
        "ordered"
    }

    fn constraints(&self) -> Option<&Constraints> {
        Some(&self.constraints)
    }

    fn constraints_mut(&mut self) -> Option<&mut Constraints> {
        Some(&mut self.constraints)
    }

    fn normalise(&mut self, network: &Network) {
        if let Ok(list) = self.objective.coefficients(network.vertex_count() - 1) {
            self.objective = Objective::Coefficients(list);
        }
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        let mut all = Vec::new();
        if let Objective::Coefficients(numbers) = &mut self.objective {
            all.push((
                "coefficients",
                SideData::Numbers { file: &mut self.coefficient_file, numbers },
            ));
        }
        all.extend(self.constraints.side_data());
        all
    }
}
