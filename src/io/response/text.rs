//! A response as a few lines for people.

use std::fmt::{self, Display, Formatter};

use super::content::Response;
use crate::solve::Alternative;
use crate::solve::description::{Line, SHOWN};
use crate::text::{Number, counted};
use crate::{Spelling, Status, Stop};

impl Response {
    /// What it displays, with the names of options written in this way.
    pub fn spelled(&self, spelling: Spelling) -> String {
        // Only the command hides a list until it is asked for.
        let aside = |text| if spelling == Spelling::Flags { text } else { "" };
        let mut lines = Vec::new();
        if let Some(bound) = self.bound.filter(|_| self.status != Status::Optimal) {
            let gap = self.gap().map(|gap| format!(" (gap {:.2}%)", 100.0 * gap));
            lines.push(("lower bound", format!("{}{}", Number(bound), gap.unwrap_or_default())));
        }
        lines.extend(self.description.lines.iter().map(|line| match line {
            Line::Labelled(label, text) => (*label, text.spelled(spelling)),
            Line::More(more) => ("", format!("and {more} more{}", aside(" (--json lists them)"))),
        }));
        if let Some(tree) = self.tree() {
            let edges = counted(tree.len(), "edge", "edges");
            lines.push(("tree", format!("{edges}{}", aside(" (--json or --output lists them)"))));
        }
        if !self.alternatives.is_empty() {
            let value = |own: &Alternative<_>| {
                format!(
                    "{}{}",
                    Number(own.objective),
                    if own.is_proven { "" } else { " (not proven)" }
                )
            };
            let values: Vec<_> = self.alternatives.iter().take(SHOWN).map(value).collect();
            let more = match self.alternatives.len() - values.len() {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            let lists = aside(" (--json or a .csv --output lists the trees)");
            lines.push(("next best", format!("{}{more}{lists}", values.join(", "))));
        }
        lines.extend(self.notes.iter().map(|note| ("note", note.clone())));
        let (nodes, seconds) = (self.statistics.nodes, self.statistics.seconds);
        let nodes = counted(nodes, "node", "nodes");
        lines.push(("search", format!("{nodes} in {seconds:.3} s by {}", self.method)));
        let lines: String =
            lines.iter().map(|(label, text)| format!("  {label:<16} {text}\n")).collect();
        format!("{}: {}\n{lines}", self.problem(), self.verdict())
    }

    fn verdict(&self) -> String {
        let stop = match self.stopped_by {
            Some(Stop::Time) => "the time limit was reached",
            Some(Stop::Nodes) => "the node limit was reached",
            Some(Stop::Gap) => "the gap was reached",
            Some(Stop::Memory) => "the memory limit was reached",
            Some(Stop::Cancelled) => "the search was cancelled",
            Some(Stop::Numerics) => "an LP could not be solved well enough",
            None if self.is_interim => "the search goes on",
            None => "the method is a heuristic",
        };
        match (self.status, self.objective.map(Number)) {
            (Status::Optimal, Some(value)) => format!("{value}, proven optimal"),
            (_, Some(value))
                if self.bound == self.objective && self.parameter("best").is_some() =>
            {
                format!("{value}, proven optimal, but not the whole list: {stop}")
            }
            (_, Some(value)) => format!("{value}, not proven: {stop}"),
            (Status::Infeasible, _) => "infeasible".into(),
            _ if self.stopped_by.is_none() => "a bound, with no solution".into(),
            _ => format!("no solution found: {stop}"),
        }
    }
}

impl Display for Response {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelled(Spelling::Flags))
    }
}
