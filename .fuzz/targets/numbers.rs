//! Any bytes, in any layout, give numbers within the limit or problems, and never a panic.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/cli/src/input/mod.rs"]
mod input;

use input::{Column, Item, Layout};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let columns = [Column::Position(1), Column::Position(2), Column::Name("n".into())];
    for layout in [Layout::List, Layout::Joined].into_iter().chain(columns.map(Layout::Column)) {
        let mut check = |item: Item| {
            assert!(!matches!(item, Item::Number(_, n) if n.bits() > input::number::MAX_BITS));
            true
        };
        // An encoding that is refused is an answer too.
        let _ = input::read(bytes, &layout, bytes.len().is_multiple_of(4), &mut check);
    }
});
