//! Trial division of a long number by many small primes, with different primes in each lane.
//!
//! A few primes are multiplied into a *group* that fills a limb. One pass over the long number
//! reduces it modulo the whole group, and one more step for each prime gives its residue.
//!
//! All of this is Montgomery arithmetic, so each residue comes out divided by a power of R = 2^52.
//! That does no harm, since it is zero exactly when the true residue is. Everything is computed
//! from the primes themselves, so there are no tables to build or to keep. It needs split products.

mod interleaved;
mod one_limb;
#[cfg(all(test, x86))]
mod tests;

use std::ops::ControlFlow;

use num_bigint::BigUint;

use crate::limbs::field;
use crate::small_primes::bands;
use crate::vector::isa::Lanes;
use interleaved::Interleaved;
use one_limb::{OneLimbModuli, WIDTH};

/// Primes up to here are left to scalar code: they are few, and most numbers fall to one of them.
pub(crate) const SCALAR_BOUND: u32 = 1 << 9;
/// A group's product stays below 2^50, so that three times it is still a limb.
const GROUP_BITS: u32 = 50;

/// Visits, in order, each prime above [`SCALAR_BOUND`] and up to `bound` that divides one of
/// `numbers`.
pub(crate) fn divisors<L: Lanes, const K: usize>(
    lanes: L,
    numbers: [&BigUint; K],
    bound: u32,
    mut visit: impl FnMut(u32) -> ControlFlow<()>,
) -> ControlFlow<()> {
    const { assert!(3u64 << GROUP_BITS <= 1 << WIDTH, "three times a group must fit a limb") };
    let limbs = numbers.map(|n| {
        let (digits, len) = (n.to_u64_digits(), (n.bits() as usize).div_ceil(WIDTH).max(2));
        (0..len).map(|i| field(&digits, i * WIDTH, WIDTH)).collect::<Vec<u64>>()
    });
    let batch = Interleaved::<L>::LANES;
    lanes.with_instructions(
        #[inline(always)]
        || {
            let mut members =
                [Interleaved::splat(lanes, 1); (GROUP_BITS / SCALAR_BOUND.ilog2()) as usize];
            let [mut by_group, mut residues] = [[members[0]; K]; 2];
            for primes in bands(SCALAR_BOUND, bound) {
                let group_len = GROUP_BITS / primes.last().map_or(GROUP_BITS, |p| p.ilog2() + 1);
                for block in primes.chunks(group_len as usize * batch) {
                    let members = &mut members[..block.len().div_ceil(batch)];
                    let mut product = Interleaved::splat(lanes, 1);
                    for (member, primes) in members.iter_mut().zip(block.chunks(batch)) {
                        member.fill(primes);
                        product = product.low(*member);
                    }
                    let group = OneLimbModuli::new(product);
                    for (by_group, limbs) in by_group.iter_mut().zip(&limbs) {
                        *by_group = group.reduce_long(limbs);
                    }
                    for (k, primes) in block.chunks(batch).enumerate() {
                        let moduli = group.member(members, k);
                        for (residue, by_group) in residues.iter_mut().zip(&by_group) {
                            *residue = moduli.reduce(*by_group);
                        }
                        visit_divisors(primes, &residues, &mut visit)?;
                    }
                }
            }
            ControlFlow::Continue(())
        },
    )
}

/// Residues run from 1 to p, so p stands for 0.
#[inline(always)]
fn visit_divisors<L: Lanes>(
    primes: &[u32],
    residues: &[Interleaved<L>],
    visit: &mut impl FnMut(u32) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let divides = |i: usize| residues.iter().any(|r| r.word(i) == u64::from(primes[i]));
    // Looking at all of them without a branch is quicker than stopping at the first.
    if residues.iter().fold(false, |any, r| any | r.matches(primes)) {
        (0..primes.len()).filter(|&i| divides(i)).try_for_each(|i| visit(primes[i]))?;
    }
    ControlFlow::Continue(())
}
