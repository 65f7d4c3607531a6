//! JSON for a terminal: the same document, with a line for each field and for each object in a list.
//!
//! serde_json's own indenting gives each number a line, which makes a series many screens long, and would need the whole
//! document first. This works on the stream.

use std::io::{self, Write};

pub(crate) struct Indented<W> {
    out: W,
    depth: usize,
    in_string: bool,
    previous: u8,
}

impl<W> Indented<W> {
    pub(crate) fn new(out: W) -> Self {
        Self {
            out,
            depth: 0,
            in_string: false,
            previous: 0,
        }
    }
}

impl<W: Write> Write for Indented<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            let starts_item = !self.in_string && matches!(self.previous, b',' | b'[');
            if starts_item && (self.depth == 1 || byte == b'{') {
                write!(self.out, "\n{:1$}", "", self.depth)?;
            }
            let escaped = self.in_string && self.previous == b'\\';
            match byte {
                b'"' if !escaped => self.in_string = !self.in_string,
                b'{' | b'[' if !self.in_string => self.depth += 1,
                b'}' | b']' if !self.in_string => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            self.previous = if escaped { 0 } else { byte };
            self.out.write_all(&[byte])?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[test]
fn only_the_space_between_items_changes() {
    let mut indented = Indented::new(Vec::new());
    indented
        .write_all(br#"{"a":"x,{\",[\\","b":[{"c":[1,2]},{}]}"#)
        .unwrap();
    assert_eq!(
        String::from_utf8(indented.out).unwrap(),
        "{\"a\":\"x,{\\\",[\\\\\",\n \"b\":[\n  {\"c\":[1,2]},\n  {}]}"
    );
}
