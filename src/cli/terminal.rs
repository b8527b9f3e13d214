//! Shows a pipeline's events on standard error, and passes Ctrl-C on to it.

use std::{
    cell::RefCell,
    sync::{
        Arc, Once,
        atomic::{AtomicBool, Ordering},
    },
};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use tempolab_core::error::{Result, counted};
use tempolab_runner::{Event, Progress, Stop, Unfinished};

use super::{Exit, say};

struct Terminal {
    bar: RefCell<Option<Bar>>,
    interrupted: Arc<AtomicBool>,
    listens: Once,
}

struct Bar {
    bar: ProgressBar,
    count: usize,
    noun: &'static str,
    /// When a line was last printed in place of the bar, in seconds from the start.
    last_line: u64,
}

/// Does `work`, which tells of its progress here.
pub(super) fn with_progress(work: impl FnOnce(Progress) -> Result<Exit, Stop>) -> Result<Exit> {
    let terminal =
        Terminal { bar: RefCell::default(), interrupted: Arc::default(), listens: Once::new() };
    let progress =
        Progress { listener: &|event| terminal.show(event), cancel: &terminal.interrupted };
    let Unfinished { done, due, noun, is_forced } = match work(progress) {
        Ok(exit) => return Ok(exit),
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::Unfinished(round)) => round,
    };
    if !terminal.interrupted.load(Ordering::Relaxed) {
        say(format_args!(
            "{done} of {} are done. `tempolab jobs` shows how far the rest are, and the same command takes their results and goes on.",
            counted(due, noun)
        ));
        return Ok(Exit::Success);
    }
    let advice = if is_forced {
        "the rest keep their old results until they are forced again"
    } else {
        "run the same command again to go on"
    };
    say(format_args!(
        "Interrupted after {done} of {}. They are stored: {advice}.",
        counted(due, noun)
    ));
    Ok(Exit::Interrupted)
}

impl Terminal {
    fn show(&self, event: Event) {
        let mut bar = self.bar.borrow_mut();
        let line = match event {
            Event::Doing(what) => what,
            Event::Note(note) => format!("note: {note}"),
            Event::Warning(warning) => format!("warning: {warning}"),
            Event::Started { count, noun } => {
                self.listens.call_once(|| self.listen_for_signals());
                return *bar = Some(Bar::new(count, noun));
            }
            Event::Advanced { done } => return bar.iter_mut().for_each(|bar| bar.advance(done)),
            Event::Finished => {
                return bar.take().into_iter().for_each(|bar| bar.bar.finish_and_clear());
            }
        };
        match &*bar {
            Some(bar) => bar.bar.suspend(|| say(line)),
            None => say(line),
        }
    }

    /// Until there is work under way, a signal just ends the program.
    fn listen_for_signals(&self) {
        for signal in [SIGINT, SIGTERM] {
            // The first signal asks to stop; a second one does not wait.
            signal_hook::flag::register_conditional_default(signal, self.interrupted.clone())
                .and_then(|_| signal_hook::flag::register(signal, self.interrupted.clone()))
                .expect("these signals may be handled");
        }
    }
}

impl Bar {
    fn new(count: usize, noun: &'static str) -> Self {
        let style =
            ProgressStyle::with_template("{bar:30} {pos}/{len} {prefix}s, {elapsed} so far{msg}");
        let bar = ProgressBar::new(count as u64)
            .with_style(style.expect("a valid template"))
            .with_prefix(noun);
        Self { bar, count, noun, last_line: 0 }
    }

    /// Where there is no terminal, a line every half minute stands in for the bar.
    fn advance(&mut self, done: usize) {
        let elapsed = self.bar.elapsed();
        if self.bar.is_hidden() && elapsed.as_secs() < self.last_line + 30 {
            return;
        }
        let mut left = String::new();
        if done > 0 {
            // Instances come in random order, so the pace so far is a fair guess at the rest.
            left = format!(
                ", about {} left",
                HumanDuration(elapsed.mul_f64((self.count - done) as f64 / done as f64))
            );
        }
        if self.bar.is_hidden() {
            self.last_line = elapsed.as_secs();
            say(format_args!("{done}/{} {}s{left}", self.count, self.noun));
        } else {
            self.bar.set_position(done as u64);
            self.bar.set_message(left);
        }
    }
}
