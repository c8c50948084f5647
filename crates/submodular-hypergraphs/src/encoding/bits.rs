//! Bit streams, lowest bit first.

use hypergraph_core::{Error, Result};

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid("encoding", "bytes", cause)
}

/// The bits needed to write `largest`.
pub(super) fn width_of(largest: u64) -> u32 {
    u64::BITS - largest.leading_zeros()
}

#[derive(Default)]
pub(super) struct Writer {
    pub bytes: Vec<u8>,
    length: usize,
}

impl Writer {
    fn bit(&mut self, bit: bool) {
        if self.length.is_multiple_of(8) {
            self.bytes.push(0);
        }
        self.bytes[self.length / 8] |= u8::from(bit) << (self.length % 8);
        self.length += 1;
    }

    pub fn fixed(&mut self, value: u64, width: u32) {
        (0..width).for_each(|place| self.bit(value >> place & 1 == 1));
    }

    /// `value >> shift` zeros, a one, and the `shift` low bits.
    pub fn rice(&mut self, value: u64, shift: u32) {
        (0..value >> shift).for_each(|_| self.bit(false));
        self.bit(true);
        self.fixed(value, shift);
    }

    /// Elias's gamma code of `value + 1`.
    pub fn gamma(&mut self, value: u64) {
        let width = (value + 1).ilog2();
        self.rice(width.into(), 0);
        self.fixed(value + 1, width);
    }
}

#[derive(Clone)]
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    pub fn remaining(&self) -> usize {
        self.bytes.len() * 8 - self.position
    }

    #[inline]
    fn bit(&mut self) -> Result<u64> {
        let byte = self.bytes.get(self.position / 8).ok_or_else(|| damaged("they end early"))?;
        let bit = byte >> (self.position % 8) & 1;
        self.position += 1;
        Ok(bit.into())
    }

    /// `width` is at most 64.
    #[inline]
    pub fn fixed(&mut self, width: u32) -> Result<u64> {
        (0..width).try_fold(0, |value, place| Ok(value | self.bit()? << place))
    }

    /// `shift` is at most 32. A value that is too large saturates.
    #[inline]
    pub fn rice(&mut self, shift: u32) -> Result<u64> {
        let mut high = 0_u64;
        while self.bit()? == 0 {
            high += 1;
        }
        Ok(high.saturating_mul(1 << shift) | self.fixed(shift)?)
    }

    /// Every number in this code is below 2³².
    pub fn gamma(&mut self) -> Result<u32> {
        let width = self.rice(0)?.min(33) as u32;
        let value = (1 << width | self.fixed(width)?) - 1;
        u32::try_from(value).map_err(|_| damaged("a count is too large"))
    }
}
