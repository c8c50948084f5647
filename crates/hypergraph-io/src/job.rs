use std::path::Path;

use crate::outlet::Outlet;
use crate::{ReadOptions, Warning};

/// What a format's reader is given beside its text.
pub(crate) struct Job<'a, 'b> {
    pub(crate) path: Option<&'a Path>,
    pub(crate) options: &'a ReadOptions,
    /// Only the formats that can be read in blocks use it.
    pub(crate) outlet: Option<&'a mut Outlet<'b>>,
    pub(crate) warnings: &'a mut Vec<Warning>,
}
