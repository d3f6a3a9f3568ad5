//! The 192-bit accumulator that a column of products is summed in.

use crate::limbs::wide;

#[derive(Clone, Copy, Default)]
pub(super) struct Sum(pub(super) [u64; 3]);

impl Sum {
    #[inline(always)]
    pub(super) fn add(&mut self, Self([a, b, c]): Self) {
        let join = |low: u64, high: u64| u128::from(low) | u128::from(high) << 64;
        let (sum, carry) = join(self.0[0], self.0[1]).overflowing_add(join(a, b));
        self.0 =
            [sum as u64, (sum >> 64) as u64, self.0[2].wrapping_add(c).wrapping_add(carry.into())];
    }

    #[inline(always)]
    pub(super) fn add_product(&mut self, a: u64, b: u64) {
        let product = wide(a, b);
        self.add(Self([product as u64, (product >> 64) as u64, 0]));
    }

    /// Adds the products of `a`, read upward, with `b`, read downward.
    #[inline(always)]
    pub(super) fn add_products(&mut self, mut a: &[u64], b: &[u64]) {
        let mut b = &b[..a.len()];
        while self.add_block::<8>(&mut a, &mut b) {}
        self.add_block::<4>(&mut a, &mut b);
        self.add_block::<2>(&mut a, &mut b);
        self.add_block::<1>(&mut a, &mut b);
    }

    /// Takes `K` products off the slices, if they are that long.
    #[inline(always)]
    fn add_block<const K: usize>(&mut self, a: &mut &[u64], b: &mut &[u64]) -> bool {
        let (Some((x, a_rest)), Some((b_rest, y))) = (a.split_first_chunk(), b.split_last_chunk())
        else {
            return false;
        };
        self.add_array::<K>(x, y);
        (*a, *b) = (a_rest, b_rest);
        true
    }

    /// WebAssembly has neither a long product nor a carry. So the products of halves are summed in
    /// four columns of 32 bits, which have room to spare, and the carries move once at the end.
    #[cfg(target_family = "wasm")]
    #[inline(always)]
    fn add_array<const K: usize>(&mut self, a: &[u64; K], b: &[u64; K]) {
        const LOW: u64 = u32::MAX as u64;
        let mut columns = [self.0[0] & LOW, self.0[0] >> 32, self.0[1] & LOW, self.0[1] >> 32];
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            let lowest = (a & LOW) * (b & LOW);
            let first = (a >> 32) * (b & LOW) + (lowest >> 32);
            let second = (a & LOW) * (b >> 32) + (first & LOW);
            let high = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
            columns[0] += lowest & LOW;
            columns[1] += second & LOW;
            columns[2] += high & LOW;
            columns[3] += high >> 32;
        }
        for i in 1..4 {
            columns[i] += columns[i - 1] >> 32;
        }
        let word = |low: u64, high: u64| low & LOW | high << 32;
        let top = self.0[2].wrapping_add(columns[3] >> 32);
        self.0 = [word(columns[0], columns[1]), word(columns[2], columns[3]), top];
    }

    #[cfg(not(any(x86, target_family = "wasm")))]
    #[inline(always)]
    fn add_array<const K: usize>(&mut self, a: &[u64; K], b: &[u64; K]) {
        a.iter().zip(b.iter().rev()).for_each(|(&a, &b)| self.add_product(a, b));
    }

    /// The loop above in five baseline instructions a product. Left to itself, the optimiser spills
    /// the products and counts the carries in vector registers, at half the speed.
    #[cfg(x86)]
    #[allow(unsafe_code)]
    #[inline(always)]
    fn add_array<const K: usize>(&mut self, a: &[u64; K], b: &[u64; K]) {
        const { assert!(K <= 8, "the assembly makes at most eight products") };
        // SAFETY: this reads a[i] and b[K − 1 − i] for i < K, and writes only the listed registers.
        unsafe {
            std::arch::asm!(
                ".irp i, 0, 1, 2, 3, 4, 5, 6, 7",
                ".if \\i < {count}",
                "mov rax, qword ptr [{a} + 8 * \\i]",
                "mul qword ptr [{b} + 8 * ({count} - 1 - \\i)]",
                "add {low}, rax",
                "adc {middle}, rdx",
                "adc {high}, 0",
                ".endif",
                ".endr",
                count = const K,
                a = in(reg) a.as_ptr(),
                b = in(reg) b.as_ptr(),
                low = inout(reg) self.0[0],
                middle = inout(reg) self.0[1],
                high = inout(reg) self.0[2],
                out("rax") _,
                out("rdx") _,
                options(pure, readonly, nostack),
            );
        }
    }
}
