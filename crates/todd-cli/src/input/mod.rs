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

/// The whole text of a file of at most this many MiB.
pub(crate) fn read_text(path: &Path, mebibytes: u64) -> Outcome<String> {
    let (name, most, mut bytes) = (name_of(path), mebibytes << 20, Vec::new());
    let is_too_long = path.metadata().is_ok_and(|found| found.len() > 2 * most);
    if !is_too_long {
        open(path)?.take(most + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&name, &error))?;
    }
    if is_too_long || bytes.len() as u64 > most {
        return refuse(format!("{name} is past the limit of {mebibytes} MiB"));
    }
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

/// The documents of a text with their line numbers: one for each line if it is JSON Lines, else the whole.
pub(crate) fn json_documents(text: &str) -> Vec<(usize, &str)> {
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let is_whole = |(_, line): (usize, &str)| serde_json::from_str::<serde::de::IgnoredAny>(line).is_ok();
    if lines().nth(1).is_some() && lines().next().is_some_and(is_whole) {
        lines().collect()
    } else {
        vec![(1, text)]
    }
}
