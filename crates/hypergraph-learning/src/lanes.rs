//! Several vectors side by side, so that one pass over the pins serves all of them.

use std::ops::{Add, AddAssign, Mul, Sub};

pub(crate) const LANES: usize = 8;

/// A precision. A pass waits for memory, so single precision takes half the time.
pub(crate) trait Real:
    Copy
    + Default
    + Send
    + Sync
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
{
    const EPSILON: f64;

    fn of(value: f64) -> Self;
}

impl Real for f32 {
    const EPSILON: f64 = f32::EPSILON as f64;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    const EPSILON: f64 = f64::EPSILON;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

/// One vertex's values.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct Lanes<T = f32>([T; LANES]);

impl<T: Real> Lanes<T> {
    #[inline(always)]
    pub fn from_fn(mut value: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(|lane| T::of(value(lane))))
    }

    /// `value` in the lane of the vector `index`, if that is in the block that begins with `first`.
    #[inline(always)]
    pub fn marked(index: usize, first: usize, value: f64) -> Self {
        Self::from_fn(|lane| if first + lane == index { value } else { 0.0 })
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> f64 {
        self.0[lane].into()
    }
}

macro_rules! lane_by_lane {
    ($($name:ident $method:ident),+) => {$(
        impl<T: Real> $name for Lanes<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )+};
}

lane_by_lane!(Add add, Sub sub, Mul mul);

impl<T: Real> Mul<T> for Lanes<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        self * Self([factor; LANES])
    }
}

impl<T: Real> AddAssign for Lanes<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
