//! Tells from the scores alone how many edges a run will keep.
//!
//! Keeping an edge of score `s` with probability `p` adds the variance `s (1 / p - 1)` to its cuts. That
//! is `1 / c`, for the oversampling `c`, if the edge goes with probability `1 / (1 + c s)`. Dropping it also
//! lowers some energy by about the part `s`, of which centring takes back half. So it is taken to go with
//! probability `max(0, 1 - s / (2 epsilon)) / (1 + c s)`.

use std::fmt;

use hypergraph_core::internal::Profile;

use crate::parameters::TuningParameters;

/// About how many edges a run with an epsilon will keep. It comes before any sample, and is rough: on
/// dense input it is usually within a factor of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Forecast {
    distinct_edges: usize,
    kept_edges: usize,
    is_worthwhile: bool,
}

/// The forecast for distinct edges with this `profile` and these `scores`, where `epsilon` is expected to
/// take this `oversampling`.
pub fn forecast(
    profile: &Profile,
    scores: &[f64],
    (epsilon, oversampling): (f64, f64),
    parameters: &TuningParameters,
) -> Forecast {
    let goes =
        |score: &f64| (1.0 - score / (2.0 * epsilon)).max(0.0) / (1.0 + oversampling * score);
    let kept =
        profile.edges as f64 - scores.iter().map(goes).filter(|part| part.is_finite()).sum::<f64>();
    // On few vertices tuning does far better than the scores expect at a small epsilon, as an edge for
    // each pair can fit most errors. Such a run is quick, so it is always tried.
    let pairs = profile.vertices as f64 * (profile.vertices as f64 - 1.0) / 2.0;
    let kept_edges = kept.round() as usize;
    let saved = (profile.edges - kept_edges) as f64;
    let is_worthwhile = saved > 0.0 && saved >= parameters.least_saving * profile.edges as f64;
    let is_worthwhile =
        is_worthwhile || pairs < (1.0 - parameters.least_saving) * profile.edges as f64;
    Forecast { distinct_edges: profile.edges, kept_edges, is_worthwhile }
}

impl Forecast {
    /// How many edges the lossless reduction leaves.
    pub fn distinct_edges(self) -> usize {
        self.distinct_edges
    }

    /// About how many of those sampling would keep.
    pub fn kept_edges(self) -> usize {
        self.kept_edges
    }

    /// Whether a tenth of them or more may go. If not, a run returns the lossless result at once,
    /// unless its effort is above 1.
    pub fn is_worthwhile(self) -> bool {
        self.is_worthwhile
    }
}

impl fmt::Display for Forecast {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = 1.0 - self.kept_edges as f64 / self.distinct_edges.max(1) as f64;
        // Rounded down, so that a part under a tenth never shows as one.
        let percent = if self.distinct_edges == 0 { 0.0 } else { (100.0 * part).floor() };
        let amount = if percent < 1.0 { "under 1".into() } else { format!("about {percent}") };
        write!(formatter, "{amount}% of the distinct hyperedges are likely to go")?;
        if self.is_worthwhile {
            Ok(())
        } else {
            formatter.write_str(", which is not worth sampling")
        }
    }
}
