//! The `spanwright` command.

fn main() {}
