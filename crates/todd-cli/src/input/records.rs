//! Cuts a stream into records, without waiting for more than one.
//!
//! Every record comes out ending in `\n`, whatever ended it. A line break inside quotes or a list comes
//! out as `\r`. If the quote or the bracket proves to be never closed, each of those lines is a record again.

use std::io::{self, Read};

use memchr::{memchr, memchr_iter, memchr2, memrchr};

/// Four times a pair of the longest integers.
const MAX_RECORD_MIB: usize = 16;
const BLOCK: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
enum State {
    LineStart,
    /// After `%`, which begins a comment, or with a digit one of GP's labels.
    Percent,
    /// In what may be a label before a list, such as `%1 = `, `Out[1]= ` or `array(`.
    Label,
    FieldStart,
    InField,
    Quoted,
    /// Just after a quote that ends a field, unless another follows.
    AfterQuote,
    /// After a brace at the start of a line.
    Brace,
    /// Inside so many brackets of a list.
    List(u32),
    /// In a string inside a list, and whether just after a backslash.
    ListString(u32, bool),
    /// In a comment or a line of JSON, where nothing holds a record open.
    Opaque,
}

impl State {
    fn after(self, byte: u8) -> Self {
        match (self, byte) {
            (Self::Quoted, b'"') => Self::AfterQuote,
            (Self::Quoted, _) | (Self::LineStart | Self::FieldStart | Self::AfterQuote, b'"') => {
                Self::Quoted
            }
            (Self::Brace, b'"') => Self::Opaque,
            (Self::Brace, _) => Self::List(1).after(byte),
            (Self::List(1), b']' | b'}') => Self::Label,
            (Self::List(depth), b']' | b'}') => Self::List(depth - 1),
            (Self::List(depth), b'[' | b'{') => Self::List(depth.saturating_add(1)),
            (Self::List(depth), b'"') => Self::ListString(depth, false),
            (Self::List(_), _) => self,
            (_, b'\n') => Self::LineStart,
            (Self::ListString(depth, false), b'"') => Self::List(depth),
            (Self::ListString(depth, escaped), _) => {
                Self::ListString(depth, byte == b'\\' && !escaped)
            }
            (Self::LineStart, b'%') => Self::Percent,
            (Self::LineStart, b'{') => Self::Brace,
            (Self::LineStart | Self::Label, b'[' | b'{') => Self::List(1),
            (Self::Percent, b'0'..=b'9') => Self::Label,
            (Self::Opaque | Self::Percent, _) | (Self::LineStart, b'#' | b'/' | b'\\') => {
                Self::Opaque
            }
            (_, b',' | b';' | b'\t') => Self::FieldStart,
            (Self::LineStart | Self::FieldStart, b' ') => self,
            (Self::LineStart, _) if byte.is_ascii_alphabetic() => Self::Label,
            (Self::Label, _) if byte.is_ascii_alphanumeric() || b" _.=:(".contains(&byte) => self,
            _ => Self::InField,
        }
    }

    fn holds_record_open(self) -> bool {
        matches!(
            self,
            Self::Quoted | Self::Brace | Self::List(_) | Self::ListString(..)
        )
    }
}

/// Makes a record of each line that the last record has held together, and returns the state after them.
fn release_lines(bytes: &mut [u8]) -> State {
    let start = memrchr(b'\n', bytes).map_or(0, |at| at + 1);
    let last_line = memrchr(b'\r', &bytes[start..]).map_or(start, |at| start + at + 1);
    bytes[start..last_line]
        .iter_mut()
        .filter(|byte| **byte == b'\r')
        .for_each(|byte| *byte = b'\n');
    bytes[last_line..]
        .iter()
        .fold(State::LineStart, |state, &byte| state.after(byte))
}

pub(crate) struct Records<R> {
    source: R,
    /// `buffer[start..end]` is read and not yet taken, and holds whole records up to `whole`.
    buffer: Vec<u8>,
    start: usize,
    whole: usize,
    end: usize,
    state: State,
    after_return: bool,
    /// Whether the last record holds a line break.
    spans_lines: bool,
    ended: bool,
    /// Lifts the limit on the length of a record.
    force: bool,
}

/// The lines of the original that these records came from.
pub(crate) fn line_count(records: &[u8]) -> u64 {
    (memchr_iter(b'\n', records).count() + memchr_iter(b'\r', records).count()) as u64
}

impl<R: Read> Records<R> {
    pub(crate) fn new(source: R, force: bool) -> Self {
        let (buffer, state) = (Vec::new(), State::LineStart);
        Self {
            source,
            buffer,
            start: 0,
            whole: 0,
            end: 0,
            state,
            after_return: false,
            spans_lines: false,
            ended: false,
            force,
        }
    }

    /// Whole records of about this many bytes, or those that have arrived: at least one, or none at the end.
    pub(crate) fn take(&mut self, bytes: usize) -> io::Result<&[u8]> {
        while self.whole == self.start && !self.ended {
            self.read_block()?;
        }
        let ready = &self.buffer[self.start..self.whole];
        let wanted = bytes.min(ready.len()).saturating_sub(1);
        let length = memchr(b'\n', &ready[wanted..]).map_or(0, |at| wanted + at + 1);
        self.start += length;
        Ok(&ready[..length])
    }

    fn read_block(&mut self) -> io::Result<()> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.end, self.start, self.whole) = (self.end - self.start, 0, 0);
        }
        if self.end > MAX_RECORD_MIB << 20 && !self.force {
            if self.state != State::Quoted || memchr(b'\r', &self.buffer[..self.end]).is_none() {
                let what = if self.state.holds_record_open() {
                    "the list or the quoted field"
                } else {
                    "the line"
                };
                let cause = format!(
                    "{what} exceeds the limit of {MAX_RECORD_MIB} MiB; --force lifts this limit"
                );
                return Err(io::Error::other(cause));
            }
            self.state = release_lines(&mut self.buffer[..self.end]);
            self.spans_lines = false;
            self.whole = memrchr(b'\n', &self.buffer[..self.end]).map_or(0, |at| at + 1);
            return Ok(());
        }
        let from = self.end;
        self.buffer.resize(self.buffer.len().max(from + BLOCK), 0);
        match self.source.read(&mut self.buffer[from..from + BLOCK]) {
            Ok(0) => {
                if self.state.holds_record_open() {
                    release_lines(&mut self.buffer[..from]);
                }
                let is_unended = from > 0 && self.buffer[from - 1] != b'\n';
                self.buffer[from] = b'\n';
                (self.end, self.ended) = (from + usize::from(is_unended), true);
                self.whole = self.end;
            }
            Ok(count) => {
                let changed_from = self.scan(from, count);
                self.whole = memrchr(b'\n', &self.buffer[changed_from..self.end])
                    .map_or(0, |at| changed_from + at + 1);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Rewrites the line breaks of new bytes in place. Returns from where on a record may now end.
    fn scan(&mut self, from: usize, count: usize) -> usize {
        let block = &self.buffer[from..from + count];
        let is_plain =
            memchr2(b'"', b'\r', block).is_none() && memchr2(b'[', b'{', block).is_none();
        if is_plain && !self.state.holds_record_open() && !self.after_return && !self.spans_lines {
            let last_line = memrchr(b'\n', block).unwrap_or(0);
            self.state = block[last_line..]
                .iter()
                .fold(self.state, |state, &byte| state.after(byte));
            self.end = from + count;
            return from;
        }
        let mut changed_from = from;
        for at in from..from + count {
            let byte = self.buffer[at];
            if std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n' {
                continue;
            }
            let byte = if byte == b'\r' { b'\n' } else { byte };
            // Text after a closing quote shows that the quote opened a field, and an earlier one was never closed.
            if self.spans_lines && self.state == State::AfterQuote && !b"\",;\t \n".contains(&byte)
            {
                self.state = release_lines(&mut self.buffer[..self.end]);
                self.spans_lines = false;
                changed_from = 0;
            }
            self.state = self.state.after(byte);
            if byte == b'\n' {
                self.spans_lines = self.state.holds_record_open();
            }
            self.buffer[self.end] = if byte == b'\n' && self.spans_lines {
                b'\r'
            } else {
                byte
            };
            self.end += 1;
        }
        changed_from
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::decode::Decoded;
    use super::*;

    /// Hands out a few bytes at a time, as a pipe may.
    struct Trickle<'a>(&'a [u8], usize);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let most = buffer.len().min(self.1);
            self.0.read(&mut buffer[..most])
        }
    }

    fn records(bytes: &[u8], at_a_time: usize) -> String {
        let (mut records, mut all) = (
            Records::new(Decoded::new(Trickle(bytes, at_a_time)).unwrap(), false),
            Vec::new(),
        );
        while let taken @ [.., b'\n'] = records.take(at_a_time).unwrap() {
            all.extend_from_slice(taken);
        }
        String::from_utf8(all).unwrap()
    }

    #[test]
    fn a_quoted_field_holds_a_record_open() {
        let text = b"a,\"b\r\n\"\"c\"\r# it,\"s\n5\" disk\r\nlast";
        assert_eq!(
            records(text, 99),
            "a,\"b\r\"\"c\"\n# it,\"s\n5\" disk\nlast\n"
        );
    }

    proptest! {
        #[test]
        fn records_do_not_depend_on_the_encoding_or_on_how_bytes_arrive(text in "[3,\" #−\\[\\]{%\r\n]{0,30}", size in 1..9usize) {
            let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
            let whole = records(text.as_bytes(), BLOCK);
            prop_assert_eq!(&records(text.as_bytes(), size), &whole);
            prop_assert_eq!(&records(&utf16, size), &whole);
        }
    }
}
