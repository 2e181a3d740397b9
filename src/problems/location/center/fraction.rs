//! The radius as an exact fraction.
//!
//! A radius that cannot be lowered by moving a facility is `w d` for a client of demand `w` at the
//! distance `d` from a vertex, or `w w' l / (w + w')` for two clients joined through their facility
//! by a route of length `l`. With integer or decimal data, `d` and `l` are integers of steps.

use num_rational::Ratio;
use num_traits::CheckedMul;

use super::super::service::Service;
use crate::tolerance::{MAX_RADIUS_STEPS, MAX_ROUTE_STEPS, RADIUS_ERROR};

/// Every step that `granularity_of` finds is an integer number of these parts.
const PARTS: f64 = 1e12;

pub(super) fn exact_radius(service: &Service<'_>) -> Option<(u128, u128)> {
    let (instance, radius) = (service.instance, service.radius());
    if radius == 0.0 {
        return Some((0, 1));
    }
    let (length_step, demand_step) = (instance.length_step()?, instance.demand_step()?);
    let steps = |length: f64| count_steps(length, length_step);
    // The facility, the demand in steps and the distance of each client at the radius.
    let mut tight = Vec::new();
    for &client in
        instance.clients.iter().filter(|&&c| service.cost(c) >= radius * (1.0 - RADIUS_ERROR))
    {
        let demand = (instance.demands[client] / demand_step).round() as u128;
        tight.push((service.server(client)?, demand, service.label(client).distance));
    }
    tight.sort_by_key(|&(server, demand, _)| (server, demand));
    tight.dedup_by_key(|&mut (server, demand, _)| (server, demand));
    let alone = |&(_, demand, distance): &(_, u128, f64)| {
        Some(Ratio::from_integer(demand.checked_mul(steps(distance)?)?))
    };
    let paired = |pair: &[((usize, usize), u128, f64)]| {
        let [(_, first, near), (_, second, far)] = *pair else { return None };
        Some(Ratio::new(
            first.checked_mul(second)?.checked_mul(steps(near + far)?)?,
            first + second,
        ))
    };
    let in_steps = tight.iter().find_map(alone).or_else(|| tight.windows(2).find_map(paired))?;
    if in_steps.to_integer() >= MAX_RADIUS_STEPS {
        return None;
    }
    Some(in_steps.checked_mul(&decimal(length_step))?.checked_mul(&decimal(demand_step))?.into())
}

/// A length as a number of steps, if it is one to within its rounding error.
fn count_steps(length: f64, step: f64) -> Option<u128> {
    let steps = length / step;
    (steps < MAX_ROUTE_STEPS && (steps - steps.round()).abs() <= RADIUS_ERROR * steps)
        .then_some(steps.round() as u128)
}

/// The decimal with the fewest digits that `step` stands for.
fn decimal(step: f64) -> Ratio<u128> {
    let mut parts = 1.0;
    while parts < PARTS && (step * parts).round() / parts != step {
        parts *= 10.0;
    }
    Ratio::new((step * parts).round() as u128, parts as u128)
}
