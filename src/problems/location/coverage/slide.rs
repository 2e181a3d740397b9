//! Sliding each facility along its edge to where its clients are served best.
//!
//! The costs of the clients behind one end rise along the edge and those behind the other fall, so
//! the best point is an end, or where the highest of each kind cross. This turns a cover at some
//! tested radius into a solution whose radius is that of an intersection point.

use super::super::service::Service;
use crate::Edge;
use crate::solve::Facility;
use crate::tolerance::RADIUS_TOLERANCE;

/// A client: its demand, and its distance to the end of the edge by which it comes.
type Approach = (f64, f64);

/// Slides the facilities for as long as that lowers the radius.
pub(in super::super) fn slid(service: Service<'_>) -> Service<'_> {
    let mut service = on_shortest_edges(service);
    while service.placed().iter().any(|facility| matches!(facility, Facility::OnEdge { .. })) {
        let (radius, next) = (service.radius(), slide_once(&service));
        let new_radius = next.radius();
        if new_radius <= radius * (1.0 + RADIUS_TOLERANCE / 100.0) {
            service = next;
        }
        if new_radius >= radius * (1.0 - RADIUS_TOLERANCE / 100.0) {
            break;
        }
    }
    service
}

/// The same solution or a better one, in which every facility serves some vertex, and one inside
/// an edge serves both its ends.
pub(in super::super) fn tidied(service: Service<'_>) -> Service<'_> {
    let mut service = slid(service);
    loop {
        let instance = service.instance;
        let mut serves = vec![[false; 2]; service.facilities.len()];
        for (facility, side) in (0..instance.vertex_count()).filter_map(|v| service.server(v)) {
            serves[facility][side] = true;
        }
        let tidy = |(&facility, serves): (&Facility, &[bool; 2])| match (facility, serves) {
            (_, [false, false]) => None,
            (Facility::OnEdge { edge, .. }, [true, false]) => Some(Facility::Vertex(edge.u)),
            (Facility::OnEdge { edge, .. }, [false, true]) => Some(Facility::Vertex(edge.v)),
            _ => Some(facility),
        };
        let placed = service.facilities.iter().zip(&serves).skip(instance.fixed.len());
        let placed: Vec<Facility> = placed.filter_map(tidy).collect();
        if placed == service.placed() {
            return service;
        }
        service = Service::new(instance, placed);
    }
}

/// Moves each facility to the shortest of parallel edges, where it is no farther from either end.
/// A result names a facility's edge by its ends alone, and means that one.
fn on_shortest_edges(service: Service<'_>) -> Service<'_> {
    let Some(graph) = &service.instance.graph else { return service };
    let moved = |&facility: &Facility| {
        let Facility::OnEdge { edge, offset } = facility else { return facility };
        let shortest = graph.at(edge.u).iter().find(|half_edge| half_edge.to as usize == edge.v);
        match shortest.filter(|shortest| shortest.length < edge.weight) {
            Some(shortest) => Facility::along(Edge { weight: shortest.length, ..edge }, offset),
            None => facility,
        }
    };
    let placed: Vec<Facility> = service.placed().iter().map(moved).collect();
    if placed == service.placed() { service } else { Service::new(service.instance, placed) }
}

fn slide_once<'i>(service: &Service<'i>) -> Service<'i> {
    let instance = service.instance;
    let mut sides: Vec<[Vec<Approach>; 2]> = vec![Default::default(); service.facilities.len()];
    for &client in &instance.clients {
        if let Some((facility, side)) = service.server(client)
            && let Facility::OnEdge { edge, offset } = service.facilities[facility]
        {
            let inside = [offset, edge.weight - offset][side];
            let outside = (service.label(client).distance - inside).max(0.0);
            sides[facility][side].push((instance.demands[client], outside));
        }
    }
    let slide = |(&facility, [near, far]): (&Facility, &[Vec<Approach>; 2])| match facility {
        Facility::OnEdge { edge, .. } => best_point(edge, near, far),
        Facility::Vertex(_) => facility,
    };
    Service::new(
        instance,
        service.facilities.iter().zip(&sides).skip(instance.fixed.len()).map(slide),
    )
}

/// The best point of an edge for the clients that come by `u` and those that come by `v`.
fn best_point(edge: Edge, by_u: &[Approach], by_v: &[Approach]) -> Facility {
    // Newton's method on a concave function: it rises to the root in finitely many steps.
    let mut radius = 0.0;
    loop {
        let Some(far) = tightest(radius, by_v) else { return Facility::Vertex(edge.u) };
        let Some(near) = tightest(radius, by_u) else { return Facility::Vertex(edge.v) };
        let crossing = (near.1 + edge.weight + far.1) * (near.0 * far.0) / (near.0 + far.0);
        if crossing <= radius {
            // The heavier client feels an error in the offset more, so it is taken from its side.
            let (edge, client) =
                if near.0 >= far.0 { (edge, near) } else { (edge.reversed(), far) };
            return Facility::along(edge, max_offset(radius, client));
        }
        radius = crossing;
    }
}

/// How far into the edge a facility may lie for a client, at a given radius.
fn max_offset(radius: f64, (demand, distance): Approach) -> f64 {
    radius / demand - distance
}

/// The client that allows the least offset at a radius.
fn tightest(radius: f64, clients: &[Approach]) -> Option<Approach> {
    clients.iter().copied().min_by(|&a, &b| max_offset(radius, a).total_cmp(&max_offset(radius, b)))
}
