//! Reading what users give us: whole files, and rows of values.

mod cell;
mod decode;
mod fault;
mod fields;
mod json;
mod layout;
mod list;
mod plain;
mod preamble;
mod records;
mod remark;
mod row;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) use fault::{Fault, Row};
pub(crate) use layout::Layout;
pub(crate) use plain::PlainRow;
pub(crate) use preamble::Preamble;
pub(crate) use records::{Records, line_count};
pub(crate) use remark::{Doubt, Remark};
use serde::de::IgnoredAny;

use self::decode::Decoded;
use crate::claims::{self, Use};
use crate::failure::{Failure, Outcome, refuse};

pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::Refused(format!("cannot read {name}: {error}"))
}

/// Opens a file, or stdin for `-`, as UTF-8 whatever it was saved in.
pub(crate) fn open(path: &Path, wanted: Use) -> Outcome<Box<dyn Read + Send>> {
    Ok(Box::new(decoded(path, wanted)?))
}

fn decoded(path: &Path, wanted: Use) -> Outcome<Decoded<Box<dyn Read + Send>>> {
    let failed = |error| unreadable(&name_of(path), &error);
    let source: Box<dyn Read + Send> = if path == Path::new("-") {
        claims::stdin(wanted)?;
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(failed)?;
        claims::path(path, wanted)?;
        Box::new(file)
    };
    Decoded::new(source).map_err(failed)
}

/// The limit on an `@file`, and that on saved JSON, which `--force` lifts.
const ARGUMENT_MIB: u64 = 16;
const JSON_MIB: u64 = 512;

/// So much of a saved result is looked at before the rest is read.
const PROBE_BYTES: u64 = 1 << 16;

/// The length of a regular file, also behind standard input; 0 for anything else.
fn length(path: &Path) -> u64 {
    let stdin = || same_file::Handle::stdin()?.as_file().metadata();
    if path == Path::new("-") {
        stdin()
    } else {
        path.metadata()
    }
    .map_or(0, |found| found.len())
}

/// All of the text, or None if it is longer than `most` bytes. `probe` may refuse it by its beginning.
fn read_all(
    path: &Path,
    most: u64,
    probe: impl FnOnce(&[u8]) -> Outcome,
) -> Outcome<Option<String>> {
    let mut source = decoded(path, Use::Read)?;
    let least_length = length(path) / if source.is_utf16() { 2 } else { 1 };
    if least_length > most {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    let failed = |error| unreadable(&name_of(path), &error);
    source
        .by_ref()
        .take(PROBE_BYTES)
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    probe(&bytes)?;
    source.take(most).read_to_end(&mut bytes).map_err(failed)?;
    let legacy = |error: std::string::FromUtf8Error| row::text_of(error.as_bytes()).into_owned();
    Ok((bytes.len() as u64 <= most).then(|| String::from_utf8(bytes).unwrap_or_else(legacy)))
}

/// The text of an `@file`.
pub(crate) fn read_argument(path: &Path) -> Outcome<String> {
    let text = read_all(path, ARGUMENT_MIB << 20, |_| Ok(()))?;
    text.map_or_else(
        || {
            refuse(format!(
                "{} exceeds the limit of {ARGUMENT_MIB} MiB",
                name_of(path)
            ))
        },
        Ok,
    )
}

/// Why no JSON document begins like this, if none does.
fn json_fault(start: &[u8]) -> Option<serde_json::Error> {
    // A number that is cut after its sign, point or `e` would look wrong, so the text is cut before it.
    let is_in_number = |byte: &&u8| byte.is_ascii_digit() || b"+-.eE".contains(byte);
    let whole = &start[..start.len() - start.iter().rev().take_while(is_in_number).count()];
    let first = serde_json::Deserializer::from_slice(whole)
        .into_iter::<IgnoredAny>()
        .next();
    first.and_then(Result::err).filter(|error| !error.is_eof())
}

/// The text of a saved result.
pub(crate) fn read_json(path: &Path, force: bool) -> Outcome<String> {
    let name = name_of(path);
    let probe = |start: &[u8]| match json_fault(start) {
        _ if start.is_empty() => refuse(format!("{name} is empty")),
        Some(error) => refuse(format!(
            "{name} is not a result that was saved with --format json: {error}"
        )),
        None => Ok(()),
    };
    let text = read_all(path, if force { u64::MAX } else { JSON_MIB << 20 }, probe)?;
    text.map_or_else(
        || {
            refuse(format!(
                "{name} exceeds the limit of {JSON_MIB} MiB; --force lifts this limit"
            ))
        },
        Ok,
    )
}

#[test]
fn a_document_passes_the_probe_wherever_it_is_cut() {
    let document =
        r#"{"a":[-1.5e-10,0,2E+3,true,false,null],"é\u00e9\"":{"b":-0.25}, "c":"1e"}"#.as_bytes();
    for end in 0..=document.len() {
        assert!(
            json_fault(&document[..end]).is_none(),
            "cut after {end} bytes"
        );
    }
    assert!(json_fault(b"p,q\n3,7").is_some() && json_fault(br#"{"a":-,"#).is_some());
}
