//! Residues of a large number modulo many small primes, with one group of primes in each lane.
//!
//! The number is folded a limb at a time modulo the group's product, which divides it by a power of
//! R = 2^52. That does not matter: divisibility is unchanged, and in a quotient the powers cancel.
//! Everything is computed from the primes themselves, so there are no tables to build or to keep.
//! All of this needs split products.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::Lanes;
use super::moduli::{Moduli, WIDTH};
use super::pack::Pack;
use crate::limbs::field;
use crate::small_primes::{BANDS, band, band_range};

/// Primes up to here are left to scalar code: they are few, and most numbers fall to one of them.
pub(crate) const SCALAR_BOUND: u32 = 1 << 9;
/// A group's product stays below 2^50, so that three times it is still a limb.
const GROUP_BITS: u32 = 50;

/// Visits, in order, each prime above [`SCALAR_BOUND`] and up to `bound` that divides one of `numbers`.
pub(crate) fn divisors<L: Lanes, const K: usize>(
    lanes: L,
    numbers: [&BigUint; K],
    bound: u32,
    mut visit: impl FnMut(u32) -> ControlFlow<()>,
) {
    let _ = for_each_pack::<L, K>(
        lanes,
        &numbers,
        bound,
        #[inline(always)]
        |primes, _, residues| {
            let divides = |i: usize| residues.iter().any(|r| r.word(i) == u64::from(primes[i]));
            // Looking at all of them without a branch is quicker than stopping at the first.
            if residues.iter().fold(false, |any, r| any | r.matches(primes)) {
                (0..primes.len()).filter(|&i| divides(i)).try_for_each(|i| visit(primes[i]))?;
            }
            ControlFlow::Continue(())
        },
    );
}

/// For each prime p in the same range, and each of the starts in `numbers` after the first, which
/// is the step: visits the least i for which p divides start + i·step, with the distance to the
/// next such i. It leaves out an i of `len` or more.
pub(crate) fn multiples<L: Lanes, const K: usize>(
    lanes: L,
    numbers: [&BigUint; K],
    len: u32,
    bound: u32,
    mut visit: impl FnMut(u32, u32),
) {
    let (step, starts) = (numbers[0], &numbers[1..]);
    // A power of two has a quicker inverse, and needs no residue.
    let twos = step.trailing_zeros().filter(|&twos| twos + 1 == step.bits() && twos < 64);
    let (limbs, numbers) =
        if twos.is_some() { (limb_count(starts), starts) } else { (0, &numbers[..]) };
    let _ = for_each_pack::<L, K>(
        lanes,
        numbers,
        bound,
        #[inline(always)]
        |primes, moduli, residues| {
            let (step, inverse) = match twos {
                Some(twos) => {
                    (moduli.one, moduli.power_of_two(primes, WIDTH * (limbs + 2) - twos as usize))
                }
                None => (residues[0], moduli.invert(residues[0], primes[0].ilog2())),
            };
            for start in &residues[usize::from(twos.is_none())..] {
                let quotient = moduli.reduce(moduli.multiply(*start, inverse));
                for (i, &p) in primes.iter().enumerate() {
                    let first = p - quotient.word(i) as u32;
                    if first >= len {
                        continue;
                    }
                    if step.word(i) != u64::from(p) {
                        visit(first, p);
                    } else if start.word(i) == u64::from(p) {
                        visit(0, 1);
                    }
                }
            }
            ControlFlow::Continue(())
        },
    );
}

fn limb_count(numbers: &[&BigUint]) -> usize {
    numbers.iter().fold(2, |len, n| (n.bits() as usize).div_ceil(WIDTH).max(len))
}

/// Hands `visit` a pack of primes at a time, all of one length in bits, with the residues of
/// up to `K` `numbers`. These run from 1 to p, and are all divided by R^(`limb_count` + 1).
#[inline(always)]
fn for_each_pack<L: Lanes, const K: usize>(
    lanes: L,
    numbers: &[&BigUint],
    bound: u32,
    mut visit: impl FnMut(&[u32], &Moduli<L>, &[Pack<L>]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let len = limb_count(numbers);
    let cut = |n: &&BigUint| {
        let digits = n.to_u64_digits();
        (0..len).map(|i| field(&digits, i * WIDTH, WIDTH)).collect()
    };
    let limbs: Vec<Vec<u64>> = numbers.iter().map(cut).collect();
    let bands = (0..BANDS).filter(|&index| {
        (u64::from(SCALAR_BOUND)..u64::from(bound)).contains(&band_range(index).start)
    });
    lanes.enter(
        #[inline(always)]
        || {
            let mut members = [Pack::splat(lanes, 1); (GROUP_BITS / SCALAR_BOUND.ilog2()) as usize];
            let [mut folded, mut residues] = [[members[0]; K]; 2];
            for index in bands {
                let primes = band(index);
                let primes = &primes[..primes.partition_point(|&p| p <= bound)];
                let group_len = (GROUP_BITS / band_range(index).end.ilog2()) as usize;
                for block in primes.chunks(group_len * Pack::<L>::LANES) {
                    let members = &mut members[..block.len().div_ceil(Pack::<L>::LANES)];
                    let mut product = Pack::splat(lanes, 1);
                    for (member, primes) in members.iter_mut().zip(block.chunks(Pack::<L>::LANES)) {
                        member.fill(primes, u64::from);
                        product = product.low(*member);
                    }
                    let group = Moduli::new(product);

                    for (folded, limbs) in folded.iter_mut().zip(&limbs) {
                        *folded = group.fold(limbs);
                    }
                    for (k, primes) in block.chunks(Pack::<L>::LANES).enumerate() {
                        let moduli = group.member(members, k);
                        for (residue, folded) in residues.iter_mut().zip(&folded[..limbs.len()]) {
                            *residue = moduli.reduce(*folded);
                        }
                        visit(primes, &moduli, &residues[..limbs.len()])?;
                    }
                }
            }
            ControlFlow::Continue(())
        },
    )
}
