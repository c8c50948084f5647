//! Stands between the file and the JSON parser, which would buffer a string of any length.

use std::cell::Cell;
use std::io::{self, Cursor, Read};

pub(super) const MAX_ENTRY_BYTES: usize = 16 << 20;
const CHUNK_BYTES: usize = 32 << 10;

/// What the stream and the parser tell each other.
#[derive(Default)]
pub(super) struct Meter {
    entry_bytes: Cell<usize>,
    pub(super) is_exceeded: Cell<bool>,
    pub(super) saw_nan: Cell<bool>,
}

impl Meter {
    pub(super) fn start_entry(&self) {
        self.entry_bytes.set(0);
    }
}

#[derive(Clone, Copy)]
enum State {
    Outside,
    InString,
    AfterBackslash,
    AfterN,
    AfterNa,
}

/// Ends early once an entry is too long, and turns the `NaN` that Python writes into `null`.
pub(super) struct Stream<'a, R> {
    reader: R,
    meter: &'a Meter,
    state: State,
    input: Vec<u8>,
    output: Cursor<Vec<u8>>,
}

impl<'a, R: Read> Stream<'a, R> {
    pub(super) fn new(reader: R, meter: &'a Meter) -> Self {
        Self { reader, meter, state: State::Outside, input: Vec::new(), output: Cursor::default() }
    }

    fn refill(&mut self) -> io::Result<()> {
        let Self { reader, meter, state, input, output } = self;
        if meter.entry_bytes.get() > MAX_ENTRY_BYTES {
            meter.is_exceeded.set(true);
            return Ok(());
        }
        input.clear();
        reader.take(CHUNK_BYTES as u64).read_to_end(input)?;
        meter.entry_bytes.set(meter.entry_bytes.get() + input.len());
        output.set_position(0);
        let output = output.get_mut();
        output.clear();
        for &byte in input.iter() {
            let (next, byte) = match (*state, byte) {
                (State::InString, b'\\') => (State::AfterBackslash, byte),
                (State::InString, b'"') => (State::Outside, byte),
                (State::InString | State::AfterBackslash, _) | (_, b'"') => (State::InString, byte),
                (State::Outside, b'N') => (State::AfterN, b'n'),
                (State::AfterN, b'a') => {
                    output.push(b'u');
                    (State::AfterNa, b'l')
                }
                (State::AfterNa, b'N') => {
                    meter.saw_nan.set(true);
                    (State::Outside, b'l')
                }
                // Any other word that starts with N stays an error.
                (State::AfterN | State::AfterNa, _) => (State::Outside, b'?'),
                (State::Outside, _) => (State::Outside, byte),
            };
            *state = next;
            output.push(byte);
        }
        Ok(())
    }
}

impl<R: Read> Read for Stream<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.output.position() == self.output.get_ref().len() as u64 {
            self.refill()?;
        }
        self.output.read(buffer)
    }
}
