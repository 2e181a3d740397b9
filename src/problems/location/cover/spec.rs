//! The model of `cover`.

use serde::{Serialize, Serializer};

use super::super::radius::Radius;
use super::super::spec::Facilities;
use crate::message::option;
use crate::solve::keywords::{Keywords, switch};
use crate::solve::side_data::SideData;
use crate::solve::spec::{self, InputFacts, Spec};
use crate::{Error, Result};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Model {
    pub(crate) radius: Radius,
    /// It has no `p`.
    #[serde(flatten, serialize_with = "without_p")]
    pub(crate) facilities: Facilities,
    pub(crate) vertex_only: bool,
}

/// The model decides the method.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Options {}

pub(crate) fn from_keywords(_: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let model = Model {
        radius: given.require("radius", Radius::parse)?,
        facilities: Facilities::from_keywords(given)?.with_opening_costs(given)?,
        vertex_only: given.take_or_default("vertex_only", switch)?,
    };
    if model.facilities.p.is_some() {
        return Err(Error::option(format!("{} is no option of cover", option("p"))));
    }
    Ok(Spec { model, options: Options {} })
}

fn without_p<S: Serializer>(facilities: &Facilities, out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(spec::keywords_of(facilities).into_iter().filter(|(name, _)| name != "p"))
}

impl spec::Model for Model {
    const IS_LOCATION: bool = true;

    fn problem(&self) -> &'static str {
        "cover"
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        self.facilities.side_data()
    }

    fn complete(&mut self, input: &InputFacts<'_>) -> Result<Option<&'static str>> {
        let note = self.facilities.complete_opening_costs(input);
        self.facilities.complete_demands(input)?;
        Ok(note.or(self.facilities.note_on_edges(self.vertex_only, input.network)))
    }
}
