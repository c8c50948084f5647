//! The applications against brute force and closed forms.

mod cuts;
