//! Reading networks and side files, through the public interface.

mod benchmarks;
mod network;
mod rules;
mod side_files;
mod support;
mod tables;
mod tsplib;
