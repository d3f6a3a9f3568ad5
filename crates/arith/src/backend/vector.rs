//! The vector backends: batches and long runs of divisions go to the lanes, single numbers to the
//! spread kernel if there is one, and everything else to the portable backend.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::arithmetic::Arithmetic;
use super::break_even::least_jobs;
use super::portable::Portable;
use super::{Trial, complete};
#[cfg(feature = "secret")]
use crate::constant_time::{self, Tests, Words};
use crate::progression::{Window, divisors};
use crate::small_primes::bands;
use crate::vector::fourier::{self, Layout};
use crate::vector::isa::{self, Lanes};
use crate::vector::modexp::{self, Chooser, Kind};
use crate::vector::sieve::{self, SCALAR_BOUND};
use crate::{Modulus, count_primes};

/// Every instruction set here has a fused multiply-add on doubles, but for WebAssembly's.
const FUSED: bool = !cfg!(wasm);

type Backend = &'static dyn Arithmetic;

/// The vector backends that this CPU can run, with the fastest last.
pub(super) fn available() -> impl Iterator<Item = &'static dyn Arithmetic> {
    fn kept<L: Lanes>(name: &'static str, lanes: L, single: Backend) -> Backend {
        Box::leak(Box::new(Vector::new(name, lanes, single, None)))
    }
    let all = [
        #[cfg(x86)]
        isa::avx2::Avx2::new().map(|lanes| kept("avx2", lanes, &Portable)),
        #[cfg(x86)]
        isa::ifma::Ifma::new().zip(crate::spread::ifma::Ifma::new()).map(|(lanes, isa)| {
            kept("ifma", lanes, Box::leak(Box::new(super::single::Single::new(isa))))
        }),
        #[cfg(arm)]
        isa::neon::Neon::new().map(|lanes| kept("neon", lanes, &Portable)),
        #[cfg(wasm)]
        Some(kept("simd128", isa::simd128::Simd128::new(), &Portable)),
    ];
    all.into_iter().flatten()
}

struct Vector<L: Lanes> {
    name: &'static str,
    lanes: L,
    /// What works on one number at a time.
    single: Backend,
    chooser: Chooser,
    /// For tests and benchmarks: whether searches use transforms, whatever their size.
    transforms: Option<bool>,
    #[cfg(feature = "secret")]
    divisors: constant_time::Divisors<L>,
}

impl<L: Lanes> Vector<L> {
    fn new(name: &'static str, lanes: L, single: Backend, forced: Option<Kind>) -> Self {
        const { assert!(size_of::<L::Vector>() == 8 * L::LANES, "a lane must be one word") };
        Self {
            name,
            lanes,
            single,
            chooser: Chooser::new(forced),
            transforms: forced.map(|_| false),
            #[cfg(feature = "secret")]
            divisors: constant_time::Divisors::new(),
        }
    }

    /// The multiplier for these jobs, whose last entry is the modulus. `None` if the lanes cannot
    /// take them, or if fewer than `least` are longer than a word, which beats the lanes outright.
    fn kind<const K: usize>(&self, jobs: &[[&BigUint; K]], least: usize) -> Option<Kind> {
        let moduli = || jobs.iter().map(|job| job[K - 1]);
        let suits = moduli().all(|n| n.bit(0) && (2..=modexp::MAX_BITS).contains(&n.bits()))
            && moduli().filter(|n| n.bits() > 64).count() >= least;
        self.chooser.fastest(self.lanes, moduli().max_by_key(|n| n.bits()).filter(|_| suits)?)
    }

    /// The same, if the lanes are the faster way. The first entry of a job is its base.
    fn kind_if_faster<const K: usize>(&self, jobs: &[[&BigUint; K]]) -> Option<Kind> {
        let bits = jobs.iter().map(|job| job[K - 1].bits()).max()?;
        let is_base_two = jobs.iter().all(|job| u8::try_from(job[0]) == Ok(2));
        self.kind(jobs, least_jobs::<L>(bits, is_base_two))
    }

    /// A search's tests by transforms, if those are the faster way.
    fn by_transforms(&self, jobs: &[[&BigUint; 2]]) -> Option<Vec<Option<bool>>> {
        // No transform pays below this size, and short tests have no time to spare for asking.
        let is_long = FUSED && jobs.iter().all(|[_, n]| n.bits() > 1000);
        let bits = jobs.iter().map(|[_, n]| n.bits() as usize).max().filter(|_| is_long)?;
        let pays = |layout: &Layout| self.transforms.unwrap_or_else(|| layout.pays::<L>(bits));
        let layout = Layout::of(bits).filter(pays)?;
        let numbers: Vec<&BigUint> = jobs.iter().map(|[_, n]| *n).collect();
        Some(fourier::strong_tests(self.lanes, layout, &numbers))
    }

    /// Visits, in order, each prime above [`SCALAR_BOUND`] and up to `bound` that divides one of
    /// `numbers`. Split products take several primes in a lane, which doubles cannot.
    fn divisors<const K: usize>(
        &self,
        numbers: [&BigUint; K],
        bound: u32,
        visit: impl FnMut(u32) -> ControlFlow<()>,
    ) {
        let _ = if const { L::SPLIT } {
            sieve::divisors(self.lanes, numbers, bound, visit)
        } else {
            self.lanes.with_instructions(
                #[inline(always)]
                || divisors::of_any::<FUSED, K>(numbers, bands(SCALAR_BOUND, bound), bound, visit),
            )
        };
    }
}

/// Whether the lanes can divide `n` by the primes up to `bound`, and are the faster way.
fn divides_in_lanes(n: &BigUint, bound: u32) -> bool {
    n.bits() > 64 && bound > SCALAR_BOUND
}

impl<L: Lanes> Arithmetic for Vector<L> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn with_multiplier(&self, name: &str) -> Option<&'static dyn Arithmetic> {
        let with = |kind: Option<Kind>| Self::new(self.name, self.lanes, self.single, kind);
        Some(Box::leak(Box::new(match name {
            "strips" => with(Some(Kind::Strips)),
            "floating" if L::FLOATS => with(Some(Kind::Floating)),
            "fourier" if FUSED => Self { transforms: Some(true), ..with(None) },
            _ => return None,
        })))
    }

    /// Even a lone candidate goes to the lanes, so that the kernel which confirms it is another.
    fn screen(&self, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
        let exactly = |jobs: &[[&BigUint; 2]]| match self.kind(jobs, 1) {
            Some(kind) => modexp::strong_tests(self.lanes, kind, jobs),
            None => Portable.strong_batch(jobs),
        };
        let run = |jobs: &[[&BigUint; 2]]| match self.by_transforms(jobs) {
            Some(known) => complete(known, jobs.to_vec(), exactly),
            None => exactly(jobs),
        };
        jobs.chunks(L::LANES).flat_map(run).collect()
    }

    fn lanes(&self) -> usize {
        L::LANES
    }

    fn pow_mod_batch(&self, jobs: &[[&BigUint; 3]]) -> Vec<BigUint> {
        let run = |jobs: &[[&BigUint; 3]]| match self.kind_if_faster(jobs) {
            Some(kind) => modexp::powers(self.lanes, kind, jobs),
            None => self.single.pow_mod_batch(jobs),
        };
        jobs.chunks(L::LANES).flat_map(run).collect()
    }

    fn strong_batch(&self, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
        let run = |jobs: &[[&BigUint; 2]]| match self.kind_if_faster(jobs) {
            Some(kind) => modexp::strong_tests(self.lanes, kind, jobs),
            None => self.single.strong_batch(jobs),
        };
        jobs.chunks(L::LANES).flat_map(run).collect()
    }

    fn pow_mod(&self, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> BigUint {
        self.single.pow_mod(base, exponent, modulus)
    }

    fn modulus(&self, n: &BigUint) -> Option<Modulus> {
        self.single.modulus(n)
    }

    fn spreads(&self) -> bool {
        self.single.spreads()
    }

    fn square(&self, x: &BigUint) -> BigUint {
        self.single.square(x)
    }

    fn strong_test(&self, n: &BigUint, base: &BigUint) -> bool {
        self.single.strong_test(n, base)
    }

    fn trial_divide(&self, n: &BigUint, bound: u32, least: u32) -> Trial {
        debug_assert!(matches!(least, 1 | 2), "the lanes divide only n and n − 1");
        if !divides_in_lanes(n, bound) {
            return Portable.trial_divide(n, bound, least);
        }
        let early = Portable.trial_divide(n, SCALAR_BOUND, least);
        if early.divisor.is_some() {
            return early;
        }
        let mut divisor = None;
        let stop = |p: u32| {
            divisor = Some(p);
            ControlFlow::Break(())
        };
        match least {
            1 => self.divisors([n], bound, stop),
            _ => self.divisors([n, &(n - 1u32)], bound, stop),
        }
        Trial { divisor, divisions: count_primes(divisor.unwrap_or(bound)) - 1 }
    }

    fn odd_factors(&self, n: &BigUint, bound: u32) -> Vec<u32> {
        if !divides_in_lanes(n, bound) {
            return Portable.odd_factors(n, bound);
        }
        let mut factors = Portable.odd_factors(n, SCALAR_BOUND);
        self.divisors([n], bound, |p| {
            factors.push(p);
            ControlFlow::Continue(())
        });
        factors
    }

    fn sieve(&self, window: &mut Window, primes: &[u32]) {
        self.lanes.with_instructions(
            #[inline(always)]
            || window.sieve::<FUSED>(primes),
        );
    }

    fn divisors_around(
        &self,
        centre: &BigUint,
        offsets: &[&BigUint],
        primes: &[u32],
    ) -> Vec<[Vec<u32>; 2]> {
        self.lanes.with_instructions(
            #[inline(always)]
            || divisors::around::<FUSED>(centre, offsets, primes),
        )
    }

    #[cfg(feature = "secret")]
    fn secret_tests(&self, tests: &Tests) -> Option<Words> {
        let check = || constant_time::gives_known_answers(self.lanes, tests.bits);
        Some(match self.chooser.is_sound::<L>(Kind::Strips, tests.bits, check) {
            true => constant_time::in_lanes(self.lanes, tests),
            false => constant_time::on_scalars(tests),
        })
    }

    #[cfg(feature = "secret")]
    fn secret_trial(
        &self,
        n: &Words,
        bound: u32,
        least: u32,
        reveal: &dyn Fn(u64) -> bool,
    ) -> bool {
        self.divisors.rule_out(self.lanes, n, bound, least, reveal)
    }

    fn gcd(&self, a: &BigUint, b: &BigUint) -> BigUint {
        Portable.gcd(a, b)
    }
}
