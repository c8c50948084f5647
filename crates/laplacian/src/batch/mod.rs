//! Sixteen vectors at a time.
