//! Upper bounds.
