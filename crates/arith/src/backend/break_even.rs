//! How many jobs a batch must have for the lanes to beat one job after another.
//!
//! A vector costs the same however many of its lanes are in use. Each figure is about its time over
//! that of one job alone, on a Zen 5. `make bench ARGS=break-even` times both.

use crate::vector::isa::Lanes;

/// From each size in bits: the least jobs for powers of 2, and for those of any base.
type Table = &'static [(u64, [usize; 2])];

/// From 577 bits the alternative is the spread kernel, which gains on the lanes as numbers grow.
const SPLIT: Table = &[
    (0, [3, 4]),
    (200, [2, 2]),
    (577, [3, 3]),
    (900, [3, 4]),
    (1100, [4, 5]),
    (1800, [5, 5]),
    (2600, [6, 6]),
];

/// The scalar kernel gains on very long numbers, by Karatsuba's method. NEON has not been timed,
/// and takes these figures of AVX2.
const WHOLE: Table = &[(0, [3, 4]), (200, [3, 3]), (20_000, [3, 4]), (26_000, [4, 4])];

pub(super) fn least_jobs<L: Lanes>(bits: u64, is_base_two: bool) -> usize {
    let table = if L::SPLIT { SPLIT } else { WHOLE };
    let (_, least) = table[table.partition_point(|row| row.0 <= bits) - 1];
    least[usize::from(!is_base_two)].min(L::LANES)
}
