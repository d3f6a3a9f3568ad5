//! The experiments. To add one, write its file and add it to a list here.

mod backends;
pub(crate) mod chain;
pub(crate) mod cost_model;
pub(crate) mod cutoff;
mod dead_ends;
pub(crate) mod ecpp;
mod error_bounds;
mod error_rate;
pub(crate) mod factor_size;
pub(crate) mod fig1;
pub(crate) mod fig2;
pub(crate) mod fig3;
pub(crate) mod fig4;
mod fingerprint;
mod growth;
pub(crate) mod head_to_head;
pub(crate) mod java;
mod liars;
mod misprints;
pub(crate) mod parts;
mod pretest;
mod prime_counts;
pub(crate) mod provable;
pub(crate) mod reach;
mod rounds;
mod shift;
mod test_cost;
pub(crate) mod trial_bound;
mod tries;
pub(crate) mod tuned_sizes;
mod uniformity;

use crate::experiment::Experiment;

/// The experiments on the study's question. `paper/mod.rs` gives each its place.
pub(crate) const IN_PAPER: &[Experiment] = &[
    chain::EXPERIMENT,
    cutoff::EXPERIMENT,
    head_to_head::EXPERIMENT,
    java::EXPERIMENT,
    fig1::EXPERIMENT,
    fig2::EXPERIMENT,
    fig3::EXPERIMENT,
    fig4::EXPERIMENT,
    reach::EXPERIMENT,
    ecpp::EXPERIMENT,
    factor_size::EXPERIMENT,
    tuned_sizes::EXPERIMENT,
];

/// A part of the supplement.
pub(crate) struct Part {
    pub(crate) title: &'static str,
    pub(crate) experiments: &'static [Experiment],
}

pub(crate) const IN_SUPPLEMENT: &[Part] = &[
    Part {
        title: "Other sizes and other generators",
        experiments: &[
            cost_model::EXPERIMENT,
            provable::EXPERIMENT,
            uniformity::EXPERIMENT,
            backends::EXPERIMENT,
        ],
    },
    Part {
        title: "The study's other claims",
        experiments: &[
            growth::EXPERIMENT,
            pretest::EXPERIMENT,
            shift::EXPERIMENT,
            rounds::EXPERIMENT,
            trial_bound::EXPERIMENT,
            dead_ends::EXPERIMENT,
            error_bounds::EXPERIMENT,
            misprints::EXPERIMENT,
        ],
    },
    Part {
        title: "The companion texts: tests, tries and fingerprints",
        experiments: &[
            error_rate::EXPERIMENT,
            tries::EXPERIMENT,
            prime_counts::EXPERIMENT,
            liars::EXPERIMENT,
            test_cost::EXPERIMENT,
            fingerprint::EXPERIMENT,
        ],
    },
];

/// Every experiment, in the report's order.
pub(crate) fn all() -> impl Iterator<Item = &'static Experiment> {
    IN_PAPER.iter().chain(IN_SUPPLEMENT.iter().flat_map(|part| part.experiments))
}

/// The name and the title of every experiment.
pub fn experiments() -> impl Iterator<Item = (&'static str, &'static str)> {
    all().map(|experiment| (experiment.name, experiment.title))
}

/// The name of every experiment, and the question that it asks.
#[doc(hidden)]
pub fn questions() -> impl Iterator<Item = (&'static str, &'static str)> {
    all().map(|experiment| (experiment.name, experiment.asks))
}
