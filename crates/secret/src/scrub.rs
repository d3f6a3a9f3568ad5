//! Clearing what work on a secret leaves outside the heap: on the stack, and in registers.

use primelab_arith::constant_time::clear_vector_registers;

/// How much of the stack is cleared. `tests/leftovers.rs` checks that no work of a release build
/// goes deeper.
const DEPTH: usize = 96 << 10;

/// Runs `work`, and then clears the stack that it used. Its result must keep any secret on the
/// heap.
pub fn scrubbed<T>(work: impl FnOnce() -> T) -> T {
    // It runs even if `work` panics.
    let _scrub = Scrub;
    in_its_own_frame(work)
}

/// Were `work` inlined, its values would lie in the caller's frame, above what is cleared.
#[inline(never)]
fn in_its_own_frame<T>(work: impl FnOnce() -> T) -> T {
    work()
}

struct Scrub;

impl Drop for Scrub {
    #[inline(always)]
    fn drop(&mut self) {
        // The registers come first, since a signal would save them on the stack.
        clear_vector_registers();
        zeroize::zeroize_stack::<DEPTH>();
    }
}
