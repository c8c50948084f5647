//! The stored form of a [`Summary`].
//!
//! Version 2 is version 1 with a proof at its end. A summary without one is still written as
//! version 1, which every release reads. Binary formats hold the fields without their names, so the
//! version says how many there are.

use std::fmt;

use hypergraph_core::{Error, Objective, Result, refuse_if};
use hypergraph_sampling::Proof;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::sample::Sample;
use super::{Measurement, Summary, check_version};

const WITH_PROOF: u32 = 2;

/// What is stored of a summary.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Parts {
    pub sample: Sample,
    pub input_edges: u64,
    pub objective: Objective,
    /// Empty if any level was unchecked.
    pub level_errors: Vec<f64>,
    pub is_certified: bool,
    pub measurement: Option<Measurement>,
    pub proof: Option<Proof>,
}

/// The fields keep their names and order.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Summary")]
struct Stored<S> {
    version: u32,
    sample: S,
    input_edges: u64,
    objective: Objective,
    level_errors: Vec<f64>,
    is_certified: bool,
    measurement: Option<Measurement>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<StoredProof>,
}

const FIELDS: &[&str] = &[
    "version",
    "sample",
    "input_edges",
    "objective",
    "level_errors",
    "is_certified",
    "measurement",
    "proof",
];

#[derive(Serialize, Deserialize)]
struct StoredProof {
    error: f64,
    failure_probability: f64,
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Parts { input_edges, objective, is_certified, measurement, proof, .. } = self.parts;
        let stored = Stored {
            version: if proof.is_some() { WITH_PROOF } else { 1 },
            sample: &self.parts.sample,
            input_edges,
            objective,
            level_errors: self.parts.level_errors.clone(),
            is_certified,
            measurement,
            proof: proof.map(|proof| StoredProof {
                error: proof.error(),
                failure_probability: proof.failure_probability(),
            }),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Summary {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = deserializer.deserialize_struct("Summary", FIELDS, AnyVersion)?;
        stored.validated().map(Self::of_parts).map_err(de::Error::custom)
    }
}

struct AnyVersion;

impl<'de> Visitor<'de> for AnyVersion {
    type Value = Stored<Sample>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a summary")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Self::Value, A::Error> {
        Stored::deserialize(MapAccessDeserializer::new(fields))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let version = next(&mut fields)?;
        Ok(Stored {
            version,
            sample: next(&mut fields)?,
            input_edges: next(&mut fields)?,
            objective: next(&mut fields)?,
            level_errors: next(&mut fields)?,
            is_certified: next(&mut fields)?,
            measurement: next(&mut fields)?,
            proof: if version == WITH_PROOF { next(&mut fields)? } else { None },
        })
    }
}

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(fields: &mut A) -> Result<T, A::Error> {
    fields.next_element()?.ok_or_else(|| de::Error::custom("the summary is cut short"))
}

impl Stored<Sample> {
    fn validated(self) -> Result<Parts> {
        let Self { version, sample, input_edges, objective, level_errors, .. } = self;
        let Self { is_certified, measurement, proof, .. } = self;
        check_version(version, WITH_PROOF)?;
        let cause = format_args!("version {WITH_PROOF} holds a proof, and no other does");
        refuse_if!(proof.is_some() != (version == WITH_PROOF), "version", version, cause);
        sample.check(sample.graph.kind(), sample.graph.vertex_count(), input_edges)?;
        if let Some(pair) = sample.indices.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Error::invalid("edge index", pair[1], "the indices must rise"));
        }
        let measured = measurement.iter().flat_map(|found| [found.cut(), found.error()]);
        let proved = proof.iter().flat_map(|proof| [proof.error, proof.failure_probability]);
        let mut errors = level_errors.iter().copied().chain(measured).chain(proved);
        if let Some(error) = errors.find(|error| error.is_nan() || *error < 0.0) {
            return Err(Error::invalid("error", error, "it must be at least 0"));
        }
        let proof = proof.map(|proof| Proof::new(proof.error, proof.failure_probability));
        Ok(Parts { sample, input_edges, objective, level_errors, is_certified, measurement, proof })
    }
}
