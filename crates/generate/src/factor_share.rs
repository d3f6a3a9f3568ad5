//! The share of a prime's bits that its factor q takes, where the request sets it.

use std::str::FromStr;

use crate::GenerateError;

/// The bits that q must leave for R in n = 2Rq + 1: m on line 11 of the study's Algorithm 2.
pub(crate) const MARGIN: u32 = 20;

/// A share of the bits that is fixed, or is drawn uniformly from a range. Parse one from `0.5`,
/// `1/3` or `1/3-1/2`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FactorShare {
    low: f64,
    high: f64,
}

impl FactorShare {
    /// The least share, and the greatest.
    pub fn ends(self) -> [f64; 2] {
        [self.low, self.high]
    }

    /// The size of q for a prime of `bits` bits, if q takes the share `r` of them. The prime lies
    /// in a range of 2^`room` numbers.
    pub fn size_of_q(r: f64, bits: u32, room: u32) -> u32 {
        // Even the least q of this size has q³ ≥ 2^bits, which the cube-root proof needs.
        let least = bits.div_ceil(3) + 1;
        // As in Algorithm 2, q must leave the margin free for R, but may always take a half.
        let most = room.saturating_sub(MARGIN).max(bits / 2 + 1);
        ((r * f64::from(bits)) as u32 + 1).min(most).max(least)
    }
}

impl FromStr for FactorShare {
    type Err = GenerateError;

    fn from_str(text: &str) -> Result<Self, GenerateError> {
        let refuse = |problem| Err(GenerateError::InvalidOption(problem));
        let (low, high) = text.split_once(['-', '–']).unwrap_or((text, text));
        let (Some(low), Some(high)) = (fraction(low), fraction(high)) else {
            return refuse(
                "q's share must be a number such as 0.5 or 1/3, or a range such as 1/3-1/2",
            );
        };
        if ![low, high].iter().all(|share| (1.0 / 3.0..1.0).contains(share)) {
            return refuse("q's share must be from 1/3, and below 1; write a third as 1/3");
        }
        if low > high {
            return refuse("the range of q's share runs backward; put the smaller end first");
        }
        Ok(Self { low, high })
    }
}

fn fraction(text: &str) -> Option<f64> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Some(numerator.trim().parse::<f64>().ok()? / denominator.trim().parse::<f64>().ok()?)
}
