//! Signs of life on stderr, shown only on a terminal and only once a run proves long.
//!
//! A clock runs during any work. It becomes a bar when the work says how far it is.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(200);

enum State {
    Waiting,
    Shown(ProgressBar),
    Stopped,
}

static STATE: Mutex<State> = Mutex::new(State::Waiting);

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner())
}

/// Starts the clock, and says whether anyone can see it.
pub(crate) fn start() -> bool {
    let show = || {
        std::thread::sleep(PATIENCE);
        let mut state = state();
        if matches!(*state, State::Waiting) {
            let clock = ProgressBar::no_length()
                .with_elapsed(PATIENCE)
                .with_style(style("{spinner} working  {elapsed}"));
            clock.enable_steady_tick(TICK);
            *state = State::Shown(clock);
        }
    };
    io::stderr().is_terminal() && std::thread::Builder::new().spawn(show).is_ok()
}

pub(crate) fn set(done: u64, total: u64) {
    if let State::Shown(bar) = &*state() {
        if bar.length().is_none() {
            bar.set_style(style("{wide_bar} {percent:>3}%  {elapsed}"));
        }
        bar.set_length(total);
        bar.set_position(done);
    }
}

/// Takes the bar off the screen while `write` uses it.
pub(crate) fn around(write: impl FnOnce()) {
    match &*state() {
        State::Shown(bar) => bar.suspend(write),
        _ => write(),
    }
}

/// Takes the bar off the screen for good.
pub(crate) fn stop() {
    if let State::Shown(bar) = std::mem::replace(&mut *state(), State::Stopped) {
        bar.finish_and_clear();
    }
}
