//! The program as its users meet it. One binary for all of these keeps linking quick.

mod accidents;
mod architecture;
mod browser;
mod caching;
mod checkers;
mod claims;
mod commands;
mod confidence;
mod documentation;
mod exports;
mod faults;
mod fetch;
mod files;
mod fingerprints;
mod instances;
mod keys;
mod lab;
mod losses;
mod missing_rows;
mod outside;
mod pages;
mod privacy;
mod programs;
mod published;
#[cfg(target_os = "linux")]
mod read_sets;
mod release;
mod reports;
mod revisions;
mod sharing;
mod slurm;
mod slurm_mocked;
mod store;
mod values;
mod wide_rule;
mod yaml;
