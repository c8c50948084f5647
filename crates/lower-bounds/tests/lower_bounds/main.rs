//! The hard instances against their theorems.
