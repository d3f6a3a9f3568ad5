//! Montgomery multiplication column by column: the "finely integrated product scanning" of Koç,
//! Acar and Kaliski, "Analyzing and Comparing Montgomery Multiplication Algorithms".
//!
//! A column is summed in three registers, so the inner loop stores nothing.

use super::carries::reduce_once;
use super::long::{self, Multiply, Prepared, Schoolbook};
use super::sum::Sum;

/// The routine for a modulus of `len` limbs: straight-line code up to 1024 bits.
pub(super) fn routine(len: usize) -> Multiply {
    macro_rules! by_length {
        ($($n:literal)*) => { match len { $($n => fixed::<$n>,)* _ => long::multiply::<Columns> } };
    }
    // An engine for WebAssembly allocates registers badly in so long a function.
    if cfg!(target_family = "wasm") && len > 4 {
        return long::multiply::<Columns>;
    }
    by_length!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
}

fn fixed<const N: usize>(a: &mut [u64], b: Option<&[u64]>, n: &Prepared) {
    let (a, n, inverse) = (&mut a[..N], &n.limbs[..N], n.inverse[0]);
    let mut scan = Scan { sum: Sum::default(), m: &mut [0; N], n, inverse };
    if let Some(b) = b {
        unrolled!(k < N => { scan.column(k, product_column(a, &b[..N], k), a) });
        unrolled!(k < N => { scan.column(N + k, product_column(a, &b[..N], N + k), a) });
    } else {
        unrolled!(k < N => { scan.column(k, square_column(a, k), a) });
        unrolled!(k < N => { scan.column(N + k, square_column(a, N + k), a) });
    }
    reduce_once(a, scan.overflow(), n);
}

pub(super) struct Columns;

impl Schoolbook for Columns {
    fn product(t: &mut [u64], a: &[u64], b: Option<&[u64]>) {
        let mut carry = Sum::default();
        for (k, limb) in t.iter_mut().enumerate() {
            let mut column = b.map_or_else(|| square_column(a, k), |b| product_column(a, b, k));
            column.add(carry);
            (*limb, carry) = (column.0[0], Sum([column.0[1], column.0[2], 0]));
        }
    }

    fn reduce(out: &mut [u64], t: &mut [u64], n: &[u64], inverse: u64) -> bool {
        // Each limb of m takes the place of the limb of t that it clears.
        let (low, high) = t.split_at_mut(n.len());
        let mut scan = Scan { sum: Sum::default(), m: low, n, inverse };
        (0..n.len()).for_each(|k| scan.column(k, Sum([scan.m[k], 0, 0]), out));
        (n.len()..).zip(high).for_each(|(k, limb)| scan.column(k, Sum([*limb, 0, 0]), out));
        scan.overflow()
    }
}

/// Σ a[i]·b[k − i], for i below `end` and within both numbers.
#[inline(always)]
fn add_column(sum: &mut Sum, a: &[u64], b: &[u64], k: usize, end: usize) {
    let (from, to) = ((k + 1).saturating_sub(a.len()), end.min(a.len()));
    if from < to {
        sum.add_products(&a[from..to], &b[k + 1 - to..]);
    }
}

#[inline(always)]
fn product_column(a: &[u64], b: &[u64], k: usize) -> Sum {
    let mut sum = Sum::default();
    add_column(&mut sum, a, b, k, k + 1);
    sum
}

#[inline(always)]
fn square_column(a: &[u64], k: usize) -> Sum {
    let mut sum = Sum::default();
    add_column(&mut sum, a, a, k, k.div_ceil(2));
    sum.add(sum);
    if k & 1 == 0 {
        sum.add_product(a[k / 2], a[k / 2]);
    }
    sum
}

/// The running sum of product + m·n, where m is chosen to clear the low half.
struct Scan<'a> {
    sum: Sum,
    m: &'a mut [u64],
    n: &'a [u64],
    inverse: u64,
}

impl Scan<'_> {
    /// Takes in column k of the product. Writing `out[k − len]` is safe in place, because later
    /// columns read only higher limbs.
    #[inline(always)]
    fn column(&mut self, k: usize, mut column: Sum, out: &mut [u64]) {
        let len = self.n.len();
        add_column(&mut column, self.m, self.n, k, k);
        column.add(self.sum);
        if k < len {
            self.m[k] = column.0[0].wrapping_mul(self.inverse);
            column.add_product(self.m[k], self.n[0]);
        } else {
            out[k - len] = column.0[0];
        }
        self.sum = Sum([column.0[1], column.0[2], 0]);
    }

    #[inline(always)]
    fn overflow(&self) -> bool {
        self.sum.0[0] != 0
    }
}
