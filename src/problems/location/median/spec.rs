//! The model and the options of `median`.

use serde::Serialize;

use super::super::spec::Facilities;
use crate::Result;
use crate::choice::choice;
use crate::solve::keywords::{Keywords, one_of};
use crate::solve::side_data::SideData;
use crate::solve::spec::{self, InputFacts, Spec};

choice! {
    /// How the nodes below the root are bounded.
    pub enum MedianMethod: "method" {
        /// By a multiplier on each client, and with many facilities on odd-set cuts too, with no
        /// LP. It is the default unless the instance is tiny.
        Lagrangian = "lagrangian",
        /// By an LP with one column a client, and Benders cuts.
        Benders = "benders",
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Model {
    #[serde(flatten)]
    pub(crate) facilities: Facilities,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Options {
    pub(crate) method: Option<MedianMethod>,
}

pub(crate) fn from_keywords(_: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let model = Model { facilities: Facilities::from_keywords(given)?.with_opening_costs(given)? };
    Ok(Spec {
        model,
        options: Options { method: given.take("method", one_of(MedianMethod::ALL))? },
    })
}

impl spec::Model for Model {
    const IS_LOCATION: bool = true;

    fn problem(&self) -> &'static str {
        "median"
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        self.facilities.side_data()
    }

    fn complete(&mut self, input: &InputFacts<'_>) -> Result<Option<&'static str>> {
        let facilities = &mut self.facilities;
        let note = facilities.complete_opening_costs(input);
        facilities.complete(input)?;
        let is_p_unused = facilities.p.is_none() && input.facilities.is_some();
        Ok(note.or(is_p_unused.then_some("with opening costs, the p of the input is not used")))
    }
}
