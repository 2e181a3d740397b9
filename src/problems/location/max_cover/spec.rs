//! The model of `max-cover`. Its options are the median's.

use serde::Serialize;

use super::super::median::spec::{MedianMethod, Options};
use super::super::radius::Radius;
use super::super::spec::Facilities;
use crate::Result;
use crate::solve::keywords::{Keywords, one_of};
use crate::solve::side_data::SideData;
use crate::solve::spec::{self, InputFacts, Spec};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Model {
    pub(crate) radius: Radius,
    #[serde(flatten)]
    pub(crate) facilities: Facilities,
}

pub(crate) fn from_keywords(_: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let radius = given.require("radius", Radius::parse)?;
    let model = Model { radius, facilities: Facilities::from_keywords(given)? };
    let method = given.take("method", one_of(MedianMethod::ALL))?;
    Ok(Spec { model, options: Options { method } })
}

impl spec::Model for Model {
    const IS_LOCATION: bool = true;

    fn problem(&self) -> &'static str {
        "max-cover"
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        self.facilities.side_data()
    }

    fn complete(&mut self, input: &InputFacts<'_>) -> Result<Option<&'static str>> {
        self.facilities.complete(input).map(|()| Facilities::note_on_opening_costs(input))
    }
}
