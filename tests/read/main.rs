//! Reading networks and side files, through the public interface.

mod benchmarks;
mod limits;
mod network;
mod network_formats;
mod properties;
mod rules;
mod side_files;
mod support;
mod tables;
mod tsplib;
mod workbooks;
