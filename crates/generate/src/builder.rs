//! Stating a request for primes, and checking that it can be met.

use num_bigint::BigUint;
use once_cell::race::OnceBox;
use primelab_arith::{Backend, Cancel, MAX_TRIAL_BOUND, Target, threads};
use primelab_certificate::Prover;
use rand::Rng;

use crate::candidates::Candidates;
use crate::class::Class;
use crate::interval::Interval;
use crate::recipe::{Draws, Setting};
use crate::search::{Options, Progress};
use crate::textbook::miller_rabin;
use crate::{FactorShare, FipsHash, GenerateError, Generated, Generator, Method, Seed, tuned};

#[derive(Clone, Debug)]
enum Size {
    Bits(u32),
    Range(BigUint, BigUint),
}

/// A request for primes. Start one with [`Generator::bits`] or [`Generator::range`].
#[derive(Clone, Debug)]
#[must_use]
pub struct GeneratorBuilder {
    size: Size,
    method: Method,
    top_bits: Option<u32>,
    /// As given: the modulus may be zero.
    class: Option<(BigUint, BigUint)>,
    threads: usize,
    pub(crate) options: Options,
}

impl Generator {
    /// Asks for primes of exactly `bits` bits.
    pub fn bits(bits: u32) -> GeneratorBuilder {
        GeneratorBuilder::new(Size::Bits(bits))
    }

    /// Asks for primes from `min` to `max` inclusive.
    pub fn range(min: BigUint, max: BigUint) -> GeneratorBuilder {
        GeneratorBuilder::new(Size::Range(min, max))
    }
}

/// # Everyday options
impl GeneratorBuilder {
    fn new(size: Size) -> Self {
        Self {
            size,
            method: Method::default(),
            top_bits: None,
            class: None,
            threads: 1,
            options: Options::default(),
        }
    }

    /// The generator to use. The default is [`Method::Uniform`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Whether (p − 1)/2 must be prime too. For the tuned methods.
    pub fn safe(mut self, safe: bool) -> Self {
        self.options.target = if safe { Target::SafePrime } else { Target::Prime };
        self
    }

    /// Asks for primes that are `residue` modulo `modulus`. For the tuned methods, of which
    /// [`Method::Uniform`] stays uniform within the class.
    pub fn residue(mut self, residue: BigUint, modulus: BigUint) -> Self {
        self.class = Some((residue, modulus));
        self
    }

    /// Lets another thread stop the search, which then ends in [`GenerateError::Cancelled`].
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.options.cancel = Some(cancel.clone());
        self
    }

    /// How many leading bits are set: 1, or 2 so that a product of two primes has twice the bits.
    pub fn top_bits(mut self, count: u32) -> Self {
        self.top_bits = Some(count);
        self
    }

    /// How many threads may search, from 1 (the default) to 1024. It never changes a result.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Whether each prime must come with a proof. [`Method::Proven`] always gives one, and
    /// the other [proving methods](Method::PROVING) give one cheaply. [`Method::Uniform`] needs an
    /// elliptic-curve proof, which takes far longer than the search, and at most 8192 bits.
    pub fn certificate(mut self, certificate: bool) -> Self {
        self.options.certificate = certificate;
        self
    }

    /// Calls `report` during a search, with the number of candidates tested since the last call.
    pub fn on_progress(mut self, report: impl Fn(u64) + Send + Sync + 'static) -> Self {
        self.options.progress = Progress::new(report);
        self
    }

    /// Checks the request, and makes one prime from `rng`. For many, [`build`](Self::build) it
    /// once.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build) and [`Generator::generate`].
    pub fn generate<R: Rng + ?Sized>(self, rng: &mut R) -> Result<Generated, GenerateError> {
        self.build()?.generate(&Seed::from_rng(rng), 0)
    }

    /// Checks the request.
    ///
    /// # Errors
    ///
    /// If no prime can meet it, or its options do not go together. A narrow range is searched
    /// here, so that an empty one is refused rather than drawn from for ever.
    pub fn build(mut self) -> Result<Generator, GenerateError> {
        self.check_options()?;
        let mut interval = self.interval()?;
        self.options.class =
            self.class.take().map(|(residue, modulus)| Class::new(residue, modulus));
        let (class, kind) = (self.options.class.as_ref(), self.kind());
        let candidates = Candidates::covering(&interval, self.options.target, class);
        // A class may have just one prime in a long range, and `proven` must not look for another.
        if let Some(only) =
            candidates.as_ref().filter(|candidates| class.is_some() && candidates.last.bits() == 0)
        {
            let n = only.term(BigUint::ZERO);
            interval = Interval { min: n.clone(), max: n };
        }
        let has_room = self.method.recipe().has_room;
        let is_cramped = |class| !has_room(&interval, class) && interval.bits() > 64;
        if is_cramped(None) && class.is_none() {
            return Err(GenerateError::RangeTooNarrow(self.method));
        }
        if is_cramped(class) && candidates.is_some() {
            return Err(GenerateError::ModulusTooLarge(self.method));
        }
        let candidates = candidates
            .filter(|candidates| tuned::holds_a_prime(candidates, interval.bits(), &self.options))
            .ok_or_else(|| match class {
                _ if self.options.is_cancelled() => GenerateError::Cancelled,
                Some(_) => GenerateError::NoPrimeInClass(kind),
                None => GenerateError::NoPrime(kind),
            })?;
        if self.method.has_rounds() {
            self.options.rounds.get_or_insert_with(|| miller_rabin::safe_rounds(&interval));
        }
        Ok(Generator::new(self.method, interval, candidates, self.options, self.threads))
    }
}

/// # Options for the study
///
/// These vary the algorithms, to compare them. The defaults suit every other use.
impl GeneratorBuilder {
    /// The arithmetic to use. The default is [`Backend::auto`]. It never changes a result.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.options.backend = backend;
        self
    }

    /// The largest trial divisor, in place of the method's own. It is at most 2^24, unless the
    /// search sieves for a safe prime. It changes no result, except that it may stop a composite
    /// that too few [`rounds`](Self::rounds) would let through.
    pub fn trial_bound(mut self, bound: u32) -> Self {
        self.options.trial_bound = Some(bound);
        self
    }

    /// The same, but where the method's own bound is c·k², this one is for the full size and sets
    /// c: a level of half the size gets a quarter of it. The study calls this a cutoff.
    #[doc(hidden)]
    pub fn scaled_trial_bound(mut self, bound: u32) -> Self {
        self.options.scaled_from_bits = Some(match &self.size {
            Size::Bits(bits) => u64::from(*bits),
            Size::Range(_, max) => max.bits(),
        });
        self.trial_bound(bound)
    }

    /// The rounds of the two Miller-Rabin methods. The default keeps the chance of a composite
    /// below 2^−128; with a handful of rounds, small composites do get through.
    pub fn rounds(mut self, rounds: u32) -> Self {
        self.options.rounds = Some(rounds);
        self
    }

    /// The size, from 5 to 40 bits, below which Maurer's algorithm turns to trial division. The
    /// default is 20.
    pub fn base_case(mut self, bits: u32) -> Self {
        self.options.base_case = Some(bits);
        self
    }

    /// Whether Maurer's algorithm runs a strong test to base 2 before it tries a proof. It never
    /// changes a result.
    pub fn pretest(mut self, pretest: bool) -> Self {
        self.options.pretest = pretest;
        self
    }

    /// Whether [`Method::Maurer`] and [`Method::MaurerCubeRoot`] always build on the shortest q
    /// that their theorem allows, instead of drawing its size. That is faster, and reaches fewer
    /// primes. It changes the result.
    pub fn least_factor(mut self, least: bool) -> Self {
        self.options.least_factor = least;
        self
    }

    /// The share of the bits that [`Method::Maurer`] gives q at each level, in place of the one
    /// that Algorithm 2 draws. It changes the result.
    #[doc(hidden)]
    pub fn factor_share(mut self, share: FactorShare) -> Self {
        self.options.factor_share = Some(share);
        self
    }

    /// Whether the textbook searches leave trial division at the first divisor, as they do by
    /// default. The study's Algorithm 2, as printed, does not. It never changes a result.
    #[doc(hidden)]
    pub fn early_exit(mut self, early: bool) -> Self {
        self.options.early_exit = early;
        self
    }

    /// Whether to fill in [`Generated::levels`](crate::Generated::levels). It never changes a
    /// result.
    pub fn trace(mut self, trace: bool) -> Self {
        self.options.trace = trace;
        self
    }

    /// The input seed of [`Method::ShaweTaylor`], which then gives the same prime for every
    /// [`Seed`](crate::Seed) and index. Its length counts, leading zeros included.
    pub fn fips_seed(mut self, seed: &[u8]) -> Self {
        self.options.fips_seed = Some(seed.to_vec());
        self
    }

    /// The hash function of [`Method::ShaweTaylor`]. The default is SHA-256.
    pub fn fips_hash(mut self, hash: FipsHash) -> Self {
        self.options.hash = Some(hash);
        self
    }

    fn kind(&self) -> &'static str {
        if self.options.is_safe() { "safe prime" } else { "prime" }
    }

    fn check_options(&self) -> Result<(), GenerateError> {
        let options = &self.options;
        let narrowed = matches!(self.size, Size::Range(..)) || self.top_bits == Some(2);
        let has_fips_input = options.fips_seed.is_some() || options.hash.is_some();
        let settings = [
            (Setting::Residue, "a residue", self.class.is_some()),
            (Setting::Safe, "a safe prime", options.is_safe()),
            (Setting::Certificate, "a certificate", options.certificate),
            (Setting::Rounds, "a number of rounds", options.rounds.is_some()),
            (Setting::BaseCase, "a base case", options.base_case.is_some()),
            (Setting::Pretest, "the pre-test", options.pretest),
            (Setting::LeastFactor, "the least factor", options.least_factor),
            (Setting::FactorShare, "a share for q", options.factor_share.is_some()),
            (Setting::Fips, "a FIPS seed or hash", has_fips_input),
            (Setting::Range, "a range, or a second top bit,", narrowed),
            (Setting::TrialBound, "a trial bound", options.trial_bound.is_some()),
        ];
        for (setting, option, given) in settings {
            if given && !self.method.takes(setting) {
                let methods = methods_that_take(setting);
                return Err(GenerateError::Unsupported { option, method: self.method, methods });
            }
        }
        let sieves_deeply = options.is_safe() && self.method.draws() == Draws::Progression;
        let limits = [
            (
                self.class.as_ref().is_none_or(|class| class.1.bits() > 0),
                "the modulus must not be 0",
            ),
            (threads::allows(self.threads), threads::RULE),
            (matches!(self.top_bits, None | Some(1 | 2)), "the number of top bits must be 1 or 2"),
            (
                self.top_bits.is_none() || matches!(self.size, Size::Bits(_)),
                "top bits go with a size in bits; with a range, raise its minimum",
            ),
            (
                options.fips_seed.as_ref().is_none_or(|seed| (1..=1024).contains(&seed.len())),
                "the FIPS seed must have from 1 to 1024 bytes",
            ),
            (
                options.factor_share.is_none() || !options.least_factor,
                "give either a share for q or the least factor, not both",
            ),
            (options.rounds != Some(0), "zero rounds test nothing; ask for at least one"),
            (
                matches!(options.base_case, None | Some(5..=40)),
                "the base case must be from 5 to 40 bits",
            ),
            (
                options.trial_bound <= Some(MAX_TRIAL_BOUND) || sieves_deeply,
                "the trial bound must be at most 16777216 (2^24)",
            ),
        ];
        limits
            .iter()
            .find(|limit| !limit.0)
            .map_or(Ok(()), |limit| Err(GenerateError::InvalidOption(limit.1)))
    }

    fn interval(&self) -> Result<Interval, GenerateError> {
        let method = self.method;
        let limit = match self.options.certificate && !method.recipe().proves {
            true => Prover::MAX_BITS,
            false => method.recipe().max_bits,
        };
        let least = if self.options.is_safe() { 3 } else { 2 };
        let too_many = |bits: u64| Err(GenerateError::TooManyBits { bits, limit, method });
        match self.size {
            Size::Bits(bits) if bits < least => {
                Err(GenerateError::TooFewBits { kind: self.kind(), least })
            }
            Size::Bits(bits) if bits > limit => too_many(bits.into()),
            Size::Bits(bits) => {
                let mut interval = Interval::of_bits(bits);
                interval.min.set_bit(u64::from(bits - self.top_bits.unwrap_or(1)), true);
                Ok(interval)
            }
            Size::Range(ref min, ref max) if min > max => Err(GenerateError::ReversedRange),
            Size::Range(_, ref max) if max.bits() > u64::from(limit) => too_many(max.bits()),
            Size::Range(_, ref max) if max.bits() < 2 => Err(GenerateError::NoPrime(self.kind())),
            Size::Range(ref min, ref max) => {
                Ok(Interval { min: min.clone().max(2u32.into()), max: max.clone() })
            }
        }
    }
}

/// For the advice in an error, which holds a `'static` list. Those that prove come first, since
/// they are the cheap way to a certificate.
fn methods_that_take(setting: Setting) -> &'static [Method] {
    static LISTS: [OnceBox<Vec<Method>>; Setting::COUNT] =
        [const { OnceBox::new() }; Setting::COUNT];
    LISTS[setting as usize].get_or_init(|| {
        let mut methods = Method::ALL.to_vec();
        methods.retain(|method| method.takes(setting));
        if setting == Setting::Certificate {
            methods.sort_by_key(|method| !method.recipe().proves);
        }
        Box::new(methods)
    })
}
