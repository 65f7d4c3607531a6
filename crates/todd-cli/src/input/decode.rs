//! From the bytes of a file to UTF-8, as they arrive.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE};

/// How files begin that are not text, and what to do about them.
const NOT_TEXT: [(&[u8], &str); 7] = [
    (
        b"PK\x03\x04",
        "it is a workbook or a zip archive; save the sheet as CSV",
    ),
    (
        b"\xD0\xCF\x11\xE0",
        "it is a workbook; save the sheet as CSV",
    ),
    (
        b"\x1F\x8B",
        "it is compressed with gzip; unpack it, or pipe it in through zcat",
    ),
    (b"%PDF", "it is a PDF, not text"),
    (b"\xFF\xFE\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\0\0", "it is binary, not text"),
];

/// UTF-16 is converted and a byte-order mark dropped. Other bytes pass unchanged, valid or not.
pub(super) struct Decoded<R> {
    source: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    utf16: Option<Decoder>,
    /// Converted, and not yet read.
    ready: Cursor<Vec<u8>>,
}

impl<R: Read> Decoded<R> {
    /// Waits for four bytes, or for the end of a shorter first line.
    pub(super) fn new(mut source: R) -> io::Result<Self> {
        let mut start = Vec::new();
        while start.len() < 4
            && start.last() != Some(&b'\n')
            && source.by_ref().take(1).read_to_end(&mut start)? > 0
        {}
        if let Some((_, cause)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(io::Error::other(*cause));
        }
        let utf16 = match start[..] {
            [0xFF, 0xFE, ..] | [1..=255, 0, ..] => Some(UTF_16LE.new_decoder_with_bom_removal()),
            [0xFE, 0xFF, ..] | [0, 1..=255, ..] => Some(UTF_16BE.new_decoder_with_bom_removal()),
            _ => None,
        };
        let start = start
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(&start)
            .to_vec();
        Ok(Self {
            source: BufReader::new(Cursor::new(start).chain(source)),
            utf16,
            ready: Cursor::default(),
        })
    }

    pub(super) fn is_utf16(&self) -> bool {
        self.utf16.is_some()
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.utf16 else {
                return self.source.read(buffer);
            };
            let bytes = self.source.fill_buf()?;
            let (mut text, is_last) = (
                String::with_capacity(2 * bytes.len() + 16),
                bytes.is_empty(),
            );
            let (_, used, _) = decoder.decode_to_string(bytes, &mut text, is_last);
            self.source.consume(used);
            self.ready = Cursor::new(text.into_bytes());
            if is_last {
                self.utf16 = None;
            }
        }
        self.ready.read(buffer)
    }
}
