//! The model and the options of `tree`.

use serde::Serialize;

use super::options::{Cut, Method};
use crate::Result;
use crate::lp::Branching;
use crate::solve::Constraints;
use crate::solve::keywords::{Keywords, one_of, some_of};
use crate::solve::side_data::SideData;
use crate::solve::spec::{self, Spec};

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Model {
    #[serde(flatten)]
    pub(crate) constraints: Constraints,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Options {
    pub(crate) method: Method,
    pub(crate) branching: Option<Branching>,
    pub(crate) cuts: Option<Vec<Cut>>,
}

pub(crate) fn from_keywords(_: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let model = Model { constraints: Constraints::from_keywords(given)? };
    let options = Options {
        method: given.take_or_default("method", one_of(Method::ALL))?,
        branching: given.take("branching", one_of(Branching::ALL))?,
        cuts: given.take("cuts", some_of(Cut::ALL))?,
    };
    Ok(Spec { model, options })
}

impl Options {
    pub(super) fn has_cut(&self, cut: Cut) -> bool {
        self.cuts.as_ref().is_none_or(|cuts| cuts.contains(&cut))
    }
}

impl spec::Model for Model {
    fn problem(&self) -> &'static str {
        "tree"
    }

    fn constraints(&self) -> Option<&Constraints> {
        Some(&self.constraints)
    }

    fn constraints_mut(&mut self) -> Option<&mut Constraints> {
        Some(&mut self.constraints)
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        self.constraints.side_data()
    }
}
