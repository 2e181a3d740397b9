//! What all tree problems have in common under side constraints.

#[path = "../support/mixes.rs"]
mod mixes;
#[path = "../support/mod.rs"]
mod support;
