//! Karatsuba's method for very long moduli, above the rows of `strips` or of `floating`.
//!
//! With x = x₁·H + x₀, and the same for y, the middle term x₁·y₀ + x₀·y₁ of a product is
//! (x₀ + x₁)(y₀ + y₁) − x₀·y₀ − x₁·y₁. So three products of half the length do the work of four.
//!
//! That serves the reduction too, since folding makes it a product by a constant. The lower half of
//! the limbs is folded at once, then half of the rest, and so on, until the rows take over.
//! "Karatsuba's method" in `docs/kernel.md` derives the bounds. No branch follows a value.

mod integers;

use super::Multiplier;

/// Each block that is folded makes the result larger. The headroom allows for so many.
const MOST_BLOCKS: usize = 5;

/// The lanes to double: those in which this bit of the vector is set.
pub(super) type Doubling<'a, V> = (&'a V, usize);

/// What the method needs of a multiplier whose limbs are `V`. Each `t` is a slice of its columns.
pub(super) trait Rows<V>: Multiplier<V> {
    type Column: Copy;
    /// How many more limbs a sum of two numbers has.
    const SUM_GROWS: usize = 0;
    /// The least lengths at which it pays to halve a product, to halve a square, and to fold a
    /// block. On a Zen 3 at 8192 bits, anything from 46 to 90 was within 3% of the best, and 22
    /// lost 10 to 20%: short rows and the passes over memory cost what the halving saves.
    const LEAST: [usize; 3] = [46, 84, 70];

    /// Whether numbers of `len` limbs, which are sums of 2^`depth` limbs, can be multiplied.
    fn has_room(&self, len: usize, depth: u32, is_square: bool) -> bool;
    /// An empty column and a limb, to fill buffers with.
    fn blank(&self) -> (Self::Column, V);
    /// Clears buffers that may be secret.
    fn wipe(_t: &mut [Self::Column], _limbs: &mut [V]) {}

    fn set_product(&self, t: &mut [Self::Column], x: &[V], y: &[V]);
    fn add_product(&self, t: &mut [Self::Column], x: &[V], y: &[V]);
    /// Either this or `reduce` does the doubling.
    fn set_square(&self, t: &mut [Self::Column], x: &[V], doubling: Doubling<V>);
    /// x₀ + x₁, where x₁ may be a limb shorter.
    fn add_halves(&self, sum: &mut [V], x: &[V]);
    /// `t` holds the two outer products. This adds `middle` less both, `half` columns up.
    fn combine(&self, t: &mut [Self::Column], middle: &[Self::Column], half: usize);
    fn add_columns(&self, t: &mut [Self::Column], part: &[Self::Column]);
    /// Turns the first columns into `limbs`, and carries into the next.
    fn take_limbs(&self, t: &mut [Self::Column], limbs: &mut [V]);
    /// Removes the columns below the last `out.len()`, and leaves limbs in `out`.
    fn reduce(&self, t: &mut [Self::Column], doubling: Doubling<V>, out: &mut [V]);
}

pub(super) struct Halves<V, R: Rows<V>> {
    rows: R,
    /// For each block of limbs that is folded at once: its length d, and 2^(−width·d) mod n.
    blocks: Vec<(usize, Vec<V>)>,
    /// A whole product, and then room for its parts.
    columns: Vec<R::Column>,
    spare: Vec<V>,
}

impl<V: Copy, R: Rows<V>> Halves<V, R> {
    /// For moduli of `len` limbs.
    pub(super) fn new(rows: R, len: usize, folding_factor: impl Fn(usize) -> Vec<V>) -> Self {
        let (mut left, mut blocks) = (len, Vec::new());
        while left / 2 >= R::LEAST[2] && blocks.len() < MOST_BLOCKS {
            blocks.push((left / 2, folding_factor(left / 2)));
            left -= left / 2;
        }
        // A level of halving takes its own length and a little, so all of them take about twice
        // that.
        let (column, limb) = rows.blank();
        Self { rows, blocks, columns: vec![column; 5 * len], spare: vec![limb; 3 * len] }
    }

    /// x = x·y/R mod n.
    fn step(&mut self, x: &mut [V], y: Factor<V>, doubling: Doubling<V>) {
        let (rows, (mut t, room)) = (&self.rows, self.columns.split_at_mut(2 * x.len()));
        product(rows, t, x, y, 0, room, &mut self.spare);
        for (len, factor) in &self.blocks {
            let ((low, spare), (part, room)) =
                (self.spare.split_at_mut(*len), room.split_at_mut(2 * len));
            rows.take_limbs(t, low);
            t = &mut t[*len..];
            for (index, piece) in factor.chunks(*len).enumerate() {
                if piece.len() < *len {
                    rows.add_product(&mut t[index * len..], piece, low);
                } else {
                    product(rows, part, low, Factor::Other(piece), 0, room, spare);
                    rows.add_columns(&mut t[index * len..], part);
                }
            }
        }
        rows.reduce(t, doubling, x);
    }
}

impl<V, R: Rows<V>> Drop for Halves<V, R> {
    fn drop(&mut self) {
        R::wipe(&mut self.columns, &mut self.spare);
        self.blocks.iter_mut().for_each(|block| R::wipe(&mut [], &mut block.1));
    }
}

impl<V: Copy, R: Rows<V>> Multiplier<V> for Halves<V, R> {
    fn enter(&self, x: &mut [V]) {
        self.rows.enter(x);
    }

    fn square(&mut self, x: &mut [V], doublings: &V, count: usize) {
        debug_assert!(count <= 64, "the doublings are the bits of one word");
        for index in (0..count).rev() {
            self.step(x, Factor::Itself((doublings, index)), (doublings, index));
        }
    }

    fn multiply(&mut self, x: &mut [V], y: &[V]) {
        let zero = self.rows.blank().1;
        self.step(x, Factor::Other(y), (&zero, 0));
    }

    fn to_plain(&self, x: &[V], out: &mut Vec<V>) {
        self.rows.to_plain(x, out);
    }
}

/// What x is multiplied by.
#[derive(Clone, Copy)]
enum Factor<'a, V> {
    /// A number of the same length.
    Other(&'a [V]),
    Itself(Doubling<'a, V>),
}

impl<'a, V> Factor<'a, V> {
    fn map(self, change: impl FnOnce(&'a [V]) -> &'a [V]) -> Self {
        if let Self::Other(y) = self { Self::Other(change(y)) } else { self }
    }
}

/// Sets `t`, which is twice as long as x, to the columns of x·y. The limbs have been summed `depth`
/// times.
fn product<V: Copy, R: Rows<V>>(
    rows: &R,
    t: &mut [R::Column],
    x: &[V],
    y: Factor<V>,
    depth: u32,
    room: &mut [R::Column],
    spare: &mut [V],
) {
    debug_assert!(
        t.len() == 2 * x.len() && !matches!(y, Factor::Other(y) if y.len() != x.len()),
        "the factors must have one length, and the product twice that"
    );
    let (half, is_square) = (x.len().div_ceil(2), matches!(y, Factor::Itself(_)));
    if x.len() < R::LEAST[usize::from(is_square)] || !rows.has_room(half, depth + 1, is_square) {
        return match y {
            Factor::Other(y) => rows.set_product(t, x, y),
            Factor::Itself(doubling) => rows.set_square(t, x, doubling),
        };
    }
    let (low, high) = t.split_at_mut(2 * half);
    product(rows, low, &x[..half], y.map(|y| &y[..half]), depth, room, spare);
    product(rows, high, &x[half..], y.map(|y| &y[half..]), depth, room, spare);

    let long = half + R::SUM_GROWS;
    let ((middle, room), (sums, spare)) =
        (room.split_at_mut(2 * long), spare.split_at_mut(2 * long));
    let (x_sum, y_sum) = sums.split_at_mut(long);
    rows.add_halves(x_sum, x);
    let y = y.map(|y| {
        rows.add_halves(y_sum, y);
        y_sum
    });
    product(rows, middle, x_sum, y, depth + 1, room, spare);
    rows.combine(t, middle, half);
}

/// `sum` = x₀ + x₁, limb by limb.
#[inline(always)]
pub(super) fn add_halves<V: Copy>(sum: &mut [V], x: &[V], add: impl Fn(V, V) -> V) {
    let (low, high) = x.split_at(x.len().div_ceil(2));
    sum[low.len() - 1] = low[low.len() - 1];
    for ((sum, &low), &high) in sum.iter_mut().zip(low).zip(high) {
        *sum = add(low, high);
    }
}

/// Runs along the four quarters of `t` and the two halves of `middle` together. `inner` takes a
/// column of each, in that order, and gives the new second and third. The fourth may be short.
#[inline(always)]
pub(super) fn along_quarters<C: Copy>(
    t: &mut [C],
    middle: &[C],
    half: usize,
    empty: C,
    inner: impl Fn([C; 4], [C; 2]) -> [C; 2],
) {
    let (first, rest) = t.split_at_mut(half);
    let (second, rest) = rest.split_at_mut(half);
    let (third, fourth) = rest.split_at_mut(half);
    let (lower, upper) = (&middle[..half], &middle[half..][..half]);
    for i in 0..half {
        let quarters = [first[i], second[i], third[i], fourth.get(i).copied().unwrap_or(empty)];
        [second[i], third[i]] = inner(quarters, [lower[i], upper[i]]);
    }
}
