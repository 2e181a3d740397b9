//! The engine and the LP layer, through their public traits alone.

mod faults;
mod integer_programs;
mod knapsack;
mod limits;
mod search;
mod snapshots;

use spanwright::Settings;

fn on_threads(threads: usize) -> Settings {
    let mut settings = Settings::default();
    settings.threads = Some(threads);
    settings
}
