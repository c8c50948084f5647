use std::fmt;

use hypergraph_core::internal::{Budget, Unit};
use hypergraph_core::{
    Epsilon, Error, Hypergraph, Objective, Observer, Result, Seed, Silent, Size, refuse_if,
};
use hypergraph_distortion::Search;
use hypergraph_tuning::Trial;

use crate::internal::Parameters;
use crate::{Constants, Method};

/// The limit on the effort. A run past it would take days on a large input.
const MOST_EFFORT: usize = 1000;

/// What a sparsifier must meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// As few edges as can be found at this error.
    Epsilon(Epsilon),
    /// At most this many edges.
    Size(Size),
    /// At most this many pins, which the time of most tools follows. The default method then favours
    /// the edges that do most for their size.
    Pins(Size),
}

impl Target {
    /// That of [`Options::lossless`].
    pub fn lossless() -> Self {
        Self::Size(Size::percent(100.0).expect("100% is a share"))
    }

    pub(crate) fn epsilon(self) -> Option<f64> {
        if let Self::Epsilon(epsilon) = self { Some(epsilon.get()) } else { None }
    }

    pub(crate) fn unit(self) -> Unit {
        if let Self::Pins(_) = self { Unit::Pins } else { Unit::Edges }
    }

    /// The most to keep of `input`, unless the target is an error.
    pub(crate) fn budget(self, input: &Hypergraph) -> Option<Budget> {
        let most = match self {
            Self::Epsilon(_) => return None,
            Self::Size(size) => size.of(input.edge_count()),
            Self::Pins(pins) => pins.of(input.pin_count()),
        };
        Some(Budget { unit: self.unit(), most })
    }
}

/// What [`sparsify`](crate::sparsify) should do. The default is a spectral error of 0.3 by
/// [`Method::Auto`], with seed 0, verified.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options<'a> {
    pub(crate) target: Target,
    pub(crate) objective: Objective,
    pub(crate) method: Method,
    pub(crate) constants: Constants,
    pub(crate) faults: usize,
    pub(crate) seed: Seed,
    pub(crate) verify: bool,
    pub(crate) certify: bool,
    pub(crate) effort: usize,
    pub(crate) observer: &'a dyn Observer,
    pub(crate) on_trial: OnTrial<'a>,
    pub(crate) parameters: &'a Parameters,
}

#[derive(Clone, Copy)]
pub(crate) struct OnTrial<'a>(pub &'a (dyn Fn(Trial) + Sync));

impl fmt::Debug for OnTrial<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("OnTrial")
    }
}

impl<'a> Options<'a> {
    /// The defaults, with this target.
    pub fn new(target: Target) -> Self {
        let (objective, method, constants, seed) = Default::default();
        Self {
            target,
            objective,
            method,
            constants,
            faults: 0,
            seed,
            verify: true,
            certify: false,
            effort: 1,
            observer: &Silent,
            on_trial: OnTrial(&|_| ()),
            parameters: &Parameters::DEFAULT,
        }
    }

    /// The defaults, with an error as the target.
    ///
    /// # Errors
    /// If `epsilon` is not strictly between 0 and 1.
    pub fn epsilon(epsilon: f64) -> Result<Self> {
        Ok(Self::new(Target::Epsilon(Epsilon::new(epsilon)?)))
    }

    /// The defaults, with a number or a share of the edges as the target.
    pub fn size(size: impl Into<Size>) -> Self {
        Self::new(Target::Size(size.into()))
    }

    /// The defaults, with a number or a share of the pins as the target. What is said of a size holds
    /// for it too.
    pub fn pins(pins: impl Into<Size>) -> Self {
        Self::new(Target::Pins(pins.into()))
    }

    /// The defaults, for the lossless reduction alone: equal edges are merged, and those that can have
    /// no energy are dropped. It is the size of 100%, and its error is certified to be 0.
    pub fn lossless() -> Self {
        Self::new(Target::lossless())
    }

    /// Which error counts. [`Objective::Linear`] needs plain undirected input, and a result that is
    /// verified is then always certified.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// How edges are chosen.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether the size comes from a search or from the paper of the method.
    pub fn constants(self, constants: Constants) -> Self {
        Self { constants, ..self }
    }

    /// Prepares for `faults` edges to be deleted from both hypergraphs. Only [`Method::Spanner`]
    /// can. The components then stay equal whichever edges go, and with an epsilon the error is
    /// also measured after the deletions most likely to hurt. The error reported is that without
    /// deletions. Equal edges fail one by one, so they are not merged.
    pub fn faults(self, faults: usize) -> Self {
        Self { faults, ..self }
    }

    /// The source of all randomness.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Whether to measure the result's error. If not, its evidence is `unchecked`.
    ///
    /// With a size, no search runs at all. That is many times faster, but the weights are not
    /// tuned, so the error is somewhat larger. With an epsilon, searches still choose the size,
    /// and little is saved.
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Whether the result must have a certified [range](crate::Distortion::range), at any number of
    /// vertices. The weights are tuned for it, and an epsilon then holds for the range itself.
    ///
    /// The range loosens as edges grow, so this keeps more edges: nearly all of the large ones.
    /// Directed input and splitting functions have no range, and are refused.
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// How long the default method tunes a plain hypergraph, from 0 to 1,000. The time grows about
    /// in proportion. An epsilon then keeps fewer edges, and a size has a smaller error.
    ///
    /// With 0 it draws and confirms without tuning, by a briefer search with a wider margin, and
    /// computes a [range](crate::Distortion::range) only where that decides. Above 1 it samples even
    /// where the [forecast](crate::forecast) says that little can go. Splitting functions are never
    /// tuned, so there it only does that, and lengthens the search.
    pub fn effort(self, effort: usize) -> Self {
        Self { effort, ..self }
    }

    /// Who is told of progress, and may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// Who is told of each [`Trial`] as it ends.
    pub fn on_trial(self, on_trial: &'a (dyn Fn(Trial) + Sync)) -> Self {
        Self { on_trial: OnTrial(on_trial), ..self }
    }

    /// The search of this run, at effort 1 and without its seed.
    pub(crate) fn search(&self) -> Search<'a> {
        let search = Search::new().objective(self.objective).observer(self.observer);
        search.require_range(self.certify).parameters(&self.parameters.search)
    }

    /// Whether an epsilon holds for the certified range of a result that is verified.
    #[doc(hidden)]
    pub fn certifies(&self) -> bool {
        self.certify || self.objective == Objective::Linear
    }

    /// Whether the error is searched for, to report it or to choose the size.
    pub(crate) fn searches(&self) -> bool {
        self.verify
            || matches!((self.target, self.constants), (Target::Epsilon(_), Constants::Measured))
    }

    /// `fits` says which methods take the input, and `input` describes it.
    pub(crate) fn check(&self, input: &str, fits: impl Fn(Method) -> bool) -> Result<()> {
        if let Some(feature) = self.method.missing_feature() {
            let cause = format!("it needs the feature `{feature}` of the crate hyperthin");
            return Err(Error::invalid("method", self.method, cause));
        }
        let is_paper = self.constants == Constants::Paper;
        let usable = |method: Method| fits(method) && (method.has_paper() || !is_paper);
        if !usable(self.method) {
            let fault = match self.method {
                method if fits(method) => "has no paper's constants",
                method if method.fits_submodular() => "needs a splitting function",
                _ => &format!("does not take {input}"),
            };
            let cause = format!("it {fault}; choose one of {}", Method::names(usable));
            return Err(Error::invalid("method", self.method, cause));
        }
        let cause = "a range is part of the verification; leave out one of the two";
        refuse_if!(self.certify && !self.verify, "certify", "without verification", cause);
        let cause = format_args!("it must be from 0 to {MOST_EFFORT}");
        refuse_if!(self.effort > MOST_EFFORT, "effort", self.effort, cause);
        if self.effort > 1 {
            let cause = "only the method auto tunes its sample";
            refuse_if!(self.method != Method::Auto, "effort", self.effort, cause);
            let cause = "a size without verification is not tuned; leave out one of the two";
            refuse_if!(!self.searches(), "effort", self.effort, cause);
        }
        let cause = "only the method spanner tolerates faults";
        refuse_if!(self.faults > 0 && self.method != Method::Spanner, "faults", self.faults, cause);
        if self.objective == Objective::Linear {
            let cause =
                "the papers speak of another energy than the linear form; leave out one of the two";
            refuse_if!(is_paper, "constants", self.constants, cause);
            refuse_if!(self.faults > 0, "faults", self.faults, cause);
        }
        let cause = "a paper's constants take an epsilon, and set the size";
        match self.target {
            Target::Size(size) if is_paper => Err(Error::invalid("size", size, cause)),
            Target::Pins(pins) if is_paper => Err(Error::invalid("pins", pins, cause)),
            _ => Ok(()),
        }
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new(Target::Epsilon(Epsilon::default()))
    }
}
