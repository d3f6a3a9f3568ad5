//! Which multiplier runs, and whether it can be trusted. `make bench ARGS=multipliers` times each.

use num_bigint::BigUint;
use once_cell::race::OnceBool;

use super::layout::layout;
use super::{batch, floating};
use crate::Backend;
use crate::backend::warn_of_fault;
use crate::calibration::Calibrations;
use crate::vector::isa::Lanes;

/// `floating` must be this much faster, which is about the noise of so short a timing.
const LEAST_GAIN: f64 = 1.03;

/// An exact multiplier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Or `fixed`, at the lengths that have code of their own.
    Strips,
    Floating,
}

impl Kind {
    /// Itself if it takes moduli of this size, or else the one that takes all.
    pub(crate) fn for_size<L: Lanes>(self, bits: usize) -> Self {
        if L::FLOATS && floating::BITS.contains(&bits) { self } else { Self::Strips }
    }
}

/// The choices of one instruction set.
pub(crate) struct Chooser {
    /// For tests and benchmarks.
    forced: Option<Kind>,
    calibrations: Calibrations,
    /// Whether each multiplier gave its known answers, by its limbs. The longest share one entry.
    is_sound: [[OnceBool; 32]; 2],
}

impl Chooser {
    pub(crate) fn new(forced: Option<Kind>) -> Self {
        Self { forced, calibrations: Calibrations::default(), is_sound: Default::default() }
    }

    /// The fastest multiplier for moduli of the size of `n`, or `None` if it is faulty. A job too
    /// short to be worth a calibration gets `strips`.
    pub(crate) fn fastest<L: Lanes>(&self, lanes: L, n: &BigUint) -> Option<Kind> {
        let bits = n.bits() as usize;
        let measure = || batch::time_ratio(lanes, [Kind::Strips, Kind::Floating], n) > LEAST_GAIN;
        let kind = match self.forced.unwrap_or(Kind::Floating).for_size::<L>(bits) {
            Kind::Floating if self.forced.is_some() => Kind::Floating,
            Kind::Floating if self.calibrations.second_wins(n.bits(), measure) == Some(true) => {
                Kind::Floating
            }
            _ => Kind::Strips,
        };
        self.is_sound::<L>(kind, bits, || gives_known_answers(lanes, kind, bits)).then_some(kind)
    }

    /// Nothing confirms a lane's "composite", so a faulty multiplier would skip primes in silence.
    /// Each must therefore pass a `check` on public numbers before its first use.
    pub(crate) fn is_sound<L: Lanes>(
        &self,
        kind: Kind,
        bits: usize,
        check: impl FnOnce() -> bool,
    ) -> bool {
        self.is_sound[kind as usize][layout::<L>(bits).1.min(31)].get_or_init(|| {
            let is_sound = check();
            if !is_sound {
                warn_of_fault(bits);
            }
            is_sound
        })
    }
}

/// A number of `bits` bits that is 3 mod 4. The digits of a fraction with a large denominator look
/// random, and differ from lane to lane.
pub(crate) fn public_modulus(bits: usize, lane: usize) -> BigUint {
    let top = BigUint::from(1u32) << bits;
    (&top - &top / (1_000_003 + lane) * 314_159u32 - 1u32) | BigUint::from(3u32)
}

/// Short powers of 2 and of a long base, which take about thirty products between them.
fn gives_known_answers<L: Lanes>(lanes: L, kind: Kind, bits: usize) -> bool {
    let (two, exponents) = (BigUint::from(2u32), [0xeb_5c93u32, 0xb].map(BigUint::from));
    let moduli: Vec<BigUint> = (0..L::LANES).map(|lane| public_modulus(bits, lane)).collect();
    [&two, &(&moduli[0] / 3u32)].into_iter().zip(&exponents).all(|(base, exponent)| {
        let jobs: Vec<[&BigUint; 3]> = moduli.iter().map(|n| [base, exponent, n]).collect();
        Some(batch::powers(lanes, kind, &jobs)) == Backend::portable().pow_mod_batch(&jobs)
    })
}

#[cfg(all(test, x86))]
mod tests {
    use super::*;
    use crate::vector::isa::plain::Plain;

    #[test]
    fn a_multiplier_with_one_stuck_bit_is_not_used() {
        for bits in [65, 256, 1024, 4096] {
            let n = (BigUint::from(1u32) << bits) - 1u32;
            let choose = |stuck| {
                Chooser::new(Some(Kind::Strips))
                    .fastest(Plain::<false> { rounds: false, stuck }, &n)
            };
            assert!(choose(0).is_some() && choose(1 << 20).is_none());
        }
    }
}
