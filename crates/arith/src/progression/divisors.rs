//! Trial division in floating point, by a block of primes at a time.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::floats::{BLOCK, Digits, Moduli, Row, set_bits};

/// Visits, in order, each prime of `lists` that divides one of `numbers`. None is above `bound`,
/// which is at most 2^26.
#[inline(always)]
#[cfg_attr(not(lanes), allow(dead_code))]
pub(crate) fn of_any<'a, const FUSED: bool, const K: usize>(
    numbers: [&BigUint; K],
    lists: impl Iterator<Item = &'a [u32]>,
    bound: u32,
    mut visit: impl FnMut(u32) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let numbers = numbers.map(|n| Digits::new(n, bound));
    let (mut moduli, mut residues) = (Moduli::<FUSED, false>::new(), [Row::ZERO; K]);
    for primes in lists.flat_map(|list| list.chunks(BLOCK)) {
        moduli.load(primes, &numbers);
        let mut mask = 0;
        for (number, residues) in numbers.iter().zip(&mut residues) {
            moduli.residues(number, residues);
            mask = residues.places(|residue| residue == 0.0).fold(mask, |mask, i| mask | 1 << i);
        }
        set_bits(mask).filter_map(|i| primes.get(i)).try_for_each(|&p| visit(p))?;
    }
    ControlFlow::Continue(())
}

/// For each of `offsets`, the `primes` that divide `centre` minus it, and those that divide
/// `centre` plus it. The primes are odd, in rising order, and below 2^26.
///
/// All share the remainders of the centre, so a pair of numbers costs only those of its offset.
#[inline(always)]
pub(crate) fn around<const FUSED: bool>(
    centre: &BigUint,
    offsets: &[&BigUint],
    primes: &[u32],
) -> Vec<[Vec<u32>; 2]> {
    debug_assert!(primes.is_sorted(), "the last prime is taken for the largest");
    debug_assert!(primes.iter().all(|&p| p > 2 && p & 1 == 1), "the primes must be odd");
    let bound = primes.last().copied().unwrap_or(0);
    let numbers: Vec<Digits> =
        [&centre].into_iter().chain(offsets).map(|n| Digits::new(n, bound)).collect();
    let mut found = vec![[Vec::new(), Vec::new()]; offsets.len()];
    let (mut moduli, [mut middle, mut offset, mut product]) =
        (Moduli::<FUSED, false>::new(), [Row::ZERO; 3]);
    for primes in primes.chunks(BLOCK) {
        moduli.load(primes, &numbers);
        moduli.residues(&numbers[0], &mut middle);
        for (digits, found) in numbers[1..].iter().zip(&mut found) {
            moduli.residues(digits, &mut offset);
            moduli.difference_of_squares(&middle, &offset, &mut product);
            for i in product.places(|product| product == 0.0).filter(|&i| i < primes.len()) {
                let sides = [middle.0[i] - offset.0[i], middle.0[i] + offset.0[i]];
                for (found, side) in found.iter_mut().zip(sides) {
                    found.extend((side % f64::from(primes[i]) == 0.0).then_some(primes[i]));
                }
            }
        }
    }
    found
}
