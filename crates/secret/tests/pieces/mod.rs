//! Looking through memory for pieces of a secret number.

use std::collections::HashSet;

use num_bigint::BigUint;

/// Whether `memory` has a piece of the number: as bytes in either order, as hexadecimal, or as a
/// limb of any width that a multiplier uses.
pub(crate) fn holds(memory: &[u8], number: &BigUint) -> bool {
    let wanted = pieces(number);
    let word = |bytes: &[u8]| u64::from_le_bytes(bytes.try_into().unwrap());
    let is_wanted = |word: &u64| *word != 0 && wanted.contains(word);
    let mut wide = memory.windows(8).map(word).filter(|&word| word >= 1 << 32);
    // In megabytes of memory, one narrow limb can turn up by chance, and more between the words.
    let limbs: HashSet<u64> = memory.chunks_exact(8).map(word).filter(is_wanted).collect();
    wide.any(|word| is_wanted(&word)) || limbs.len() > 1
}

fn pieces(number: &BigUint) -> HashSet<u64> {
    let limbs = [26, 27, 28, 29, 52, 64].into_iter().flat_map(|width| {
        let mask = (BigUint::from(1u32) << width) - 1u32;
        // A modulus also follows from R mod n, and from its folding factors.
        let power = |limbs: u64| (BigUint::from(1u32) << (width * limbs)) % number;
        let folding = [1, 7, 10].into_iter().filter_map(|limbs| power(limbs).modinv(number));
        let r = power((number.bits() + if width < 64 { 4 } else { 0 }).div_ceil(width));
        let all: Vec<BigUint> = folding.chain([r, number.clone()]).collect();
        all.into_iter().flat_map(move |x| {
            let mask = mask.clone();
            (1..x.bits() / width).map(move |i| u64::try_from(&x >> (i * width) & &mask).unwrap())
        })
    });
    let spellings =
        [number.to_bytes_le(), number.to_bytes_be(), format!("{number:x}").into_bytes()];
    let windows = spellings.iter().flat_map(|bytes| bytes.windows(8));
    let mut pieces: HashSet<u64> =
        windows.map(|piece| u64::from_le_bytes(piece.try_into().unwrap())).collect();
    // A small limb could be a length or a count.
    pieces
        .extend(limbs.filter(|&limb| limb > 1 << 20 && limb.count_ones() > 4 && limb != u64::MAX));
    pieces
}
