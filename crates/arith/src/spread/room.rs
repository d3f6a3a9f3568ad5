//! The memory that a product is made in.

use std::cell::Cell;

use super::isa::{Block, Isa};
use super::{LANES, products};

/// Space for the windows of a factor, and for two numbers of more than twice its length.
pub(super) struct Room<'a> {
    pub(super) windows: &'a mut [Block],
    pub(super) wide: [&'a mut [[u64; LANES]]; 2],
}

/// What lies under a [`Room`] for factors of up to `len` limbs.
#[derive(Default)]
struct Memory {
    len: usize,
    windows: Vec<Block>,
    words: Vec<u64>,
}

impl Memory {
    fn new(len: usize) -> Self {
        // A scaled square has one more limb, and a fold wants one more vector.
        let wide = (2 * len + 1).div_ceil(LANES) + 1;
        Self {
            len,
            windows: vec![Block::default(); products::room_for_windows(len)],
            words: vec![0; LANES * (2 * wide + 1)],
        }
    }

    #[inline(always)]
    fn room(&mut self) -> Room<'_> {
        // These words are also read one by one, so they cannot be blocks. But they start at one.
        let skipped = self.words.as_ptr().align_offset(align_of::<Block>()) % LANES;
        let vectors = self.words[skipped..].as_chunks_mut().0;
        let (first, second) = vectors.split_at_mut(vectors.len() / 2);
        Room { windows: &mut self.windows, wide: [first, second] }
    }
}

/// Lends `work` the thread's room, for numbers of `len` limbs. Allocating or even clearing it for
/// each product would take a good part of the product's time.
#[inline(always)]
pub(super) fn with_room<I: Isa, T>(isa: I, len: usize, work: impl FnOnce(Room) -> T) -> T {
    thread_local!(static MEMORY: Cell<Option<Box<Memory>>> = const { Cell::new(None) });
    // A thread that is ending may have lost its own.
    let mut memory = MEMORY.try_with(Cell::take).ok().flatten().unwrap_or_default();
    if memory.len < len {
        *memory = Memory::new(len);
    }
    let result = isa.with_instructions(
        #[inline(always)]
        || work(memory.room()),
    );
    let _ = MEMORY.try_with(|kept| kept.set(Some(memory)));
    result
}
