//! An answer as a few lines for people.

pub(crate) use crate::text::{counted, readable};
use std::fmt::{self, Display, Formatter, Write};

use super::{Answer, Number};
use crate::engine::Statistics;
use crate::{Network, Status, Stop};

/// A list shows this many entries, and counts the rest.
pub(super) const SHOWN: usize = 10;

impl Display for Answer {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let stop = match self.stopped_by {
            Some(Stop::Time) => "the time limit was reached",
            Some(Stop::Nodes) => "the node limit was reached",
            Some(Stop::Gap) => "the gap was reached",
            Some(Stop::Memory) => "the memory limit was reached",
            Some(Stop::Cancelled) => "the search was cancelled",
            None => "the method is a heuristic",
        };
        let problem = self.problem;
        match (self.status, self.objective) {
            (Status::Optimal, Some(value)) => writeln!(out, "{problem}: {value}, proven optimal")?,
            (_, Some(value)) => writeln!(out, "{problem}: {value}, not proven: {stop}")?,
            (Status::Infeasible, _) => writeln!(out, "{problem}: infeasible")?,
            _ if self.stopped_by.is_none() => {
                writeln!(out, "{problem}: a bound, with no solution")?
            }
            _ => writeln!(out, "{problem}: no solution found: {stop}")?,
        }
        let mut line = |label: &str, text: &dyn Display| writeln!(out, "  {label:<16} {text}");
        if let Some(bound) = self.bound.filter(|_| self.status != Status::Optimal) {
            let gap = self.gap.map(|gap| format!(" (gap {:.2}%)", 100.0 * gap)).unwrap_or_default();
            line("lower bound", &format!("{bound}{gap}"))?;
        }
        for (label, text) in &self.lines {
            line(label, text)?;
        }
        if let Some(tree) = &self.tree {
            line(
                "tree",
                &format!(
                    "{} (--json or --output lists them)",
                    counted(tree.len() as u64, "edge", "edges")
                ),
            )?;
        }
        for note in &self.notes {
            line("note", note)?;
        }
        let Statistics { nodes, seconds, .. } = self.stats;
        line(
            "search",
            &format!("{} in {seconds:.3} s by {}", counted(nodes, "node", "nodes"), self.method),
        )
    }
}

impl Display for Number {
    /// Ten digits, which hides the noise of floating-point sums.
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let short = if self.0.fract() == 0.0 {
            self.0
        } else {
            format!("{:.9e}", self.0).parse().unwrap_or(self.0)
        };
        let is_plain = short == 0.0 || (1e-5..1e16).contains(&short.abs());
        out.pad(&if is_plain { format!("{short}") } else { format!("{short:e}") })
    }
}

/// The number of vertices, and the first few by label or id.
pub(super) fn vertex_list(network: &Network, vertices: &[usize]) -> String {
    let name = |&vertex: &usize| {
        readable(network.label(vertex).or(network.id(vertex)).unwrap_or_default())
    };
    let names: Vec<String> = vertices.iter().take(SHOWN).map(name).collect();
    match vertices.len() {
        0 => "none".into(),
        1..=SHOWN => names.join(", "),
        count => format!("{} and {} more", names.join(", "), count - SHOWN),
    }
}

pub(super) fn disconnected(
    network: &Network,
    components: &[Vec<usize>],
) -> Vec<(&'static str, String)> {
    let mut lines = vec![(
        "cause",
        format!("the network has {} components, and so no spanning tree", components.len()),
    )];
    for component in components.iter().take(SHOWN) {
        let size = counted(component.len() as u64, "vertex", "vertices");
        lines.push(("component", format!("{size}: {}", vertex_list(network, component))));
    }
    if components.len() > SHOWN {
        lines.push(("", format!("and {} more (--json lists them)", components.len() - SHOWN)));
    }
    lines.push(("remedy", "--largest-component solves the first alone".into()));
    lines
}

/// Each plug-in's calls, time and effect.
pub(crate) fn plugin_table(statistics: &Statistics) -> String {
    let mut table = format!(
        "{:<10} {:<16} {:>10} {:>9} {:>10}\n",
        "role", "plug-in", "calls", "seconds", "effect"
    );
    let mut records: Vec<_> = statistics.plugins.iter().collect();
    records.sort_by_key(|record| record.role.name());
    for record in records {
        let (role, name, calls) = (record.role, record.name, record.calls);
        let _ = writeln!(
            table,
            "{role:<10} {name:<16} {calls:>10} {:>9.3} {:>10}",
            record.seconds, record.effect
        );
    }
    table
}
