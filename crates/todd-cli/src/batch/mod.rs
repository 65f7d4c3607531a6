//! `--input`: answers a stream of pairs in order, on all threads, in constant memory.
//!
//! Each worker takes a chunk of records, answers it into a buffer, and writes that when its turn comes.

mod feed;
mod turns;
mod worker;

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, mpsc};

use clap::Args;
use itertools::Itertools;
use todd_arith::BigInt;
use todd_dedekind::Witness;
use todd_report::Format;
use todd_report::internal::counted;

use self::feed::Feed;
use self::turns::Turns;
use self::worker::Shared;
use crate::context::{Context, name_witness};
use crate::failure::{Failure, Outcome, note, refuse};
use crate::input::name_of;
use crate::progress::Progress;

/// Appends the answer for a pair, and returns what it was checked against.
type Answer = dyn Fn((BigInt, BigInt), &mut Vec<u8>) -> Outcome<Option<Witness>> + Send + Sync;

/// What a command does with each pair.
pub(crate) struct Task {
    /// Stands above rows of CSV.
    pub(crate) header: &'static str,
    /// Whether the answer is the bare classical sum, for which there is a path in machine words.
    pub(crate) is_classical: bool,
    pub(crate) answer: Box<Answer>,
}

#[derive(Args, Debug)]
pub(crate) struct Batch {
    /// Read pairs from a file, or from - for standard input, and answer each in order
    #[arg(long, value_name = "FILE", conflicts_with = "p")]
    input: Option<PathBuf>,
    /// Report each bad row of the input and go on; the exit status is still 2
    #[arg(long, requires = "input", conflicts_with = "p")]
    keep_going: bool,
}

pub(crate) fn name_witnesses(witnesses: impl Iterator<Item = Witness>) -> Outcome {
    let names = witnesses.map(|witness| witness.to_string()).sorted().dedup().join(", or ");
    name_witness(Some(names).filter(|names| !names.is_empty()))
}

impl Batch {
    pub(crate) fn is_given(&self) -> bool {
        self.input.is_some()
    }

    pub(crate) fn run(self, context: &mut Context, task: Task) -> Outcome {
        let (path, format) = (self.input.unwrap_or_default(), context.options.format);
        context.protect(&path);
        let mut output = context.open(&context.result_path())?;
        let progress = Progress::on_terminal().filter(|_| !context.writes_to_terminal() && !self.keep_going);
        let mut feed = Feed::open(&path, context.options.force, progress.clone())?;
        if format == Format::Csv {
            output.write_all(task.header.as_bytes()).and_then(|()| output.flush())?;
        }
        let turns = Turns::new(output, name_of(&path), self.keep_going);
        let layout = feed.skip_preamble(|line, fault| turns.refuse_row(line, fault))?;

        let shared = Arc::new(Shared { task, format, layout, feed: Mutex::new(feed), turns });
        let (sender, results) = mpsc::channel();
        // The threads are not joined: after a failure one of them may wait on a pipe for ever.
        for _ in 0..context.threads() {
            let (shared, sender, job) = (shared.clone(), sender.clone(), context.job.clone());
            let started = std::thread::Builder::new().spawn(move || {
                // Were a worker to panic unseen, the others would wait for its turn for ever.
                let outcome = catch_unwind(AssertUnwindSafe(|| job.run(|| shared.work())));
                drop(sender.send(outcome.unwrap_or_else(|_| refuse("a worker thread failed"))));
            });
            started.or_else(|error| refuse(format!("cannot start the threads ({error}); ask for fewer")))?;
        }
        drop(sender);
        let outcome = results.iter().collect::<Outcome>();
        progress.iter().for_each(Progress::clear);
        let (output, tally) = shared.turns.close();
        outcome?;

        output.map_or_else(|| refuse("the batch stopped early"), |output| output.finish())?;
        name_witnesses(tally.witnesses.into_iter())?;
        let summary = |count: u64, what: &str| format!("{} {what}", counted(count, "row", "rows"));
        match (tally.disproved, tally.refused) {
            (0, 0) if !tally.has_answers => {
                note(format!("{} holds no pair", name_of(&path)));
                Ok(())
            }
            (0, 0) => Ok(()),
            (0, refused) => refuse(summary(refused, "had no answer")),
            (disproved, _) => Err(Failure::Disproved(summary(disproved, "failed the check"))),
        }
    }
}
