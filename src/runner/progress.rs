//! What a command tells of its work as it goes, and how it is asked to stop.

use std::{
    collections::HashSet,
    sync::atomic::{AtomicBool, Ordering},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    /// What is being done, such as a build or a submission.
    Doing(String),
    Note(String),
    Warning(String),
    /// Work starts on `count` things, each of which is called `noun`.
    Started {
        count: usize,
        noun: &'static str,
    },
    /// So many of them are done. It also comes when nothing has changed, so that a clock can move.
    Advanced {
        done: usize,
    },
    Finished,
}

#[derive(Clone, Copy)]
pub struct Progress<'a> {
    pub listener: &'a dyn Fn(Event),
    /// Set from anywhere to stop the work. What has finished by then is stored.
    pub cancel: &'a AtomicBool,
}

impl Progress<'_> {
    pub fn tell(self, event: Event) {
        (self.listener)(event);
    }

    pub fn is_cancelled(self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }
}

/// The warnings that have been given, so that none is given twice.
#[derive(Default)]
pub(super) struct Warnings(HashSet<String>);

impl Warnings {
    pub fn give(&mut self, warning: String, progress: Progress) {
        if self.0.insert(warning.clone()) {
            progress.tell(Event::Warning(warning));
        }
    }
}
