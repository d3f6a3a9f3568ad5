//! Fundamental discriminants, in rounds from cheap to expensive.
//!
//! D is a product of t prime discriminants: −4, ±8, and ±p ≡ 1 mod 4. Each costs one square root
//! modulo n, which every D with that factor shares. Genus theory then splits the class polynomial
//! into factors of degree h/2^(t−1). That degree is the odds against D giving a curve. Its prime
//! factors are the degrees of the equations that finding the curve takes.

use once_cell::race::OnceBox;
use primelab_arith::primes;

/// The limits of each round: on the bits of |D|, on its largest prime, on the degree, and on the
/// degree's largest prime.
const LIMITS: [[u32; 4]; 13] = [
    [13, 20, 2, 2],
    [13, 50, 2, 2],
    [14, 110, 4, 2],
    [15, 200, 6, 3],
    [16, 400, 8, 3],
    [17, 600, 16, 3],
    [18, 1000, 24, 3],
    [19, 2000, 32, 5],
    [20, 4000, 48, 5],
    [20, 10_000, 64, 7],
    [21, 100_000, 64, 13],
    [22, 1 << 22, 64, 64],
    [22, 1 << 22, 128, 128],
];

pub(crate) const ROUNDS: usize = LIMITS.len();

#[derive(Debug)]
pub(super) struct Discriminant {
    /// −D.
    pub(super) size: u32,
    pub(super) factors: Vec<i32>,
    pub(super) degree: u32,
}

impl Discriminant {
    fn largest_prime(&self) -> u32 {
        self.factors.iter().fold(0, |largest, p| p.unsigned_abs().max(largest))
    }

    /// The prime factors of the degree, each as often as it divides it.
    fn equations(&self) -> impl Iterator<Item = u32> {
        let mut rest = self.degree;
        std::iter::from_fn(move || {
            (2..=rest).find(|&prime| rest.is_multiple_of(prime)).inspect(|prime| rest /= prime)
        })
    }

    /// Roughly what finding a curve costs, in exponentiations modulo a number of `bits` bits. The
    /// values of j take a time that does not depend on that number.
    pub(super) fn cost(&self, bits: u64) -> u64 {
        let solving: u32 =
            self.equations().map(|prime| if prime == 2 { 1 } else { 2 * prime * prime }).sum();
        let classes = u64::from(self.degree) << (self.factors.len() - 1);
        u64::from(solving) + classes * (u64::from(self.size) + 10_000) * 16_000 / bits.pow(3)
    }
}

/// The one of this size, if some round has it.
pub(super) fn find(size: u32) -> Option<&'static Discriminant> {
    (0..ROUNDS)
        .filter(|&index| size >> LIMITS[index][0] == 0)
        .flat_map(round)
        .find(|d| d.size == size)
}

/// The discriminants that round `index` adds, in the order in which they need new square roots.
pub(super) fn round(index: usize) -> &'static [Discriminant] {
    static LISTS: [OnceBox<Vec<Discriminant>>; ROUNDS] = [const { OnceBox::new() }; ROUNDS];
    let list = || {
        let within = |d: &Discriminant, [bits, prime, degree, equation]: [u32; 4]| {
            d.size >> bits == 0
                && d.degree <= degree
                && d.largest_prime() <= prime
                && d.equations().all(|own| own <= equation)
        };
        let [bits, largest, degree, _] = LIMITS[index];
        let class_numbers = count_forms(1 << bits);
        let divisors: Vec<u32> = primes().skip(1).take_while(|&p| p * p <= 1 << bits).collect();
        let smooth = smooth_numbers(1 << bits, largest);
        // No D here has more than seven prime factors.
        let few_classes = (3..)
            .zip(&class_numbers[3..])
            .filter(|&(size, h)| smooth[size as usize] && (1..=degree << 6).contains(h));
        let all = few_classes.filter_map(|(size, &h)| {
            let factors = prime_discriminants(size, &divisors)?;
            Some(Discriminant { size, degree: h >> (factors.len() - 1), factors })
        });
        let mut list: Vec<_> = all
            .filter(|d| {
                within(d, LIMITS[index])
                    && !LIMITS[..index].iter().any(|&earlier| within(d, earlier))
            })
            .collect();
        list.sort_by_key(|d| (d.largest_prime(), d.degree));
        list
    };
    LISTS[index].get_or_init(|| Box::new(list()))
}

/// Whether each number below `end` has no prime factor above `largest`.
fn smooth_numbers(end: u32, largest: u32) -> Vec<bool> {
    let mut smooth = vec![true; end as usize];
    for p in primes().skip_while(|&p| p <= largest).take_while(|&p| p < end) {
        smooth.iter_mut().step_by(p as usize).for_each(|flag| *flag = false);
    }
    smooth
}

/// How many reduced forms (a, b, c) have 4ac − b² equal to each index: for a fundamental
/// discriminant, its class number.
fn count_forms(end: u32) -> Vec<u32> {
    let mut counts = vec![0; end as usize];
    for a in (1usize..).take_while(|a| 3 * a * a < end as usize) {
        for b in 0..=a {
            // (a, −b, c) is a second form unless b = 0, b = a or c = a.
            let mut by_c = counts.iter_mut().skip(4 * a * a - b * b).step_by(4 * a);
            if let Some(count) = by_c.next() {
                *count += 1;
            }
            by_c.for_each(|count| *count += if b == 0 || b == a { 1 } else { 2 });
        }
    }
    counts
}

/// The factors of −`size`, if that is a fundamental discriminant. `divisors` are the odd primes up
/// to its square root.
fn prime_discriminants(size: u32, divisors: &[u32]) -> Option<Vec<i32>> {
    let signed = |p: u32| if p % 4 == 1 { p as i32 } else { -(p as i32) };
    let (mut rest, mut factors) = (size >> size.trailing_zeros(), Vec::new());
    for &p in divisors {
        if p * p > rest {
            break;
        }
        if rest.is_multiple_of(p) {
            rest /= p;
            factors.push((!rest.is_multiple_of(p)).then(|| signed(p))?);
        }
    }
    factors.extend((rest > 1).then(|| signed(rest)));
    match -(size as i32) / factors.iter().product::<i32>() {
        1 => {}
        even @ (-4 | 8 | -8) => factors.push(even),
        _ => return None,
    }
    Some(factors)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// OEIS A014602 and A003644: 9 fields have class number 1, and 65 have one class in each genus.
    #[test]
    fn the_known_lists_of_degree_one() {
        let mut easiest: Vec<_> = (0..5).flat_map(round).filter(|d| d.degree == 1).collect();
        easiest.sort_by_key(|d| d.size);
        let heegner: Vec<u32> =
            easiest.iter().filter(|d| d.factors.len() == 1).map(|d| d.size).collect();
        assert_eq!(
            (easiest.len(), easiest[64].size, heegner),
            (65, 5460, vec![3, 4, 7, 8, 11, 19, 43, 67, 163])
        );
    }
}
