//! Passes over the limbs of a number, with a carry from each to the next.

use crate::limbs::wide;

/// Runs `step` along `a` and `b`, which have one length. Within a block of fixed size the optimiser
/// keeps the carry in the CPU's flag, and only between blocks must it save it.
#[inline(always)]
fn pass(a: &mut [u64], b: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let b = &b[..a.len()];
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks_mut::<8>(), b.as_chunks::<8>());
    let mut carry = false;
    for (a, b) in a_blocks.iter_mut().zip(b_blocks) {
        for (a, &b) in a.iter_mut().zip(b) {
            (*a, carry) = step(*a, b, carry);
        }
    }
    for (a, &b) in a_rest.iter_mut().zip(b_rest) {
        (*a, carry) = step(*a, b, carry);
    }
    carry
}

/// a += b. Returns the carry.
#[inline(always)]
pub(super) fn add(a: &mut [u64], b: &[u64]) -> bool {
    pass(a, b, |x, y, carry| {
        let (partial, first) = x.overflowing_add(y);
        let (sum, second) = partial.overflowing_add(u64::from(carry));
        (sum, first | second)
    })
}

/// a −= b. Returns the borrow.
#[inline(always)]
pub(super) fn subtract(a: &mut [u64], b: &[u64]) -> bool {
    pass(a, b, |x, y, borrow| {
        let (partial, first) = x.overflowing_sub(y);
        let (difference, second) = partial.overflowing_sub(u64::from(borrow));
        (difference, first | second)
    })
}

/// a += word. Returns the carry.
#[inline]
pub(super) fn add_word(a: &mut [u64], mut word: u64) -> bool {
    for limb in a {
        let (sum, carry) = limb.overflowing_add(word);
        (*limb, word) = (sum, carry.into());
        if !carry {
            break;
        }
    }
    word != 0
}

/// Whether a < b, for two numbers of one length.
#[inline(always)]
pub(super) fn is_below(a: &[u64], b: &[u64]) -> bool {
    a.iter().rev().lt(b.iter().rev())
}

/// Brings a value below 2n to below n. `overflow` is its bit above the limbs.
#[inline(always)]
pub(super) fn reduce_once(a: &mut [u64], overflow: bool, n: &[u64]) {
    if overflow || !is_below(a, n) {
        subtract(a, n);
    }
}

/// a = a − b mod n.
///
/// Whether the difference is negative cannot be predicted, and on a short number a wrong guess
/// costs more than the whole sum. So there n is added in any case, under a mask.
pub(super) fn subtract_mod(a: &mut [u64], b: &[u64], n: &[u64]) {
    fn short<const N: usize>(a: &mut [u64], b: &[u64], n: &[u64]) {
        let (a, n) = (&mut a[..N], &n[..N]);
        let mask = u64::from(subtract(a, b)).wrapping_neg();
        // The optimiser would turn a mask that it understands back into a branch.
        let mask = std::hint::black_box(mask);
        add(a, &std::array::from_fn::<_, N, _>(|i| n[i] & mask));
    }
    macro_rules! by_length {
        ($($n:literal)*) => {
            match n.len() {
                $($n => short::<$n>(a, b, n),)*
                _ if subtract(a, b) => _ = add(a, n),
                _ => {}
            }
        };
    }
    by_length!(1 2 3 4 5 6 7 8)
}

/// Sets `a`, which is zero, to 2^exponent mod n. The odd `n` is above 1 and below twice that power,
/// and its top limb is not zero. A few products with a word are quicker than a long division.
pub(crate) fn power_of_two(a: &mut [u64], exponent: usize, n: &[u64]) {
    let top = n.len() - 1;
    a[top] = 1 << n[top].ilog2();
    for done in (64 * top + n[top].ilog2() as usize..exponent).step_by(60) {
        scale(a, 1 << (exponent - done).min(60), n);
    }
}

/// Sets `a`, which is below `n`, to a·factor mod n. The top limb of `n` is not zero.
///
/// The quotient is estimated from the leading 64 bits of each number. Rounding those of n up makes
/// the estimate too small if anything, and by at most five. So the result is right after a few
/// subtractions, and for a short factor it nearly always needs none.
#[inline]
pub(super) fn scale(a: &mut [u64], factor: u64, n: &[u64]) {
    debug_assert!(a.len() == n.len() && n.last() != Some(&0), "both must have just the limbs of n");
    debug_assert!(is_below(a, n), "the estimate of the quotient needs a reduced number");
    let (len, shift) = (n.len(), n[n.len() - 1].leading_zeros());
    let leading = |x: &[u64]| {
        let second = if len > 1 { x[len - 2] } else { 0 };
        ((u128::from(x[len - 1]) << 64 | u128::from(second)) << shift >> 64) as u64
    };
    let quotient = (wide(leading(a), factor) / (u128::from(leading(n)) + 1)) as u64;
    let (mut carry, mut borrow) = (0, 0);
    for (limb, &n) in a.iter_mut().zip(n) {
        let product = wide(*limb, factor) + u128::from(carry);
        let multiple = wide(n, quotient) + u128::from(borrow);
        let (difference, short) = (product as u64).overflowing_sub(multiple as u64);
        *limb = difference;
        (carry, borrow) = ((product >> 64) as u64, (multiple >> 64) as u64 + u64::from(short));
    }
    let mut top = carry - borrow;
    while top != 0 || !is_below(a, n) {
        top -= u64::from(subtract(a, n));
    }
}
