//! Tells from the scores alone how many edges a run will keep.

use std::fmt;

use hypergraph_core::internal::Profile;

use crate::parameters::TuningParameters;

/// About how many edges a run with an epsilon will keep. It comes before any sample, and can be off by
/// a factor of two where much can go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Forecast {
    distinct_edges: usize,
    kept_edges: usize,
    is_worthwhile: bool,
}

/// The forecast for distinct edges of this `profile`, of which a first draw would keep `drawn`.
pub fn forecast(profile: &Profile, drawn: f64, parameters: &TuningParameters) -> Forecast {
    // With few vertices tuning does far better than the scores expect at a small epsilon: an edge for
    // each pair of vertices is about enough to fit every error.
    let pairs = profile.vertices as f64 * (profile.vertices as f64 - 1.0) / 2.0;
    let kept_edges = profile.edges.min(drawn.min(pairs).round() as usize);
    let saved = (profile.edges - kept_edges) as f64;
    let is_worthwhile = saved > 0.0 && saved >= parameters.least_saving * profile.edges as f64;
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

    /// Whether a tenth of them or more can go. If not, a run returns the lossless result at once,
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
        write!(formatter, "{amount}% of the distinct hyperedges can go")?;
        if self.is_worthwhile { Ok(()) } else { formatter.write_str(", too few to sample for") }
    }
}
