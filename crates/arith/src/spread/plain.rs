//! The spread kernel's operations on plain arrays, so that it is tested on any CPU. Unlike the
//! instructions, these panic when a sum overflows, or a factor has more than 52 bits.

use std::array::from_fn;

use super::isa::Isa;
use super::{LANES, WIDTH};

#[derive(Clone, Copy, Default)]
pub(crate) struct Plain {
    /// The bits that are set in every product that is not zero, as in a faulty CPU.
    pub(crate) stuck: u64,
}

type Words = [u64; LANES];

fn product(a: u64, b: u64) -> u128 {
    assert!((a | b) >> 52 == 0, "a factor has more than 52 bits");
    u128::from(a) * u128::from(b)
}

impl Isa for Plain {
    type Vector = Words;

    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn load(self, words: &Words) -> Words {
        *words
    }

    fn store(self, a: Words) -> Words {
        a
    }

    fn splat(self, word: u64) -> Words {
        [word; LANES]
    }

    fn add(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].checked_add(b[i]).expect("a column overflowed"))
    }

    fn sub(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].checked_sub(b[i]).expect("a column is negative"))
    }

    fn split(self, a: Words) -> [Words; 2] {
        [a.map(|word| word % (1 << WIDTH)), a.map(|word| word >> WIDTH)]
    }

    fn keep(self, a: Words, mask: u8) -> Words {
        from_fn(|i| if mask >> i & 1 == 1 { a[i] } else { 0 })
    }

    fn slide<const FROM: i32>(self, below: Words, above: Words) -> Words {
        from_fn(|i| [below, above].as_flattened()[FROM as usize + i])
    }

    fn interleave_zeros(self, a: Words) -> Words {
        from_fn(|i| if i % 2 == 0 { a[i / 2] } else { 0 })
    }

    fn add_low(self, sum: Words, a: Words, b: Words) -> Words {
        let low = |product: u128| match product {
            0 => 0,
            _ => (product % (1 << 52)) as u64 | self.stuck,
        };
        self.add(sum, from_fn(|i| low(product(a[i], b[i]))))
    }

    fn add_high(self, sum: Words, a: Words, b: Words) -> Words {
        self.add(sum, from_fn(|i| (product(a[i], b[i]) >> 52) as u64))
    }
}
