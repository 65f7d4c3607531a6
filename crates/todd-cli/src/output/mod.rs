//! Where results go.

mod draft;
pub(crate) mod extension;
pub(crate) mod terminal_json;

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use self::draft::Draft;
use crate::claims::{self, Use};
use crate::failure::{Failure, Outcome};
use crate::progress;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1"]
        .iter()
        .any(|name| path == Path::new(name))
}

pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    draft: Option<Draft>,
    name: String,
    is_terminal: bool,
    written: u64,
}

impl Output {
    /// Opens the file, or stdout for `-`. A device or a named pipe is written directly.
    ///
    /// That comes before the work, so that a wrong path costs nothing.
    pub(crate) fn open(path: &Path) -> Outcome<Self> {
        let new = |writer, draft, name| Self {
            writer: BufWriter::with_capacity(1 << 15, writer),
            draft,
            name,
            is_terminal: is_standard_stream(path) && io::stdout().is_terminal(),
            written: 0,
        };
        if is_standard_stream(path) {
            claims::stdout()?;
            return Ok(new(Box::new(io::stdout()), None, "the output".into()));
        }
        let name = path.display().to_string();
        let is_open_already = ["/dev/fd", "/dev/stderr", "/proc/self/fd"]
            .iter()
            .any(|name| path.starts_with(name));
        if is_open_already || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            claims::path(path, Use::Appended)?;
            let file = File::options()
                .append(true)
                .open(path)
                .map_err(|error| named(&name, error))?;
            return Ok(new(Box::new(file), None, name));
        }
        claims::path(path, Use::Replaced)?;
        let draft = Draft::new(path).map_err(|error| named(&name, error))?;
        Ok(new(Box::new(draft.file.try_clone()?), Some(draft), name))
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// The bytes so far.
    pub(crate) fn written(&self) -> u64 {
        self.written
    }

    /// Writes to the end. A reader that has gone is no failure: the other outputs and the verdict still count.
    pub(crate) fn fill(&mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) -> Outcome {
        match write(self)
            .and_then(|()| self.flush())
            .map_err(Failure::from)
        {
            Err(Failure::PipeClosed) => Ok(()),
            outcome => outcome,
        }
    }

    /// Puts the files of these outputs in their places: all of them, or none.
    pub(crate) fn publish(outputs: impl IntoIterator<Item = Self>) -> Outcome {
        let (names, drafts): (Vec<_>, Vec<_>) = outputs
            .into_iter()
            .filter_map(|output| Some((output.name, output.draft?)))
            .unzip();
        for (name, draft) in names.iter().zip(&drafts) {
            draft.file.sync_all().map_err(|error| named(name, error))?;
        }
        draft::publish(drafts).map_err(|(k, error)| named(&names[k], error).into())
    }
}

fn named(name: &str, error: io::Error) -> io::Error {
    let cause = if error.kind() == io::ErrorKind::NotFound {
        "its folder does not exist".into()
    } else {
        error.to_string()
    };
    io::Error::new(error.kind(), format!("cannot write {name}: {cause}"))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal && self.written == 0 {
            progress::stop();
        }
        let count = self
            .writer
            .write(bytes)
            .map_err(|error| named(&self.name, error))?;
        self.written += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer
            .flush()
            .map_err(|error| named(&self.name, error))
    }
}
