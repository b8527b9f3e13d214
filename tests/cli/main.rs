//! The program as its users meet it. One binary for all of these keeps linking quick.

mod architecture;
mod browser;
mod caching;
mod checkers;
mod claims;
mod commands;
mod documentation;
mod exports;
mod faults;
mod fetch;
mod files;
mod fingerprints;
mod instances;
mod keys;
mod lab;
mod outside;
mod pages;
mod programs;
mod release;
mod reports;
mod sharing;
mod slurm;
mod store;
