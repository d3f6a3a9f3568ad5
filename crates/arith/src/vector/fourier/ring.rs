//! Polynomials modulo X^L + k, which with X = B are whole numbers modulo B^L + k.
//!
//! X^L + k has the factor X^(L/2) − i√k, and a real polynomial is known from its remainder by that.
//! So digit j is the real part of point j, and digit L/2 + j its imaginary part, weighed by √k.
//! Each pass of the transform splits every X^m − w into two or four factors of the same form. It
//! stops at short *leaves*, which are multiplied by the schoolbook.

use std::cell::Cell;
use std::f64::consts::FRAC_PI_2;

use super::complex::{Complex, Field, Point};
use crate::vector::isa::Lanes;

/// Cells let a pass read and write one slice, or two.
pub(super) type Points<L> = [Cell<Point<L>>];

/// The blocks of the last pass hold four leaves, and are so short that the start of a loop would
/// cost as much as its body. This gives each such length code of its own, in which it is a
/// constant.
macro_rules! with_short_lengths {
    ($value:expr, |$length:ident| $body:block) => {
        match $value {
            8 => {
                let $length = 8;
                $body
            }
            12 => {
                let $length = 12;
                $body
            }
            20 => {
                let $length = 20;
                $body
            }
            $length => $body,
        }
    };
}

/// The number 2^size·i^turns. Both are exact, so no error grows from one pass to the next.
#[derive(Clone, Copy)]
struct Root {
    size: f64,
    turns: f64,
}

impl Root {
    fn power(self, exponent: f64) -> Self {
        Self { size: self.size * exponent, turns: self.turns * exponent }
    }

    fn value(self) -> Complex<f64> {
        // Whole quarter turns are exact, and the sine is at its most accurate near zero.
        let whole = self.turns.round();
        let (sin, cos) = ((self.turns - whole) * FRAC_PI_2).sin_cos();
        let (re, im) =
            [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][whole.rem_euclid(4.0) as usize];
        Complex { re: re * self.size.exp2(), im: im * self.size.exp2() }
    }
}

/// For each block of a pass, u, u² and u³, where u is a root of its w. And their inverses.
struct Pass {
    forward: Vec<[Complex<f64>; 3]>,
    backward: Vec<[Complex<f64>; 3]>,
    /// The length of a block.
    length: usize,
    radix: usize,
}

pub(super) struct Ring {
    pub(super) k: f64,
    /// The factors that make digits of the real and the imaginary parts that `backward` leaves.
    pub(super) scale: Complex<f64>,
    passes: Vec<Pass>,
    /// The w of each leaf.
    pub(super) leaves: Vec<Complex<f64>>,
}

impl Ring {
    /// `points` is `leaf` times a power of two.
    pub(super) fn new(k: f64, points: usize, leaf: usize) -> Self {
        let mut roots = vec![Root { size: k.log2() / 2.0, turns: 1.0 }];
        let (mut passes, mut length) = (Vec::new(), points);
        while length > leaf {
            let radix = if (length / leaf).ilog2() % 2 == 1 { 2 } else { 4 };
            roots = roots.iter().map(|w| w.power(1.0 / radix as f64)).collect();
            let powers = |sign: f64| {
                roots.iter().map(|u| [1.0, 2.0, 3.0].map(|e| u.power(sign * e).value())).collect()
            };
            passes.push(Pass { forward: powers(1.0), backward: powers(-1.0), length, radix });
            // The factors have the roots u, −u, iu and −iu.
            let turns = &[0.0, 2.0, 1.0, 3.0][..radix];
            let factors =
                |u: Root| turns.iter().map(move |turn| Root { turns: u.turns + turn, ..u });
            roots = roots.into_iter().flat_map(factors).collect();
            length /= radix;
        }
        let scale =
            Complex { re: 1.0 / roots.len() as f64, im: 1.0 / roots.len() as f64 / k.sqrt() };
        Self { k, scale, passes, leaves: roots.into_iter().map(Root::value).collect() }
    }

    /// Sets `to` to the transform of the digits `from`, which may be the same slice.
    #[inline(never)]
    pub(super) fn forward<L: Lanes>(&self, f: Field<L>, from: &Points<L>, to: &Points<L>) {
        with_instructions!(f.0, {
            let (first, weight) = (&self.passes[0], Some(f.real(self.k.sqrt())));
            match first.radix {
                2 => split_in_two(f, from, to, &first.forward[0], weight),
                _ => split_in_four(f, from, to, &first.forward[0], weight),
            }
            for pass in &self.passes[1..] {
                with_short_lengths!(pass.length, |length| {
                    for (block, roots) in to.chunks_exact(length).zip(&pass.forward) {
                        split_in_four(f, block, block, roots, None);
                    }
                });
            }
        })
    }

    /// Undoes `forward`, but leaves the weight, and multiplies by the number of leaves.
    #[inline(never)]
    pub(super) fn backward<L: Lanes>(&self, f: Field<L>, points: &Points<L>) {
        with_instructions!(f.0, {
            for pass in self.passes[1..].iter().rev() {
                with_short_lengths!(pass.length, |length| {
                    for (block, inverses) in points.chunks_exact(length).zip(&pass.backward) {
                        join_four(f, block, inverses);
                    }
                });
            }
            let first = &self.passes[0];
            match first.radix {
                2 => join_two(f, points, &first.backward[0]),
                _ => join_four(f, points, &first.backward[0]),
            }
        })
    }
}

/// Slices of one length, so that a loop over that needs no checks of bounds.
#[inline(always)]
pub(super) fn parts<T, const K: usize>(block: &[T], length: usize) -> [&[T]; K] {
    let mut parts = [block; K];
    for k in 0..K {
        parts[k] = &block[k * length..][..length];
    }
    parts
}

#[inline(always)]
fn load<L: Lanes>(f: Field<L>, point: &Cell<Point<L>>, weight: Option<L::Vector>) -> Point<L> {
    match (point.get(), weight) {
        (Complex { re, im }, Some(weight)) => Complex { re, im: f.0.float_mul(im, weight) },
        (point, None) => point,
    }
}

#[inline(always)]
fn split_in_two<L: Lanes>(
    f: Field<L>,
    from: &Points<L>,
    to: &Points<L>,
    roots: &[Complex<f64>; 3],
    weight: Option<L::Vector>,
) {
    let (length, u) = (to.len() / 2, f.splat(roots[0]));
    let (from, to) = (parts::<_, 2>(from, length), parts::<_, 2>(to, length));
    for j in 0..length {
        let a = load(f, &from[0][j], weight);
        let b = f.mul(load(f, &from[1][j], weight), u);
        to[0][j].set(f.add(a, b));
        to[1][j].set(f.sub(a, b));
    }
}

#[inline(always)]
fn split_in_four<L: Lanes>(
    f: Field<L>,
    from: &Points<L>,
    to: &Points<L>,
    roots: &[Complex<f64>; 3],
    weight: Option<L::Vector>,
) {
    let length = to.len() / 4;
    let u = [f.splat(roots[0]), f.splat(roots[1]), f.splat(roots[2])];
    let (from, to) = (parts::<_, 4>(from, length), parts::<_, 4>(to, length));
    for j in 0..length {
        let a = load(f, &from[0][j], weight);
        let b = f.mul(load(f, &from[1][j], weight), u[0]);
        let c = f.mul(load(f, &from[2][j], weight), u[1]);
        let d = f.mul(load(f, &from[3][j], weight), u[2]);
        let (even, odd) = (f.add(a, c), f.add(b, d));
        let [third, fourth] = f.turned(f.sub(a, c), f.sub(b, d));
        to[0][j].set(f.add(even, odd));
        to[1][j].set(f.sub(even, odd));
        to[2][j].set(third);
        to[3][j].set(fourth);
    }
}

#[inline(always)]
fn join_two<L: Lanes>(f: Field<L>, block: &Points<L>, inverses: &[Complex<f64>; 3]) {
    let (length, u) = (block.len() / 2, f.splat(inverses[0]));
    let x = parts::<_, 2>(block, length);
    for j in 0..length {
        let (a, b) = (x[0][j].get(), x[1][j].get());
        x[0][j].set(f.add(a, b));
        x[1][j].set(f.mul(f.sub(a, b), u));
    }
}

#[inline(always)]
fn join_four<L: Lanes>(f: Field<L>, block: &Points<L>, inverses: &[Complex<f64>; 3]) {
    let length = block.len() / 4;
    let u = [f.splat(inverses[0]), f.splat(inverses[1]), f.splat(inverses[2])];
    let x = parts::<_, 4>(block, length);
    for j in 0..length {
        let (a, b, c, d) = (x[0][j].get(), x[1][j].get(), x[2][j].get(), x[3][j].get());
        let (first, second) = (f.add(a, b), f.add(c, d));
        let [fourth, odd] = f.turned(f.sub(a, b), f.sub(c, d));
        x[0][j].set(f.add(first, second));
        x[1][j].set(f.mul(odd, u[0]));
        x[2][j].set(f.mul(f.sub(first, second), u[1]));
        x[3][j].set(f.mul(fourth, u[2]));
    }
}
