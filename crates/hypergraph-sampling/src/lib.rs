//! Importance scores, rounding, calibration and the search for a sparsifier's size.
