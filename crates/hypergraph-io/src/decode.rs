//! Turns the bytes of a file, however it was packed and encoded, into UTF-8 with LF line ends.

use std::cell::Cell;
use std::io::{self, Cursor, ErrorKind, Read};
use std::rc::Rc;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result, gzip};

const SAMPLE_BYTES: u64 = 256;

/// The fifth byte starts the first structure, and tells Parquet from a vertex named `PAR1`.
const PARQUET: &[u8] = b"PAR1\x15";

/// Signatures of files that are not text, and what to do about them.
const BINARY: [(&[u8], &str); 13] = [
    (&gzip::MAGIC, "it is compressed with gzip twice; unpack it first"),
    (b"PK\x03\x04", "it is a zip archive or a workbook; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "it is a workbook; save it as CSV"),
    (b"\xfd7zXZ\0", "it is compressed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "it is compressed with zstd; unpack it, or use gzip"),
    (b"BZh91AY&SY", "it is compressed with bzip2; unpack it, or use gzip"),
    (PARQUET, "it is a Parquet file, where text is due"),
    (b"ARROW1\0", "it is an Arrow or Feather file; save it as Parquet or CSV"),
    (b"\x93NUMPY", "it is a NumPy array; save it as text, or pass it to the Python package"),
    (b"\x89HDF\r\n", "it is an HDF5 file; save the table as Parquet or CSV"),
    (b"SQLite format 3\0", "it is a database; export the table as CSV"),
    (b"\x80\x04\x95", "it is a Python pickle; save the table as Parquet or CSV"),
    (b"\xff\xfe\0\0", "it is UTF-32 text; save it as UTF-8"),
];

/// The text of a stream. UTF-8 is passed through in the caller's buffer.
pub(crate) struct Text<'a> {
    source: Box<dyn Read + 'a>,
    state: State,
    decoded: Cursor<Vec<u8>>,
    after_return: bool,
    is_legacy: Rc<Cell<bool>>,
}

enum State {
    /// Only ASCII so far. The first other character decides.
    Ascii,
    Utf8,
    Other(Decoder),
}

/// The bytes of a stream once it is unpacked, with the first of them at hand.
pub(crate) struct Bytes<'a> {
    start: Vec<u8>,
    rest: Box<dyn Read + 'a>,
    #[cfg_attr(not(feature = "parquet"), allow(dead_code))]
    pub(crate) was_packed: bool,
}

impl<'a> Bytes<'a> {
    pub(crate) fn new(reader: impl Read + 'a) -> Result<Self> {
        let mut rest: Box<dyn Read + 'a> = Box::new(reader);
        let mut start = Vec::new();
        rest.by_ref().take(SAMPLE_BYTES).read_to_end(&mut start)?;
        let was_packed = start.starts_with(&gzip::MAGIC);
        if was_packed {
            let packed = Cursor::new(std::mem::take(&mut start)).chain(rest);
            rest = Box::new(gzip::Unpacked::new(packed));
            rest.by_ref().take(SAMPLE_BYTES).read_to_end(&mut start)?;
        }
        Ok(Self { start, rest, was_packed })
    }

    pub(crate) fn is_parquet(&self) -> bool {
        self.start.starts_with(PARQUET)
    }

    #[cfg(feature = "parquet")]
    pub(crate) fn into_reader(self) -> impl Read + 'a {
        Cursor::new(self.start).chain(self.rest)
    }
}

impl<'a> Text<'a> {
    pub(crate) fn new(reader: impl Read + 'a) -> Result<Self> {
        Self::decode(Bytes::new(reader)?)
    }

    pub(crate) fn decode(Bytes { mut start, rest: source, .. }: Bytes<'a>) -> Result<Self> {
        if let Some((_, cause)) = BINARY.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(Error::new(cause));
        }
        let marked = Encoding::for_bom(&start).or_else(|| Some((unmarked_utf16(&start)?, 0)));
        start.drain(..marked.map_or(0, |(_, length)| length));
        let state = match marked {
            None => State::Ascii,
            Some((encoding, _)) if encoding == UTF_8 => State::Utf8,
            Some((encoding, _)) => State::Other(encoding.new_decoder_without_bom_handling()),
        };
        Ok(Self {
            source: Box::new(Cursor::new(start).chain(source)),
            state,
            decoded: Cursor::default(),
            after_return: false,
            is_legacy: Rc::default(),
        })
    }

    /// Becomes true once the text is taken to be Windows-1252.
    pub(crate) fn is_legacy(&self) -> Rc<Cell<bool>> {
        Rc::clone(&self.is_legacy)
    }

    fn read_utf8(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let count = self.source.read(buffer)?;
            let bytes = &buffer[..count];
            let decoded = match &mut self.state {
                State::Ascii if !bytes.is_ascii() => self.choose_encoding(bytes.to_vec())?,
                State::Ascii | State::Utf8 => return Ok(count),
                State::Other(decoder) => transcode(decoder, bytes)?,
            };
            self.decoded = Cursor::new(decoded);
            if count == 0 {
                // A decoder must not be used after the end.
                self.state = State::Utf8;
            }
        }
    }

    fn choose_encoding(&mut self, mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        // The character may be cut off by the end of the buffer.
        self.source.by_ref().take(3).read_to_end(&mut bytes)?;
        let rest = &bytes[Encoding::ascii_valid_up_to(&bytes)..];
        if Encoding::utf8_valid_up_to(rest) > 0 {
            self.state = State::Utf8;
            return Ok(bytes);
        }
        let mut decoder = WINDOWS_1252.new_decoder_without_bom_handling();
        let decoded = transcode(&mut decoder, &bytes);
        self.state = State::Other(decoder);
        self.is_legacy.set(true);
        decoded
    }

    /// Turns CR and CRLF into LF in place, and returns the new length.
    fn unify_line_ends(&mut self, text: &mut [u8]) -> usize {
        let (mut from, mut to) = (0, 0);
        while from < text.len() {
            if std::mem::take(&mut self.after_return) && text[from] == b'\n' {
                from += 1;
            }
            let length = memchr::memchr(b'\r', &text[from..]).unwrap_or(text.len() - from);
            if from != to {
                text.copy_within(from..from + length, to);
            }
            (from, to) = (from + length, to + length);
            if from < text.len() {
                text[to] = b'\n';
                (from, to, self.after_return) = (from + 1, to + 1, true);
            }
        }
        to
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.read_utf8(buffer)?;
            let kept = self.unify_line_ends(&mut buffer[..count]);
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}

/// Separators and digits have a zero byte in UTF-16, always on the same side.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let wins = |side: usize| zeros(side) >= (start.len() / 16).max(2).max(4 * zeros(1 - side));
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| wins(side)).map(|pair| pair.1)
}

/// No bytes mean the end of the stream.
fn transcode(decoder: &mut Decoder, bytes: &[u8]) -> io::Result<Vec<u8>> {
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(capacity.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, bytes.is_empty()).0 {
        DecoderResult::InputEmpty => Ok(text.into_bytes()),
        _ => Err(io::Error::new(ErrorKind::InvalidData, "its UTF-16 text is damaged or truncated")),
    }
}

/// For text that [`Text::is_legacy`].
pub(crate) fn legacy_warning() -> crate::Warning {
    crate::Warning::new("it is not UTF-8, so it was read as Windows-1252")
}
