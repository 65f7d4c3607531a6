//! A progress bar on stderr, shown only on a terminal and only once a run proves long.

use std::io::{self, IsTerminal};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(400);

#[derive(Clone)]
pub(crate) struct Progress {
    start: Instant,
    bar: Arc<OnceLock<ProgressBar>>,
}

impl Progress {
    pub(crate) fn on_terminal() -> Option<Self> {
        io::stderr().is_terminal().then(|| Self { start: Instant::now(), bar: Arc::default() })
    }

    pub(crate) fn set(&self, done: u64, total: u64) {
        if self.start.elapsed() < PATIENCE {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}");
            let bar = ProgressBar::new(total)
                .with_elapsed(self.start.elapsed())
                .with_finish(ProgressFinish::AndClear);
            bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        bar.set_length(total);
        bar.set_position(done);
    }

    /// Takes the bar off the screen, before something else is written there.
    pub(crate) fn clear(&self) {
        self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
    }
}
