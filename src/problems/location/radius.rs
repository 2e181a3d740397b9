//! The radius of a covering problem: a plain distance, which demands do not weight.

use std::fmt;

use serde::Serialize;
use serde_json::Value;

use crate::message::option;
use crate::solve::keywords::Parsed;
use crate::text::Number;
use crate::tolerance::RADIUS_ERROR;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Radius(Number);

impl Radius {
    pub(crate) fn new(radius: f64) -> Self {
        Self(Number(radius + 0.0))
    }

    pub(super) fn parse(value: &Value) -> Parsed<Self> {
        value.as_f64().map(Self::new).ok_or_else(|| "give a finite number".into())
    }

    pub(super) fn validate(self) -> Result<()> {
        if (0.0..f64::INFINITY).contains(&self.0.0) {
            return Ok(());
        }
        let radius = option("radius");
        Err(Error::option(format!("{radius} is {self}; it must be a finite number, 0 or more")))
    }

    /// The greatest computed distance that is covered. A path whose decimal lengths add up to the
    /// radius may pass it by rounding, as 0.1 + 0.2 passes 0.3.
    pub(super) fn reach(self) -> f64 {
        (self.0.0 * (1.0 + RADIUS_ERROR)).min(f64::MAX)
    }

    /// The same for a search from a client, which adds up a path from its other end. It finds every
    /// site within [`reach`](Self::reach), and none that the check refuses.
    pub(super) fn searched_reach(self) -> f64 {
        self.reach().midpoint(self.checked_reach())
    }

    /// The same for the check of a cover. A facility inside an edge is placed at the very end of a
    /// client's [`reach`](Self::reach), and the check adds up that path in another order.
    pub(super) fn checked_reach(self) -> f64 {
        Self::new(self.reach()).reach()
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
