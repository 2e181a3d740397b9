//! The model and the options of `center`.

use serde::Serialize;

use super::super::spec::Facilities;
use crate::Result;
use crate::choice::choice;
use crate::solve::keywords::{Keywords, one_of, switch};
use crate::solve::side_data::SideData;
use crate::solve::spec::{self, InputFacts, Spec};

choice! {
    /// How a radius is decided.
    pub enum CenterMethod: "method" {
        /// As a set cover. It is the default unless the network has no cycle.
        Cover = "cover",
        /// By a greedy pass from the leaves, in polynomial time. The network must have no cycle.
        Tree = "tree",
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Model {
    #[serde(flatten)]
    pub(crate) facilities: Facilities,
    pub(crate) vertex_only: bool,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Options {
    pub(crate) method: Option<CenterMethod>,
}

pub(crate) fn from_keywords(_: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let model = Model {
        facilities: Facilities::from_keywords(given)?,
        vertex_only: given.take_or_default("vertex_only", switch)?,
    };
    Ok(Spec {
        model,
        options: Options { method: given.take("method", one_of(CenterMethod::ALL))? },
    })
}

impl spec::Model for Model {
    const IS_LOCATION: bool = true;

    fn problem(&self) -> &'static str {
        "center"
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        self.facilities.side_data()
    }

    fn complete(&mut self, input: &InputFacts<'_>) -> Result<Option<&'static str>> {
        self.facilities.complete(input)?;
        let unused = Facilities::note_on_opening_costs(input);
        Ok(unused.or(self.facilities.note_on_edges(self.vertex_only, input.network)))
    }
}
