//! Why a problem has no solution and what would bring one, as a result says it.

use serde_json::{Value, json};

use super::description::{Description, Field, Focus, vertex_list};
use super::report::{Constraint, Infeasibility};
use crate::Network;
use crate::message::option;
use crate::text::{Number, counted, readable};

impl Description {
    /// Why there is no solution, and what would bring one.
    pub(crate) fn of_infeasibility(cause: &Infeasibility, network: &Network) -> Self {
        let largest = option("largest_component");
        let size = |components: &[_]| counted(components.len(), "component", "components");
        let (components, cause, remedy) = match cause {
            Infeasibility::TooFewEdges { least_limit } => {
                let mut description = Self::default();
                description.field("least_limit", least_limit);
                let cause = "the smallest limit that a spanning tree can meet is";
                description.line("cause", format!("{cause} {least_limit}"));
                return description;
            }
            Infeasibility::Constraints { conflict, is_minimal } => {
                return Self::of_conflict(conflict, *is_minimal, network);
            }
            Infeasibility::NoPoint => return Self::default(),
            Infeasibility::LazyRows => {
                let mut description = Self::default();
                description.line("cause", "no solution meets the lazy rows");
                return description;
            }
            Infeasibility::Uncovered { clients } => {
                let count = counted(clients.len(), "client", "clients");
                let cause = format!("{count} with no site within the radius");
                let remedy = format!("add sites, or raise {}", option("radius"));
                return Self::of_unserved(clients, &cause, &remedy, network);
            }
            Infeasibility::Unreachable { clients } => {
                let cause =
                    format!("no site can serve {}", counted(clients.len(), "client", "clients"));
                let remedy = "give each a way to a site, or a demand of 0";
                return Self::of_unserved(clients, &cause, remedy, network);
            }
            Infeasibility::NoCover { clients, available } => {
                let cause = format!(
                    "every client has a site, but {} alone need more than the {} left to place",
                    counted(clients.len(), "client", "clients"),
                    counted(*available, "facility", "facilities")
                );
                return Self::of_unserved(clients, &cause, "raise p", network);
            }
            Infeasibility::Disconnected { components } => (
                components,
                format!("the network has {}, and so no spanning tree", size(components)),
                format!("{largest} solves the first alone"),
            ),
            Infeasibility::TooFewFacilities { components, available } => (
                components,
                format!(
                    "{} with demand and no fixed facility, and {} left to place",
                    size(components),
                    counted(*available, "facility", "facilities")
                ),
                format!("raise p by {}, or use {largest}", components.len() - available),
            ),
            Infeasibility::NoSite { components } => (
                components,
                format!("{} with demand and no site", size(components)),
                format!("add a site in each, or use {largest}"),
            ),
        };
        let mut description =
            Self { focus: Focus::Components(components.clone()), ..Self::default() };
        description.fields.insert("components", Field::VertexLists(components.clone()));
        description.line("cause", cause);
        let entries = components.iter().map(|component| {
            let size = counted(component.len(), "vertex", "vertices");
            format!("{size}: {}", vertex_list(network, component))
        });
        description.list("component", entries);
        description.line("remedy", remedy);
        description
    }

    fn of_unserved(clients: &[usize], cause: &str, remedy: &str, network: &Network) -> Self {
        let mut description = Self::default();
        description.fields.insert("clients", Field::Vertices(clients.to_vec()));
        description.line("cause", cause);
        description.line("clients", vertex_list(network, clients));
        description.line("remedy", remedy);
        description
    }

    fn of_conflict(conflict: &[Constraint], is_minimal: bool, network: &Network) -> Self {
        let mut description = Self::default();
        let (fields, words): (Vec<_>, Vec<_>) =
            conflict.iter().map(|own| own.stated(network)).unzip();
        description.field("conflict", fields);
        description.field("conflict_is_minimal", is_minimal);
        let (cause, remedy) = match (conflict.len(), is_minimal) {
            (1, _) => ("this constraint alone leaves no tree".into(), "loosen it"),
            (count, true) => (
                format!("these {count} constraints leave no tree, and each has a part in that"),
                "loosen one of them; other conflicts may remain",
            ),
            (count, false) => (
                format!("these {count} constraints leave no tree, and fewer may suffice"),
                "loosen some of them",
            ),
        };
        description.line("cause", cause);
        description.list("conflict", words.into_iter());
        description.line("remedy", remedy);
        description
    }
}

impl Constraint {
    /// As the JSON result has it, and in words.
    fn stated(&self, network: &Network) -> (Value, String) {
        let name = |vertex| vertex_list(network, &[vertex]);
        let edge = |kind: &str, verb: &str, u, v| {
            let fields = json!({"constraint": kind, "u": network.id(u), "v": network.id(v)});
            (fields, format!("the edge {}-{} is {verb}", name(u), name(v)))
        };
        match *self {
            Self::Require(u, v) => edge("require", "required", u, v),
            Self::Forbid(u, v) => edge("forbid", "forbidden", u, v),
            Self::DegreeLimit { vertex, limit } => (
                json!({"constraint": "degree_limit", "vertex": network.id(vertex), "limit": limit}),
                format!("vertex {} has at most {}", name(vertex), counted(limit, "edge", "edges")),
            ),
            Self::Budget { ref name, most } => (
                json!({"constraint": "budget", "name": name, "limit": Number(most)}),
                format!("the total {} is at most {}", readable(name), Number(most)),
            ),
            Self::MaxBranchVertices(limit) => (
                json!({"constraint": "max_branch_vertices", "limit": limit}),
                format!("at most {}", counted(limit, "vertex branches", "vertices branch")),
            ),
        }
    }
}
