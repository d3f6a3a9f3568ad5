//! What the rest of the workspace needs to know about a generator. Each generator's file states
//! its own [`Recipe`], and `method.rs` lists them.

use crate::candidates::Candidates;
use crate::class::Class;
use crate::interval::Interval;
use crate::search::{Found, Search};

/// The size of the largest prime that can be asked for.
pub const MAX_BITS: u32 = 16_384;

pub(crate) struct Recipe {
    /// Its name on the command line, and in the study's data.
    pub(crate) name: &'static str,
    /// The function that searches.
    pub(crate) routine: Routine,
    /// Whether its construction is itself a proof.
    pub(crate) proves: bool,
    /// The test that a prime passes if it is not built on a smaller one, and trial division has not
    /// settled it.
    pub(crate) accepts_by: Acceptance,
    /// The settings that it takes, beside those that every generator does. Any other is an error.
    pub(crate) takes: &'static [Setting],
    /// The largest size that it takes: [`MAX_BITS`], unless it is slow.
    pub(crate) max_bits: u32,
    /// Whether it can find a prime in a range and class of more than 64 bits. A generator that
    /// builds its candidates needs a wide range. For one that only draws them, this is
    /// [`anywhere`].
    pub(crate) has_room: fn(&Interval, Option<&Class>) -> bool,
    /// How far it divides its candidates, if the request does not say.
    pub(crate) default_bound: DefaultBound,
    /// How its candidates are distributed.
    pub(crate) draws: Draws,
}

/// A test by which a generator accepts a prime. `generate --explain` has words for each, and does
/// not compile without them.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acceptance {
    /// Division by every prime up to the square root.
    TrialDivision,
    /// Rounds of Miller-Rabin, with random bases.
    MillerRabin,
    /// The strong test to base 2, and then the strong Lucas test.
    BailliePsw,
}

/// The search itself. It gives `None` if it is cancelled, or finds nothing.
pub(crate) enum Routine {
    /// One search, which takes one candidate at a time.
    Textbook(fn(&mut Search, &Candidates, &Interval) -> Option<Found>),
    /// Several searches, which share the vector lanes.
    Tuned(fn(&mut [Search], &Candidates, &Interval) -> Vec<Option<Found>>),
}

/// For a generator that needs no room: it tests the candidates as they are.
pub(crate) fn anywhere(_: &Interval, _: Option<&Class>) -> bool {
    true
}

/// A part of a request that only some generators can meet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    /// Primes from one residue class.
    Residue,
    /// Safe primes.
    Safe,
    /// A proof with each prime.
    Certificate,
    /// A number of rounds of Miller-Rabin.
    Rounds,
    /// The size at which a recursion stops.
    BaseCase,
    /// A round to base 2 before each attempt at a proof.
    Pretest,
    /// The least q that a proof allows, in place of one of a random size.
    LeastFactor,
    /// The share of the bits that q takes.
    FactorShare,
    /// The seed and the hash function of FIPS 186.
    Fips,
    /// A range, or a second top bit, in place of all the numbers of one size. A generator that
    /// takes its numbers from `Candidates` needs no code for it.
    Range,
    /// A trial bound other than its default.
    TrialBound,
}

impl Setting {
    pub(crate) const COUNT: usize = Self::TrialBound as usize + 1;
}

/// A generator's trial bound, when the request does not give one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultBound {
    /// It has no trial bound to choose.
    None,
    /// This bound, whatever the size.
    Fixed(u32),
    /// 0.1·k², at each level of k bits.
    Square,
    /// The bound that was measured to be fastest.
    Tuned,
}

/// How a generator draws its candidates. The study chooses its control variates by that.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Draws {
    /// Each is drawn afresh, at the full size.
    Independent,
    /// They follow each other along a progression.
    Progression,
    /// Each is drawn afresh, on a q of ⌊scale·r·k⌋ + extra bits that is made in the same way. The
    /// share r is drawn as in Maurer's fast algorithm.
    Recursive { scale: f64, extra: u32 },
    /// The mean of their number is not known, so the times are left as they are.
    Unknown,
}
