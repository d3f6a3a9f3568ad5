//! Complex numbers, one in each lane.

use crate::vector::isa::Lanes;

#[derive(Clone, Copy)]
pub(super) struct Complex<V> {
    pub(super) re: V,
    pub(super) im: V,
}

/// An instruction set, as arithmetic on doubles and on complex numbers.
#[derive(Clone, Copy)]
pub(super) struct Field<L>(pub(super) L);

pub(super) type Point<L> = Complex<<L as Lanes>::Vector>;

impl<L: Lanes> Field<L> {
    #[inline(always)]
    pub(super) fn real(self, value: f64) -> L::Vector {
        self.0.splat(value.to_bits())
    }

    #[inline(always)]
    pub(super) fn splat(self, value: Complex<f64>) -> Point<L> {
        Complex { re: self.real(value.re), im: self.real(value.im) }
    }

    #[inline(always)]
    pub(super) fn add(self, a: Point<L>, b: Point<L>) -> Point<L> {
        Complex { re: self.0.float_add(a.re, b.re), im: self.0.float_add(a.im, b.im) }
    }

    #[inline(always)]
    pub(super) fn sub(self, a: Point<L>, b: Point<L>) -> Point<L> {
        Complex { re: self.0.float_sub(a.re, b.re), im: self.0.float_sub(a.im, b.im) }
    }

    /// a + i·b and a − i·b.
    #[inline(always)]
    pub(super) fn turned(self, a: Point<L>, b: Point<L>) -> [Point<L>; 2] {
        let l = self.0;
        [
            Complex { re: l.float_sub(a.re, b.im), im: l.float_add(a.im, b.re) },
            Complex { re: l.float_add(a.re, b.im), im: l.float_sub(a.im, b.re) },
        ]
    }

    #[inline(always)]
    pub(super) fn mul(self, a: Point<L>, b: Point<L>) -> Point<L> {
        let l = self.0;
        Complex {
            re: l.float_mul_sub(a.im, b.im, l.float_mul(a.re, b.re)),
            im: l.float_mul_add(a.im, b.re, l.float_mul(a.re, b.im)),
        }
    }

    /// a·b, plus `sum` if there is one yet.
    #[inline(always)]
    pub(super) fn mul_add(self, a: Point<L>, b: Point<L>, sum: Option<Point<L>>) -> Point<L> {
        let (l, Some(sum)) = (self.0, sum) else { return self.mul(a, b) };
        Complex {
            re: l.float_mul_sub(a.im, b.im, l.float_mul_add(a.re, b.re, sum.re)),
            im: l.float_mul_add(a.im, b.re, l.float_mul_add(a.re, b.im, sum.im)),
        }
    }
}
