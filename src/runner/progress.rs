//! What a command tells of its work as it goes, and how it is asked to stop.

use std::{
    cell::RefCell,
    collections::HashSet,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use tempolab_spec::Program;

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
pub(super) struct Warnings {
    given: RefCell<HashSet<String>>,
    programs: RefCell<HashSet<Arc<Program>>>,
}

impl Warnings {
    pub fn give(&self, warning: String, progress: Progress) {
        if self.given.borrow_mut().insert(warning.clone()) {
            progress.tell(Event::Warning(warning));
        }
    }

    /// Whether this is the first time that a program is looked at for something to warn of.
    pub fn is_first(&self, program: &Arc<Program>) -> bool {
        self.programs.borrow_mut().insert(program.clone())
    }
}
