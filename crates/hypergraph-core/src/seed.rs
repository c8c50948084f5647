use std::fmt;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

/// The source of all randomness in a call. The default is 0.
///
/// Parallel work takes one [`derive`](Self::derive)d seed for each piece, so that the result does
/// not depend on the number of threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Seed(u64);

impl Seed {
    /// The seed with this number.
    pub const fn new(value: u64) -> Self {
        Self(value)
    }

    /// The seed's number.
    pub const fn get(self) -> u64 {
        self.0
    }

    /// An unrelated seed for the piece of work numbered `label`. It is a good hash of both.
    #[inline]
    #[must_use]
    pub const fn derive(self, label: u64) -> Self {
        Self(mix(mix(self.0) ^ label))
    }

    /// A generator whose output is the same on every platform.
    pub fn rng(self) -> impl rand::Rng + Clone + Send + Sync + use<> {
        Pcg64Mcg::seed_from_u64(self.0)
    }
}

/// One step of SplitMix64.
#[inline]
const fn mix(value: u64) -> u64 {
    let z = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

impl From<u64> for Seed {
    fn from(value: u64) -> Self {
        Self(value)
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
