//! The LP on a shortlist of sites, by the method of multipliers.
//!
//! A client pulls with its price, plus its stiffness times what it lacks of being served. Each site
//! in turn takes the share, and the parts of its clients, that suit their pulls and the rent best.
//! Then the prices follow the pulls, and the rent follows the surplus of shares over the budget.
//! Unlike a subgradient method this leaves alone what is settled, so after a split only the
//! districts near it move. It yields prices and never a bound, as it does not see all sites.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::table::Table;
use crate::solve::ThreadPool;

/// A price may pass this part more of its client's sites before the next look at all of them ...
const HEADROOM: usize = 4;
/// ... and these many besides.
const LEAST_HEADROOM: usize = 3;
/// A site without a share stays in the sweeps while its profit is this part of the rent.
const ACTIVE_PROFIT: f64 = 0.995;
/// A surplus of the whole budget would raise the rent by these many times the clients' stiffness.
const RENT_STIFFNESS: f64 = 10.0;
const UNLISTED: u32 = u32::MAX;

/// Where the method stands, which is all that it needs to go on.
#[derive(Clone, Default)]
pub(super) struct Iterate {
    /// For each client.
    pub(super) prices: Vec<f64>,
    /// For each vertex, the part of a facility that it has.
    pub(super) shares: Vec<f64>,
    /// The price of a facility.
    pub(super) rent: f64,
    /// A client's stiffness as a part of its price. More moves the prices faster, and less the shares.
    pub(super) stiffness: f64,
    /// A price of less than this for each unit of demand counts as this, so that none stands still.
    pub(super) least_scale: f64,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    client: u32,
    /// The site's place in the shortlist.
    place: u32,
    cost: f64,
    /// The part of the client that the site serves, times the client's stiffness.
    part: f64,
}

#[derive(Clone, Copy, Default)]
struct Client {
    pull: f64,
    stiffness: f64,
}

/// A client's way out: to pay the highest price at which its entries are complete.
#[derive(Clone, Copy, Default)]
struct Cap {
    cost: f64,
    part: f64,
}

#[derive(Default)]
pub(super) struct Multipliers {
    pub(super) sites: Vec<u32>,
    /// The entries, site by site.
    entries: Vec<Entry>,
    starts: Vec<usize>,
    clients: Vec<Client>,
    caps: Vec<Cap>,
    /// The budget pulls like a client: with the rent, plus its stiffness times the surplus.
    budget: Client,
    /// The places of the sites that have a share, or nearly deserve one.
    active: Vec<u32>,
    pieces: Vec<Piece>,
    turn: u64,
}

/// What one thread has gathered, client by client.
#[derive(Default)]
struct Piece {
    entries: Vec<Entry>,
    size: usize,
    clients: Vec<(Client, Cap)>,
}

impl Multipliers {
    /// Lists `sites`, which must hold all free sites with a share. `reaches` has for each client
    /// the number of its sites that cost less than its price.
    pub(super) fn load(
        &mut self,
        (table, sites): (&Table, Vec<u32>),
        iterate: &Iterate,
        (reaches, demands): (&[u32], &[f64]),
        pool: &ThreadPool,
    ) {
        let mut places = vec![UNLISTED; table.states.len()];
        sites.iter().enumerate().for_each(|(place, &site)| places[site as usize] = place as u32);
        let shares: Vec<f64> = sites.iter().map(|&site| iterate.shares[site as usize]).collect();
        let size = reaches.iter().map(|&reach| reach as usize).sum();
        let ranges = pool.ranges(table.lists.len(), size);
        self.pieces.resize_with(ranges.len(), Piece::default);
        pool.map(self.pieces.iter_mut().zip(ranges), |(piece, range)| {
            piece.clients.clear();
            piece.size = 0;
            for index in range {
                let (list, reach, start) =
                    (&table.lists[index], reaches[index] as usize, piece.size);
                let mut end = (reach + reach / HEADROOM + LEAST_HEADROOM).min(list.costs.len());
                // Among equal costs, the cap would be no higher than the price.
                while end < list.costs.len() && list.costs[end] == list.costs[reach] {
                    end += 1;
                }
                if piece.entries.len() < start + end {
                    piece.entries.resize(start + end, Entry::default());
                }
                let (entries, mut count) = (&mut piece.entries[start..start + end], 0);
                for (site, cost) in list.entries().take(end) {
                    entries[count] =
                        Entry { client: index as u32, place: places[site], cost, part: 0.0 };
                    count += usize::from(places[site] != UNLISTED);
                }
                piece.size += count;
                let stiffness = iterate.stiffness
                    * iterate.prices[index].max(iterate.least_scale * demands[index]);
                let mut pull = iterate.prices[index] + stiffness;
                for entry in &mut entries[..count] {
                    entry.part =
                        within(pull - entry.cost, stiffness * shares[entry.place as usize]);
                    pull -= entry.part;
                }
                let cap = Cap { cost: list.cost_at(end), part: positive(pull - list.cost_at(end)) };
                piece.clients.push((Client { pull: pull - cap.part, stiffness }, cap));
            }
        });
        self.transpose(sites.len());
        let budget = table.budget as f64;
        let least = iterate.least_scale * demands.iter().copied().fold(f64::MAX, f64::min);
        let stiffness = RENT_STIFFNESS * iterate.stiffness * iterate.rent.abs().max(least) / budget;
        self.budget = Client {
            pull: iterate.rent + stiffness * (shares.iter().sum::<f64>() - budget),
            stiffness,
        };
        self.sites = sites;
    }

    fn transpose(&mut self, count: usize) {
        let Self { entries, starts, clients, caps, pieces, .. } = self;
        let gathered = || pieces.iter().map(|piece| &piece.entries[..piece.size]);
        starts.clear();
        starts.resize(count + 2, 0);
        gathered().flatten().for_each(|entry| starts[entry.place as usize + 2] += 1);
        (2..count + 2).for_each(|place| starts[place] += starts[place - 1]);
        entries.resize(starts[count + 1], Entry::default());
        gathered().flatten().for_each(|&entry| {
            let next = &mut starts[entry.place as usize + 1];
            entries[*next] = entry;
            *next += 1;
        });
        clients.clear();
        caps.clear();
        for piece in &*pieces {
            clients.extend(piece.clients.iter().map(|both| both.0));
            caps.extend(piece.clients.iter().map(|both| both.1));
        }
    }

    /// Makes the next sweep look at every site of the shortlist.
    pub(super) fn wake(&mut self) {
        self.active.clear();
        self.active.extend(0..self.sites.len() as u32);
        // In a fixed order, the prices can swing ever wider.
        self.turn += 1;
        self.active.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(self.turn));
    }

    /// Gives each active site its turn. Returns the work that was done.
    pub(super) fn sweep(&mut self, shares: &mut [f64]) -> usize {
        let Self { sites, entries, starts, clients, budget, active, .. } = self;
        let mut work = 0;
        active.retain(|&place| {
            let entries = &mut entries[starts[place as usize]..starts[place as usize + 1]];
            let share = &mut shares[sites[place as usize] as usize];
            let (mut profit, mut curvature) = (0.0, budget.stiffness);
            for entry in &*entries {
                let Client { pull, stiffness } = clients[entry.client as usize];
                let saving = pull + entry.part - entry.cost;
                profit += positive(saving - stiffness * *share);
                curvature += stiffness * f64::from(u8::from(saving > 0.0));
            }
            work += entries.len() + 10;
            if *share == 0.0 && profit <= budget.pull {
                return profit > ACTIVE_PROFIT * budget.pull;
            }
            let new = within(*share + (profit - budget.pull) / curvature, 1.0);
            budget.pull += budget.stiffness * (new - *share);
            *share = new;
            for entry in &mut *entries {
                let client = &mut clients[entry.client as usize];
                let pull = client.pull + entry.part;
                entry.part = within(pull - entry.cost, client.stiffness * new);
                client.pull = pull - entry.part;
            }
            work += entries.len();
            true
        });
        // Going back the way that it came damps them too.
        active.reverse();
        2 * work
    }

    /// Lets the prices and the rent follow the pulls.
    pub(super) fn follow(&mut self, iterate: &mut Iterate) {
        for ((client, cap), price) in
            self.clients.iter_mut().zip(&mut self.caps).zip(&mut iterate.prices)
        {
            let pull = client.pull + cap.part;
            let new = if pull < cap.cost { pull } else { cap.cost };
            let next = pull + (new - *price);
            cap.part = positive(next - cap.cost);
            (*price, client.pull) = (new, next - cap.part);
        }
        let rent = std::mem::replace(&mut iterate.rent, self.budget.pull);
        self.budget.pull += iterate.rent - rent;
    }

    /// A guess at the LP's value: what the clients pay, with what they lack at their prices.
    pub(super) fn estimate(&self, iterate: &Iterate) -> f64 {
        let mut paid: Vec<f64> = self.caps.iter().map(|cap| cap.cost * cap.part).collect();
        self.entries
            .iter()
            .for_each(|entry| paid[entry.client as usize] += entry.cost * entry.part);
        let own = |((client, price), paid): ((&Client, &f64), f64)| {
            (paid + price * (client.pull - price)) / client.stiffness
        };
        let surplus = (self.budget.pull - iterate.rent) / self.budget.stiffness;
        self.clients.iter().zip(&iterate.prices).zip(paid).map(own).sum::<f64>()
            + iterate.rent * surplus
    }

    /// Whether a client would rather pay more than its cap.
    pub(super) fn is_capped(&self, index: usize) -> bool {
        self.caps[index].part > 0.0
    }
}

/// Like `max` and `clamp`, without the care for NaN that would slow the sweeps.
fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}

fn within(value: f64, most: f64) -> f64 {
    positive(if value < most { value } else { most })
}
