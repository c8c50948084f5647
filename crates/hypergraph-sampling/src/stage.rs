/// A stage of the default method, which the `ablation` benchmark turns off to see what it earns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Stage {
    Clusters,
    Scores,
    LightArcs,
    OneWayArcs,
    SystematicSampling,
    Repair,
    Calibration,
    Reweighting,
    Pruning,
    Exchange,
    Centring,
    Margin,
}
