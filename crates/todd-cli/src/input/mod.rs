//! Reading what users give us: whole files, and rows of pairs.

mod cell;
mod decode;
mod fields;
mod layout;
mod plain;
mod preamble;
mod records;
mod row;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) use layout::Layout;
pub(crate) use plain::PlainRow;
pub(crate) use preamble::Preamble;
pub(crate) use records::{Records, line_count};
pub(crate) use row::{Fault, Row};

use serde::de::IgnoredAny;

use self::decode::Decoded;
use crate::failure::{Failure, Outcome, refuse};

pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::Refused(format!("cannot read {name}: {error}"))
}

/// Opens a file, or stdin for `-`, as UTF-8 whatever it was saved in.
pub(crate) fn open(path: &Path) -> Outcome<Box<dyn Read + Send>> {
    let open = || -> io::Result<Box<dyn Read + Send>> {
        Ok(if path == Path::new("-") {
            Box::new(Decoded::new(io::stdin())?)
        } else {
            Box::new(Decoded::new(File::open(path)?)?)
        })
    };
    open().map_err(|error| unreadable(&name_of(path), &error))
}

/// The limit on an `@file`, and that on saved JSON, which `--force` lifts.
const ARGUMENT_MIB: u64 = 16;
const JSON_MIB: u64 = 512;

/// All of the text, or None if it is longer than `most` bytes.
fn read_all(path: &Path, source: impl Read, most: u64) -> Outcome<Option<String>> {
    if path.metadata().is_ok_and(|found| found.len() / 2 > most) {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    source
        .take(most.saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(&name_of(path), &error))?;
    let text = |bytes| {
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    };
    Ok((bytes.len() as u64 <= most).then(|| text(bytes)))
}

/// The text of an `@file`.
pub(crate) fn read_argument(path: &Path) -> Outcome<String> {
    let text = read_all(path, open(path)?, ARGUMENT_MIB << 20)?;
    text.map_or_else(|| refuse(format!("{} is past the limit of {ARGUMENT_MIB} MiB", name_of(path))), Ok)
}

/// The text of a saved result.
pub(crate) fn read_json(path: &Path, force: bool) -> Outcome<String> {
    let (name, mut source, mut start) = (name_of(path), open(path)?, Vec::new());
    source.by_ref().take(1 << 16).read_to_end(&mut start).map_err(|error| unreadable(&name, &error))?;
    if start.is_empty() {
        return refuse(format!("{name} is empty"));
    }
    let first = serde_json::Deserializer::from_slice(&start).into_iter::<IgnoredAny>().next();
    if let Some(error) = first.and_then(Result::err).filter(|error| !error.is_eof()) {
        return refuse(format!("{name} is not a result that was saved with --format json: {error}"));
    }
    let text = read_all(path, start.chain(source), if force { u64::MAX } else { JSON_MIB << 20 })?;
    text.map_or_else(
        || refuse(format!("{name} is past the limit of {JSON_MIB} MiB; --force lifts this limit")),
        Ok,
    )
}

/// The documents of a text with their line numbers: one for each line if it is JSON Lines, else the whole.
pub(crate) fn json_documents(text: &str) -> Vec<(usize, &str)> {
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let is_whole = |(_, line): (usize, &str)| serde_json::from_str::<IgnoredAny>(line).is_ok();
    if lines().nth(1).is_some() && lines().next().is_some_and(is_whole) {
        lines().collect()
    } else {
        vec![(1, text)]
    }
}
