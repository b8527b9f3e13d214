//! The program as its users meet it. One binary for all of these keeps linking quick.

mod architecture;
mod browser;
mod caching;
mod commands;
mod documentation;
mod faults;
mod fetch;
mod lab;
mod outside;
mod release;
mod release_items;
mod reports;
mod slurm;
mod store;
