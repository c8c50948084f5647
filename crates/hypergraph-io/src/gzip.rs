//! gzip on the way in, with a bound on how far it expands, and on the way out.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;

pub(crate) const MAGIC: [u8; 2] = [0x1f, 0x8b];
/// Real files expand 3 to 30 times, and endless repetition 130 to 1000 times.
const MAX_EXPANSION: u64 = 100;
const FREE_BYTES: u64 = 32 << 20;

pub(crate) fn has_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// Unpacks every member of a gzip stream. Zeros may follow a member, as tapes and `dd` leave them.
pub(crate) struct Unpacked<R> {
    /// Absent after the last member. The limit of the `Take` counts the packed bytes down.
    member: Option<GzDecoder<BufReader<io::Take<R>>>>,
    produced: u64,
}

impl<R: Read> Unpacked<R> {
    pub(crate) fn new(reader: R) -> Self {
        let packed = BufReader::with_capacity(32 << 10, reader.take(u64::MAX));
        Self { member: Some(GzDecoder::new(packed)), produced: 0 }
    }

    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let packed = member.get_mut();
            while let zeros @ 1.. = packed.fill_buf()?.iter().take_while(|&&byte| byte == 0).count()
            {
                packed.consume(zeros);
            }
            let is_last = packed.fill_buf()?.is_empty();
            let more = self.member.take().filter(|_| !is_last);
            self.member = more.map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let invalid = |cause: String| io::Error::new(ErrorKind::InvalidData, cause);
        let count = self.read_members(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => invalid("the gzip data is truncated".into()),
            ErrorKind::InvalidInput => invalid(format!("the gzip data is damaged: {error}")),
            _ => error,
        })?;
        self.produced += count as u64;
        let Some(member) = &self.member else { return Ok(count) };
        let consumed = u64::MAX - member.get_ref().get_ref().limit();
        if self.produced > FREE_BYTES + consumed.saturating_mul(MAX_EXPANSION) {
            return Err(invalid(format!(
                "the gzip data expands past the limit of {} MiB plus {MAX_EXPANSION} times its \
                 size; if you trust it, unpack it first",
                FREE_BYTES >> 20
            )));
        }
        Ok(count)
    }
}

type Destination = Box<dyn Write + Send>;

/// Passes bytes on, packed if the path ends in `.gz`.
pub(crate) enum Sink {
    Plain(Destination),
    Packed(Box<GzEncoder<Destination>>),
}

impl Sink {
    pub(crate) fn new(writer: Destination, path: &Path) -> Self {
        if has_extension(path) {
            Self::Packed(Box::new(GzEncoder::new(writer, Compression::default())))
        } else {
            Self::Plain(writer)
        }
    }

    /// Writes the last bytes. It may be called again, but nothing may be written after it.
    pub(crate) fn finish(&mut self) -> io::Result<()> {
        if let Self::Packed(encoder) = self {
            encoder.try_finish()?;
        }
        self.flush()
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(writer) => writer.write(bytes),
            Self::Packed(encoder) => encoder.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Plain(writer) => writer.flush(),
            Self::Packed(encoder) => encoder.get_mut().flush(),
        }
    }
}
