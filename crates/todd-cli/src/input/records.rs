//! Cuts a stream into records, without waiting for more than one.
//!
//! Every record comes out ending in `\n`, whatever ended it. A line break inside quotes comes out as `\r`.

use std::io::{self, Read};

use memchr::{memchr, memchr_iter, memchr2, memrchr};

/// Four times a pair of the longest integers.
const MAX_RECORD_MIB: usize = 16;
const BLOCK: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
enum State {
    LineStart,
    FieldStart,
    InField,
    Quoted,
    /// Just after a quote that ends a field, unless another follows.
    AfterQuote,
    /// In a comment or a line of JSON, where quotes do not hold a record open.
    Opaque,
}

impl State {
    fn after(self, byte: u8) -> Self {
        match (self, byte) {
            (Self::Quoted, b'"') => Self::AfterQuote,
            (Self::Quoted, _) | (Self::LineStart | Self::FieldStart | Self::AfterQuote, b'"') => Self::Quoted,
            (_, b'\n') => Self::LineStart,
            (Self::Opaque, _) | (Self::LineStart, b'#' | b'%' | b'/' | b'\\' | b'{') => Self::Opaque,
            (_, b',' | b';' | b'\t') => Self::FieldStart,
            (Self::LineStart | Self::FieldStart, b' ') => self,
            _ => Self::InField,
        }
    }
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
        Self { source, buffer, start: 0, whole: 0, end: 0, state, after_return: false, ended: false, force }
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
            let what =
                if self.state == State::Quoted { "a field whose quote is never closed" } else { "the line" };
            return Err(io::Error::other(format!(
                "{what} is past the limit of {MAX_RECORD_MIB} MiB; --force lifts this limit"
            )));
        }
        let from = self.end;
        self.buffer.resize(self.buffer.len().max(from + BLOCK), 0);
        match self.source.read(&mut self.buffer[from..from + BLOCK]) {
            Ok(0) => {
                self.buffer[from] = b'\n';
                (self.end, self.ended) = (from + usize::from(from > 0), true);
                self.whole = self.end;
            }
            Ok(count) => {
                self.end = from + self.scan(from, count);
                self.whole = memrchr(b'\n', &self.buffer[from..self.end]).map_or(0, |at| from + at + 1);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Rewrites the line breaks of new bytes in place, and returns how many bytes remain.
    fn scan(&mut self, from: usize, count: usize) -> usize {
        let block = &mut self.buffer[from..from + count];
        if self.state != State::Quoted && !self.after_return && memchr2(b'"', b'\r', block).is_none() {
            let last_line = memrchr(b'\n', block).unwrap_or(0);
            self.state = block[last_line..].iter().fold(self.state, |state, &byte| state.after(byte));
            return count;
        }
        let mut kept = 0;
        for at in 0..count {
            let byte = block[at];
            if std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n' {
                continue;
            }
            let byte = if byte == b'\r' { b'\n' } else { byte };
            self.state = self.state.after(byte);
            block[kept] = if byte == b'\n' && self.state == State::Quoted { b'\r' } else { byte };
            kept += 1;
        }
        kept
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
        let (mut records, mut all) =
            (Records::new(Decoded::new(Trickle(bytes, at_a_time)).unwrap(), false), Vec::new());
        while let taken @ [.., b'\n'] = records.take(at_a_time).unwrap() {
            all.extend_from_slice(taken);
        }
        String::from_utf8(all).unwrap()
    }

    #[test]
    fn only_a_quoted_field_holds_a_record_open() {
        let text = b"a,\"b\r\n\"\"c\"\r# it,\"s\n5\" disk\r\nlast";
        assert_eq!(records(text, 99), "a,\"b\r\"\"c\"\n# it,\"s\n5\" disk\nlast\n");
    }

    proptest! {
        #[test]
        fn records_do_not_depend_on_the_encoding_or_on_how_bytes_arrive(text in "[3,\" #−\r\n]{0,30}", size in 1..9usize) {
            let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
            let whole = records(text.as_bytes(), BLOCK);
            prop_assert_eq!(&records(text.as_bytes(), size), &whole);
            prop_assert_eq!(&records(&utf16, size), &whole);
        }
    }
}
