//! The applications against brute force and closed forms.
