//! Each solver against the enumeration of walks, and the cases that small instances do not have.

mod catalog;
mod enumeration;
mod foremost;
mod large;
mod rides;
