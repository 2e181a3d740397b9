//! What the location problems add to a result.

use super::placement::Placement;
use crate::Network;
use crate::graph::Role;
use crate::solve::Facility;
use crate::solve::description::{Describe, Description, Focus, Service, vertex_list};
use crate::text::{Number, counted};

impl Describe for Placement {
    fn describe(&self, network: &Network, objective: f64) -> Description {
        let (facilities, assignments) = (self.facilities.clone(), self.assignments.clone());
        let service = Service { facilities, assignments };
        let mut result = Description {
            edges: self.tree.clone().unwrap_or_else(|| service.forest(network)),
            is_tree: self.tree.is_some(),
            focus: Focus::Service(service),
            ..Description::default()
        };
        match self.exact_radius {
            Some((whole, 1)) => result.field("exact_radius", whole.to_string()),
            Some((numerator, denominator)) => {
                let fraction = format!("{numerator}/{denominator}");
                result.field("exact_radius", &fraction);
                result.line("exact radius", fraction);
            }
            None => {}
        }
        if let Some((opening, service)) = self.opening_cost.zip(self.service_cost) {
            result.field("opening_cost", Number(opening));
            result.field("service_cost", Number(service));
            result.line("opening cost", Number(opening));
            result.line("service cost", Number(service));
        }
        self.describe_coverage(objective, &mut result);
        let mut served = vec![0_usize; self.facilities.len()];
        let kind = network.client_kind();
        let clients =
            self.assignments.iter().enumerate().filter(|&(at, _)| network.kind(at) == kind);
        for assignment in clients.filter_map(|(_, assignment)| *assignment) {
            served[assignment.facility] += 1;
        }
        let nouns = network.members(Role::Client).nouns();
        let [one, many] = if kind.is_place() { ["place", "places"] } else { nouns };
        let entries = self.facilities.iter().zip(served).map(|(facility, served)| {
            let served = counted(served, one, many);
            format!("{}, serving {served}", place(network, facility))
        });
        result.list("facility", entries);
        result
    }
}

fn place(network: &Network, facility: &Facility) -> String {
    let name = |vertex| vertex_list(network, &[vertex]);
    match *facility {
        Facility::Vertex(vertex) => format!("at {}", name(vertex)),
        Facility::OnEdge { edge, offset } => {
            format!("{} from {} towards {}", Number(offset), name(edge.u), name(edge.v))
        }
    }
}
