//! What a check has found, and what it has left unchecked.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;
use serde_json::{Map, Value};

use crate::text::{Number, counted, readable};

/// A list among the parameters is shown whole up to this length.
const SHOWN: usize = 10;

/// Whether a result holds. It serialises as `spanwright verify --json` prints it.
#[derive(Clone, Debug, Serialize)]
pub struct Verdict {
    /// `valid`, `wrong` or `empty`.
    pub(super) verdict: &'static str,
    pub(super) objective: Option<Number>,
    pub(super) reason: String,
    /// The problem as the result states it.
    pub(super) problem: String,
    pub(super) checked: Vec<&'static str>,
    pub(super) not_checked: Vec<String>,
    /// The line on how the network was read.
    #[serde(skip)]
    pub(crate) input: String,
}

impl Verdict {
    /// Whether the solution is feasible and has the values that are stated, or the problem is
    /// infeasible as stated. It does not say that a solution is optimal.
    pub fn is_valid(&self) -> bool {
        self.verdict == "valid"
    }

    /// What was confirmed, or the first fault.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The result's fields that have passed their checks.
    pub fn checked(&self) -> &[&str] {
        &self.checked
    }

    /// What the result claims beyond that.
    pub fn not_checked(&self) -> &[String] {
        &self.not_checked
    }
}

impl Display for Verdict {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}: {}", self.verdict, self.reason)?;
        let checked = (!self.checked.is_empty()).then(|| self.checked.join(", "));
        let lines = [("problem", &self.problem)]
            .into_iter()
            .chain(checked.iter().map(|fields| ("checked", fields)))
            .chain(self.not_checked.iter().map(|claim| ("not checked", claim)));
        lines.into_iter().try_for_each(|(label, text)| writeln!(out, "  {label:<12} {text}"))
    }
}

/// A problem's name and parameters on one line.
pub(super) fn in_words(problem: &str, parameters: &Map<String, Value>) -> String {
    let stated = parameters.iter().filter_map(|(name, value)| {
        Some(match value {
            Value::Null | Value::Bool(false) => return None,
            Value::Bool(true) => name.clone(),
            Value::Array(list) if list.len() > SHOWN => format!("{name} ({} entries)", list.len()),
            Value::Object(_) if name == "places" => {
                let count = |role: &str| value[role]["ids"].as_array().map_or(0, Vec::len);
                format!(
                    "{} off the network",
                    counted(count("clients") + count("sites"), "place", "places")
                )
            }
            Value::Object(table) if name != "budget" => {
                let vertices = counted(table.len(), "vertex", "vertices");
                let sum = Number(table.values().filter_map(Value::as_f64).sum());
                format!("{name} for {vertices} (sum {sum})")
            }
            value => format!("{name} {value}"),
        })
    });
    readable(&[problem.to_owned()].into_iter().chain(stated).collect::<Vec<_>>().join(", "))
}
