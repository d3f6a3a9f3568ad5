//! How a number is cut into limbs. "The bounds" in `docs/kernel.md` derives these figures.

use crate::vector::isa::Lanes;

/// The spare bits above the modulus. Four make R ≥ 16n, and then a value that starts below 4n is
/// still below 4n after a squaring, a doubling and a reduction, with no subtraction.
const HEADROOM: usize = 4;

/// The limb width and limb count for moduli of up to `bits` bits: the widest limbs whose column
/// sums cannot overflow a word.
///
/// With l limbs, a column of a doubled square is worth up to 2l products, and the reduction adds l
/// more. The carry from below is less than one further product. A whole product is below
/// 2^(2·width), so 3l + 1 of them must fit in 64 bits. A split product is two halves below 2^52,
/// and 6l + 1 of those fit up to 682 limbs, which is more than the longest modulus has.
pub(crate) fn layout<L: Lanes>(bits: usize) -> (usize, usize) {
    let limbs = |width: usize| (bits + HEADROOM).div_ceil(width);
    let fits = |&width: &usize| 3 * limbs(width) < 1 << (64 - 2 * width);
    let width = if L::SPLIT { 52 } else { (27..=29).rev().find(fits).unwrap_or(26) };
    (width, limbs(width))
}
