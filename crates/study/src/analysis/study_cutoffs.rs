//! The cutoffs of trial division that the study used.

use primelab_arith::MAX_TRIAL_BOUND;
use primelab_generate::{Cutoff, Method};

/// The study's trial bound for Miller-Rabin, √(2^19).
pub(crate) const SHALLOW_BOUND: u32 = 724;

/// The study's trial bound for Maurer, 0.1·k².
pub(crate) fn deep_bound(bits: u32) -> u32 {
    bits.saturating_mul(bits) / 10
}

/// The cutoff that the study gives a method at the full size, or 0 if it gives none.
pub(crate) fn study_cutoff(method: &str, bits: u32) -> u32 {
    match method.parse().map(Method::cutoff) {
        Ok(Cutoff::Fixed(cutoff)) => cutoff,
        Ok(Cutoff::Square) => deep_bound(bits).min(MAX_TRIAL_BOUND),
        Ok(Cutoff::None | Cutoff::Tuned) | Err(_) => 0,
    }
}
