//! What the location problems add to an answer.

use serde_json::{Value, json};

use super::overlay::service_forest;
use super::text::{SHOWN, counted, vertex_list};
use super::{Answer, Describe, Focus, Number, ids};
use crate::Network;
use crate::problems::Infeasibility;
use crate::problems::location::{Assignment, BestTree, Facility, Placement};

impl Describe for Placement {
    fn describe(&self, network: &Network, answer: &mut Answer) {
        match &self.tree {
            Some(tree) => answer.set_tree(network, tree),
            None => answer.overlay.edges = service_forest(network, self),
        }
        answer.overlay.focus = Focus::Service(self.clone());
        if let Some((numerator, denominator)) = self.exact_radius {
            let fraction = match denominator {
                1 => numerator.to_string(),
                _ => format!("{numerator}/{denominator}"),
            };
            answer.lines.extend((denominator > 1).then(|| ("exact radius", fraction.clone())));
            answer.details.insert("exact_radius".into(), fraction.into());
        }
        let facility = |facility: &Facility| match *facility {
            Facility::Vertex(vertex) => json!({"vertex": network.id(vertex)}),
            Facility::OnEdge { edge, offset } => {
                json!({"u": network.id(edge.u), "v": network.id(edge.v), "offset": Number(offset)})
            }
        };
        answer.details.insert("facilities".into(), self.facilities.iter().map(facility).collect());
        let mut served = vec![0; self.facilities.len()];
        let mut assignments = Vec::new();
        for (vertex, assignment) in self.assignments.iter().enumerate() {
            let Some(Assignment { facility, distance }) = *assignment else { continue };
            served[facility] += 1;
            let (vertex, distance) = (network.id(vertex), Number(distance));
            assignments.push(json!({"vertex": vertex, "facility": facility, "distance": distance}));
        }
        answer.details.insert("assignments".into(), Value::Array(assignments));
        for (facility, served) in self.facilities.iter().zip(served).take(SHOWN) {
            let name = |vertex| vertex_list(network, &[vertex]);
            let place = match *facility {
                Facility::Vertex(vertex) => format!("at {}", name(vertex)),
                Facility::OnEdge { edge, offset } => {
                    format!("{} from {} towards {}", Number(offset), name(edge.u), name(edge.v))
                }
            };
            let served = counted(served, "vertex", "vertices");
            answer.lines.push(("facility", format!("{place}, serving {served}")));
        }
        if self.facilities.len() > SHOWN {
            let more = self.facilities.len() - SHOWN;
            answer.lines.push(("", format!("and {more} more (--json lists them)")));
        }
    }
}

impl Describe for BestTree {
    fn describe(&self, network: &Network, answer: &mut Answer) {
        self.placement.describe(network, answer);
        answer.set_tree(network, &self.edges);
        answer.details.insert("tree_radius".into(), json!(Number(self.radius)));
        answer.details.insert("roots".into(), self.roots.into());
        answer.details.insert("spanning_trees".into(), json!(self.spanning_trees));
        answer.lines.push(("radius on tree", Number(self.radius).to_string()));
        answer.lines.push(("roots tried", self.roots.to_string()));
        answer.lines.extend(self.spanning_trees.clone().map(|count| ("spanning trees", count)));
    }
}

impl Answer {
    /// Says why some demand cannot be served, if that is the cause.
    pub(super) fn add_unserved(&mut self, network: &Network, cause: &Infeasibility) {
        let (components, cause, remedy) = match cause {
            Infeasibility::TooFewFacilities { components, available } => (
                components,
                format!(
                    "{} with demand and no fixed facility, and {} left to place",
                    counted(components.len() as u64, "component", "components"),
                    counted(*available as u64, "facility", "facilities")
                ),
                format!("raise p by {}, or use --largest-component", components.len() - available),
            ),
            Infeasibility::NoSite { components } => (
                components,
                format!(
                    "{} with demand and no site",
                    counted(components.len() as u64, "component", "components")
                ),
                "add a site in each, or use --largest-component".into(),
            ),
            _ => return,
        };
        let all = components.iter().map(|component| ids(network, component)).collect();
        self.details.insert("components".into(), Value::Array(all));
        self.overlay.focus = Focus::Components(components.clone());
        self.lines.push(("cause", cause));
        let shown = components.iter().take(SHOWN);
        self.lines.extend(shown.map(|component| ("component", vertex_list(network, component))));
        self.lines.push(("remedy", remedy));
    }
}
