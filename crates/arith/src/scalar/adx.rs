//! Multiplication in strips of up to eight limbs, for an x86-64 CPU with BMI2 and ADX.
//!
//! Those give two carry flags and a product that leaves both alone, so a product takes three
//! instructions where `columns` needs five. The running sums of a strip stay in registers.

use num_bigint::BigUint;

use super::carries::{add, reduce_once};
use super::long::{self, Multiply, Prepared, Schoolbook};

const STRIP: usize = 8;
type Sums = [u64; STRIP];

/// The routine for a modulus of `len` limbs. `None` if the CPU lacks the instructions, or if the
/// rows would be too short to gain from them.
pub(super) fn routine(len: usize) -> Option<Multiply> {
    macro_rules! by_length {
        ($($n:literal)*) => { match len { $($n => fixed::<$n>,)* _ => long::multiply::<Adx> } };
    }
    suits(len).then_some(by_length!(4 5 6 7 8 9 10 11 12 13 14 15 16 24 32))
}

/// x², or `None` as for [`routine`].
pub(super) fn square(x: &BigUint) -> Option<BigUint> {
    suits(x.iter_u64_digits().len()).then(|| long::square::<Adx>(x))
}

fn suits(len: usize) -> bool {
    len > 3 && is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx")
}

#[cfg(feature = "secret")]
static IS_ASSUMED: std::sync::OnceLock<()> = std::sync::OnceLock::new();

/// Makes secrets use this kernel, whatever the CPU says. Valgrind runs the instructions, but hides
/// that it has them.
///
/// # Safety
///
/// BMI2 and ADX must run here.
#[cfg(feature = "secret")]
pub unsafe fn assume_adx() {
    IS_ASSUMED.get_or_init(|| ());
}

/// The same as `routine`, for secrets.
#[cfg(feature = "secret")]
pub(super) fn unreduced(len: usize) -> Option<long::Unreduced> {
    fn fixed<const N: usize>(
        a: &mut [u64],
        b: Option<&[u64]>,
        t: &mut [u64],
        n: &[u64],
        inverse: u64,
    ) -> u64 {
        let (a, t) = (&mut a[..N], &mut t[..2 * N]);
        t.fill(0);
        add_product(t, a, b);
        reduce(a, t, &n[..N], inverse).into()
    }
    (suits(len) || len > 3 && IS_ASSUMED.get().is_some()).then_some(match len {
        16 => fixed::<16>,
        _ => long::unreduced::<Adx>,
    })
}

/// With the length known, the optimiser settles every loop's bounds beforehand.
fn fixed<const N: usize>(a: &mut [u64], b: Option<&[u64]>, n: &Prepared) {
    let (a, t) = (&mut a[..N], &mut [[0; N]; 2]);
    let t = t.as_flattened_mut();
    add_product(t, a, b);
    let overflow = reduce(a, t, &n.limbs[..N], n.inverse[0]);
    reduce_once(a, overflow, &n.limbs[..N]);
}

/// It is private, so that its instructions can be reached only where they were found.
struct Adx;

impl Schoolbook for Adx {
    #[inline(never)]
    fn product(t: &mut [u64], a: &[u64], b: Option<&[u64]>) {
        t.fill(0);
        add_product(t, a, b);
    }

    #[inline(never)]
    fn reduce(out: &mut [u64], t: &mut [u64], n: &[u64], inverse: u64) -> bool {
        reduce(out, t, n, inverse)
    }
}

/// t = a·b, or a² without b, for a `t` that is zero.
#[inline(always)]
fn add_product(t: &mut [u64], a: &[u64], b: Option<&[u64]>) {
    let len = a.len();
    if let Some(b) = b {
        in_strips!(len, STRIP, |i, K| add_strip::<K>(&mut t[i..], [0; STRIP], &a[i..], &b[..len]));
    } else {
        in_strips!(len, STRIP, |i, K| add_cross_terms::<K>(&mut t[2 * i..], &a[i..]));
        double_and_add_squares(t, a);
    }
}

/// t += sums + y times the first `K` limbs of x, where `t` is zero past the length of `y`.
#[inline(always)]
fn add_strip<const K: usize>(t: &mut [u64], mut sums: Sums, x: &[u64], y: &[u64]) {
    let (x, (t, top)) = (&x[..K], t.split_at_mut(y.len()));
    rows::<K>(t, &mut sums, x, y);
    top[..K].copy_from_slice(&sums[..K]);
}

/// Adds x_i·x_j for each i among the first `K` limbs, and each j > i. The rows grow by a limb at a
/// time until they have the strip's height.
#[inline(always)]
fn add_cross_terms<const K: usize>(t: &mut [u64], x: &[u64]) {
    let (mut sums, own, corner) = ([0; STRIP], &x[..K], &mut t[..K]);
    macro_rules! rows {
        ($($j:literal)*) => {
            $(if $j < K { corner[$j] = row::<$j>(&mut sums, own, own[$j], corner[$j]) })*
        };
    }
    rows!(1 2 3 4 5 6 7);
    add_strip::<K>(&mut t[K..], sums, own, &x[K..]);
}

#[inline(always)]
fn reduce(out: &mut [u64], t: &mut [u64], n: &[u64], inverse: u64) -> bool {
    let len = n.len();
    in_strips!(len, STRIP, |i, K| cancel::<K>(&mut t[i..i + len], n, inverse));
    out.copy_from_slice(&t[len..2 * len]);
    add(out, &t[..len])
}

/// Adds the multiple of `n` that clears the first `K` limbs of `t`. The `K` limbs that it carries
/// out of `t` take their place, to be added at the end.
#[inline(always)]
fn cancel<const K: usize>(t: &mut [u64], n: &[u64], inverse: u64) {
    let (mut sums, mut quotient) = ([0u64; STRIP], [0; K]);
    let ((low, t), (n_low, n)) = (t.split_at_mut(K), n.split_at(K));
    unrolled!(k < K => {
        quotient[k] = sums[0].wrapping_add(low[k]).wrapping_mul(inverse);
        row::<K>(&mut sums, n_low, quotient[k], low[k]);
    });
    rows::<K>(t, &mut sums, &quotient, n);
    low.copy_from_slice(&sums[..K]);
}

/// One [`row`] for each limb of `y`, which is added to the same limb of `t`.
#[inline(always)]
fn rows<const K: usize>(t: &mut [u64], sums: &mut Sums, x: &[u64], y: &[u64]) {
    #[cfg(not(unoptimised))]
    t.iter_mut().zip(y).for_each(|(t, &y)| *t = row::<K>(sums, x, y, *t));
    // Without the optimiser, an iterator's calls take longer than the row.
    #[cfg(unoptimised)]
    unrolled!(i < y.len() => { t[i] = row::<K>(sums, x, y[i], t[i]) });
}

/// The instructions for limb `$i` of a row, whose halves go to the sums `$below` and `$own`. After
/// the last limb, both carries are added to the top sum.
#[rustfmt::skip]
macro_rules! limb_of_row {
    ($i:literal, $below:literal, $own:literal) => {
        concat!(
            ".if {k} > ", $i, "\n",
            "adox ", $below, ", ", $own, "\n",
            "mulx ", $own, ", {low}, qword ptr [{x} + 8 * ", $i, "]\n",
            "adcx ", $below, ", {low}\n",
            ".endif\n",
            ".if {k} == ", $i, " + 1\n",
            "mov {low:e}, 0\n",
            "adox ", $own, ", {low}\n",
            "adcx ", $own, ", {low}\n",
            ".endif",
        )
    };
}

/// sums + x·y + `limb`, for `K` limbs of sums and of x. That fits K + 1 limbs. Returns the lowest,
/// and leaves the others in `sums`.
#[inline(always)]
fn row<const K: usize>(sums: &mut Sums, x: &[u64], y: u64, mut limb: u64) -> u64 {
    const { assert!(STRIP == 8, "the assembly has eight sums") };
    assert!(x.len() >= K);
    // SAFETY: only the routines of this file get here, and they are handed out only where the
    // CPU has BMI2 and ADX. This reads K limbs of `x`, and writes only the listed registers.
    unsafe {
        std::arch::asm!(
            "xor {low:e}, {low:e}",
            limb_of_row!(0, "{limb}", "{s0}"),
            limb_of_row!(1, "{s0}", "{s1}"),
            limb_of_row!(2, "{s1}", "{s2}"),
            limb_of_row!(3, "{s2}", "{s3}"),
            limb_of_row!(4, "{s3}", "{s4}"),
            limb_of_row!(5, "{s4}", "{s5}"),
            limb_of_row!(6, "{s5}", "{s6}"),
            limb_of_row!(7, "{s6}", "{s7}"),
            k = const K,
            x = in(reg) x.as_ptr(),
            limb = inout(reg) limb,
            low = out(reg) _,
            s0 = inout(reg) sums[0],
            s1 = inout(reg) sums[1],
            s2 = inout(reg) sums[2],
            s3 = inout(reg) sums[3],
            s4 = inout(reg) sums[4],
            s5 = inout(reg) sums[5],
            s6 = inout(reg) sums[6],
            s7 = inout(reg) sums[7],
            in("rdx") y,
            options(pure, readonly, nostack),
        );
    }
    limb
}

/// t = 2t + Σ a_i²·2^(128i), which turns the cross terms into the square. One flag carries the
/// doubling and the other the addition, so the loops count with instructions that touch neither.
#[inline(always)]
fn double_and_add_squares(t: &mut [u64], a: &[u64]) {
    assert!(t.len() == 2 * a.len());
    // SAFETY: the CPU has BMI2 and ADX, as in `row`. The first loop takes a.len() % 4 limbs of `a`
    // and the second the rest. For each, two limbs of `t` are read and written.
    unsafe {
        std::arch::asm!(
            "xor edx, edx",
            ".irp limbs, 1, 4",
            "jmp 3f",
            "2:",
            ".irp i, 0, 1, 2, 3",
            ".if \\i < \\limbs",
            "mov rdx, qword ptr [{a} + 8 * \\i]",
            "mulx {high}, {low}, rdx",
            "mov rdx, qword ptr [{t} + 16 * \\i]", "adcx rdx, rdx", "adox {low}, rdx",
            "mov rdx, qword ptr [{t} + 16 * \\i + 8]", "adcx rdx, rdx", "adox {high}, rdx",
            "mov qword ptr [{t} + 16 * \\i], {low}",
            "mov qword ptr [{t} + 16 * \\i + 8], {high}",
            ".endif",
            ".endr",
            "lea {a}, [{a} + 8 * \\limbs]", "lea {t}, [{t} + 16 * \\limbs]", "lea rcx, [rcx - 1]",
            "3:",
            "jrcxz 4f",
            "jmp 2b",
            "4:",
            "mov rcx, {fours}",
            ".endr",
            a = inout(reg) a.as_ptr() => _,
            t = inout(reg) t.as_mut_ptr() => _,
            fours = inout(reg) a.len() / 4 => _,
            low = out(reg) _,
            high = out(reg) _,
            inout("rcx") a.len() % 4 => _,
            out("rdx") _,
            options(nostack),
        );
    }
}
