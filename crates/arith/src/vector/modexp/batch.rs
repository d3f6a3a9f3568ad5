//! Exponentiation and the strong test on one vector of independent problems.

use num_bigint::BigUint;

use super::bit_fields::{BitFields, in_lanes};
use super::floating::{self, Floating};
use super::layout::layout;
use super::{Kind, Multiplier, Taker, on_integers};
use crate::vector::isa::Lanes;
use crate::{calibration, limbs};

/// The longest modulus that the kernels take. Not far above it, a column of products would
/// overflow.
pub(crate) const MAX_BITS: u64 = 32_768;

/// Modulo a prime, −1 comes within this many squarings of the end for all but one base in 2^16.
const WATCHED_SQUARINGS: usize = 16;

/// The time of the first multiplier over that of the second, on squarings modulo `n`.
pub(super) fn time_ratio<L: Lanes>(lanes: L, kinds: [Kind; 2], n: &BigUint) -> f64 {
    let moduli = [n];
    let mut alternatives = kinds.map(|kind| {
        let batch = Batch::new(lanes, kind, &moduli);
        (batch.two_to_the(std::iter::once(0)), batch)
    });
    // A turn takes some tens of microseconds.
    let count = ((1 << 26) / n.bits().pow(2)).clamp(1, 64) as usize;
    calibration::time_ratio(|index| {
        let (x, batch) = &mut alternatives[index];
        batch.multiplier.square(x, &lanes.splat(1), count);
    })
}

/// base^exponent mod modulus, for up to `L::LANES` triples. Moduli are odd, at least 3, and at most
/// `MAX_BITS` bits long.
pub(crate) fn powers<L: Lanes>(lanes: L, kind: Kind, jobs: &[[&BigUint; 3]]) -> Vec<BigUint> {
    let [bases, exponents, moduli] =
        [0, 1, 2].map(|i| jobs.iter().map(|job| job[i]).collect::<Vec<_>>());
    let mut batch = Batch::new(lanes, kind, &moduli);
    let x = batch.power(&bases, &BitFields::new(&exponents, |_| 0));
    let mut values = Vec::new();
    batch.multiplier.to_plain(&x, &mut values);
    let integer =
        |lane: usize| limbs::from_fields(limbs_of::<L>(&values, lane), batch.width) % moduli[lane];
    (0..jobs.len()).map(integer).collect()
}

/// The strong test for up to `L::LANES` pairs of a base and a modulus, under the same conditions.
pub(crate) fn strong_tests<L: Lanes>(lanes: L, kind: Kind, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
    let [bases, moduli] = [0, 1].map(|i| jobs.iter().map(|job| job[i]).collect::<Vec<_>>());
    // Write n − 1 = 2^s·d with d odd. Since n is odd, s is the place of its second lowest set bit,
    // and d is n shifted right by s.
    let odd_parts = BitFields::new(&moduli, |n| (1..).find(|&i| n.bit(i)).unwrap_or(1) as usize);
    let twos = &odd_parts.shifts;
    let mut batch = Batch::new(lanes, kind, &moduli);
    let mut x = batch.power(&bases, &odd_parts);

    // A lane passes if base^d is 1 or −1, or if one of the next s − 1 squarings gives −1. Each lane
    // has its own s, so all are squared until the last one is settled.
    let (mut passed, mut values) = (vec![false; jobs.len()], Vec::new());
    let quiet = twos.iter().min().map_or(0, |least| least.saturating_sub(WATCHED_SQUARINGS));
    let first = if quiet > 0 && batch.square_unless_one(&mut x, quiet) { quiet } else { 0 };
    for step in first.. {
        batch.multiplier.to_plain(&x, &mut values);
        for lane in (0..jobs.len()).filter(|&lane| step < twos[lane]) {
            let limbs = limbs_of::<L>(&values, lane).enumerate();
            // n is odd, so n − 1 differs from it only in the lowest limb, and no carry is needed.
            let successor = limbs.map(|(i, limb)| limb + u64::from(i == 0));
            passed[lane] |= successor.eq(limbs_of::<L>(&batch.modulus, lane))
                || (step == 0 && is_one::<L>(&values, lane));
        }
        if (0..jobs.len()).all(|lane| passed[lane] || step + 1 >= twos[lane]) {
            break;
        }
        batch.multiplier.square(&mut x, &lanes.splat(0), 1);
    }
    passed
}

fn is_one<L: Lanes>(plain: &[L::Vector], lane: usize) -> bool {
    limbs_of::<L>(plain, lane).enumerate().all(|(i, limb)| limb == u64::from(i == 0))
}

fn limbs_of<L: Lanes>(
    limbs: &[L::Vector],
    lane: usize,
) -> impl DoubleEndedIterator<Item = u64> + use<'_, L> {
    L::words(limbs).chunks_exact(L::LANES).map(move |limb| limb[lane])
}

pub(super) struct Boxed;

impl<V> Taker<V> for Boxed {
    type Output = Box<dyn Multiplier<V>>;

    fn take(self, multiplier: impl Multiplier<V> + 'static) -> Self::Output {
        Box::new(multiplier)
    }
}

/// One modulus in each lane. Lanes that are not needed hold zeros, and stay zero.
struct Batch<'a, L: Lanes> {
    lanes: L,
    width: usize,
    moduli: &'a [&'a BigUint],
    fields: BitFields,
    modulus: Vec<L::Vector>,
    multiplier: Box<dyn Multiplier<L::Vector>>,
}

impl<'a, L: Lanes> Batch<'a, L> {
    fn new(lanes: L, kind: Kind, moduli: &'a [&'a BigUint]) -> Self {
        debug_assert!((1..=L::LANES).contains(&moduli.len()), "each modulus needs a lane");
        debug_assert!(
            moduli.iter().all(|n| n.bit(0) && (2..=MAX_BITS).contains(&n.bits())),
            "a modulus must be odd, at least 3, and at most `MAX_BITS` long"
        );
        let fields = BitFields::new(moduli, |_| 0);
        let kind = kind.for_size::<L>(fields.bits);
        if const { L::FLOATS } && kind == Kind::Floating {
            let (width, len) = floating::layout(fields.bits);
            let modulus = fields.limbs(lanes, width, len);
            let multiplier = Boxed.take(Floating::new(lanes, moduli, width, &modulus));
            return Self { lanes, width, moduli, fields, modulus, multiplier };
        }
        let (width, len) = layout::<L>(fields.bits);
        let modulus = fields.limbs(lanes, width, len);
        let multiplier = on_integers(lanes, width, &modulus, Boxed);
        Self { lanes, width, moduli, fields, modulus, multiplier }
    }

    /// The Montgomery form of one value for each lane.
    fn to_montgomery(&self, values: &[&BigUint]) -> Vec<L::Vector> {
        let (width, len) = (self.width, self.modulus.len());
        let form = |(&value, &n): (&&BigUint, &&BigUint)| (value << (width * len)) % n;
        let forms: Vec<BigUint> = values.iter().zip(self.moduli).map(form).collect();
        self.entered(in_lanes(self.lanes, &forms, width, len))
    }

    /// The Montgomery form of 2^e, for one e in each lane.
    fn two_to_the(&self, exponents: impl Iterator<Item = u64>) -> Vec<L::Vector> {
        let (width, len) = (self.width, self.modulus.len());
        let forms = self.fields.powers_of_two(exponents.map(|e| e as usize + width * len));
        self.entered(forms.limbs(self.lanes, width, len))
    }

    fn entered(&self, mut limbs: Vec<L::Vector>) -> Vec<L::Vector> {
        self.multiplier.enter(&mut limbs);
        limbs
    }

    /// Squares `x` this many `times` and returns true, unless that would give 1 in some lane. So no
    /// lane has passed through ±1 unseen. Looking at a value costs more than a squaring, and a
    /// number such as k·2^s + 1 has thousands of them.
    fn square_unless_one(&mut self, x: &mut Vec<L::Vector>, times: usize) -> bool {
        let (mut ahead, mut values) = (x.clone(), Vec::new());
        for done in (0..times).step_by(64) {
            self.multiplier.square(&mut ahead, &self.lanes.splat(0), (times - done).min(64));
        }
        self.multiplier.to_plain(&ahead, &mut values);
        let is_clear = !(0..self.moduli.len()).any(|lane| is_one::<L>(&values, lane));
        if is_clear {
            *x = ahead;
        }
        is_clear
    }

    fn power(&mut self, bases: &[&BigUint], exponents: &BitFields) -> Vec<L::Vector> {
        if bases.iter().all(|&base| u32::try_from(base) == Ok(2)) {
            self.power_of_two(exponents)
        } else {
            self.power_by_windows(bases, exponents)
        }
    }

    /// For each bit of the exponent: square, and double if the bit is set. The doubling is a shift
    /// within the squaring, so base 2 needs no table and no multiplication.
    fn power_of_two(&mut self, exponents: &BitFields) -> Vec<L::Vector> {
        // The top six bits of the exponent are a shift by less than 64, which rides along with the
        // shift by R that the conversion to Montgomery form does anyway.
        let mut left = exponents.bits.saturating_sub(6);
        let mut x = self.two_to_the(exponents.fields(left, 6));
        while left > 0 {
            let count = left.min(64);
            left -= count;
            self.multiplier.square(&mut x, &exponents.vector(self.lanes, left, count), count);
        }
        x
    }

    /// The exponents are read in windows at fixed places, so that all lanes multiply at the same
    /// time, each by its own entry of a table of powers. Sliding windows would put the lanes out of
    /// step.
    fn power_by_windows(&mut self, bases: &[&BigUint], exponents: &BitFields) -> Vec<L::Vector> {
        // Windows of w bits cost 2^w products for the table and bits/w afterwards. By that count
        // one more bit pays from 24, 96, 320 and 960 bits. We take the last step later. It would
        // save only a few percent, and it doubles the cache that the table needs.
        let window = 2 + [32, 96, 320, 2560].iter().filter(|&&size| exponents.bits > size).count();
        let mut table = vec![self.two_to_the(std::iter::repeat(0)), self.to_montgomery(bases)];
        for i in 2..1 << window {
            let mut next = table[i - 1].clone();
            self.multiplier.multiply(&mut next, &table[1]);
            table.push(next);
        }
        let look_up = |out: &mut [L::Vector], position: usize| {
            for (lane, digit) in exponents.fields(position * window, window).enumerate() {
                let entry = limbs_of::<L>(&table[digit as usize], lane);
                for (out, limb) in L::words_mut(out).chunks_exact_mut(L::LANES).zip(entry) {
                    out[lane] = limb;
                }
            }
        };
        let (mut x, mut factor) = (table[0].clone(), table[0].clone());
        let top = exponents.bits.saturating_sub(1) / window;
        look_up(&mut x, top);
        for position in (0..top).rev() {
            look_up(&mut factor, position);
            self.multiplier.square(&mut x, &self.lanes.splat(0), window);
            self.multiplier.multiply(&mut x, &factor);
        }
        x
    }
}
