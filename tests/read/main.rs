//! Reading networks and side files, through the public interface.

mod benchmarks;
mod columns;
mod foreign;
mod limits;
mod maps;
mod matrices;
mod network;
mod network_formats;
mod properties;
mod remedies;
mod rules;
mod side_files;
mod specifications;
mod support;
mod tables;
mod tsplib;
mod vertex_data;
mod weights;
mod workbooks;
