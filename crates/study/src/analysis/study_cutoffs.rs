//! The cutoffs of trial division that the study used.

use primelab_arith::MAX_TRIAL_BOUND;
use primelab_generate::{DefaultBound, Method};

/// The study's cutoff for Miller-Rabin, √(2^19).
pub(crate) const MILLER_RABIN_CUTOFF: u32 = 724;

/// The study's cutoff for Maurer, 0.1·k².
pub(crate) fn maurer_cutoff(bits: u32) -> u32 {
    bits.saturating_mul(bits) / 10
}

/// The cutoff that the study gives a method at the full size, or 0 if it gives none.
pub(crate) fn study_cutoff(method: &str, bits: u32) -> u32 {
    match method.parse().map(Method::default_bound) {
        Ok(DefaultBound::Fixed(cutoff)) => cutoff,
        Ok(DefaultBound::Square) => maurer_cutoff(bits).min(MAX_TRIAL_BOUND),
        Ok(DefaultBound::None | DefaultBound::Tuned) | Err(_) => 0,
    }
}
