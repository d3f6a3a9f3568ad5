//! The squaring that `docs/kernel.md` works through, run on the kernel's own code with limbs of
//! four bits. Each row of its table must be what that code gives.

use super::fixed;
use super::steps::Steps;
use crate::vector::isa::plain::Plain;

type Vector = [u64; 2];

fn limbs(value: u64) -> [Vector; 3] {
    [0, 4, 8].map(|shift| [value >> shift & 15; 2])
}

/// The end of a row of the table, which has the most significant column first.
fn row(columns: &[Vector; 6], finished: usize) -> String {
    let cell = |i: usize| if i < finished { " ".into() } else { format!(" {} ", columns[i][0]) };
    format!("|{}|\n", (0..6).rev().map(cell).collect::<Vec<_>>().join("|"))
}

#[test]
#[ignore = "needs the repository's docs"]
fn the_page_shows_what_the_kernel_does() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/kernel.md"));
    let page = page.unwrap().replace('\r', "");
    let shows = |text: &str| assert!(page.contains(text), "docs/kernel.md lacks {text}");
    let (n, x, bit) = (229, 397, [1; 2]);
    assert_eq!((x % n, 3 * n % 16), ((64 << 12) % n, 15));
    let steps = Steps { lanes: Plain::<false>::default(), width: 4, inverse: [3; 2] };
    let folding_factor = steps.folding_factor(1, &limbs(n));
    assert_eq!(folding_factor, limbs(43));
    ["n = 229", "x = 397", "M = 43"].into_iter().for_each(shows);

    let mut t = [[0; 2]; 6];
    steps.begin_square(&mut t, &limbs(x), bit);
    steps.add_triangle(&mut t, &limbs(x), bit);
    shows(&row(&t, 0));
    for i in 0..2 {
        let limb = steps.limb(t[i]);
        t[i + 1] = steps.carry(t[i], t[i + 1]);
        steps.add_row(&mut t[i + 1..], limb, &folding_factor);
        shows(&format!("add {}·M one place up {}", limb[0], row(&t, i + 1)));
    }
    let quotient = steps.cancel(&mut t[2..], &limbs(n));
    shows(&format!("add {}·n, and carry {}", quotient[0], row(&t, 3)));
    let mut result = limbs(0);
    steps.normalise(&t[3..], &mut result);
    t[3..].copy_from_slice(&result);
    shows(&row(&t, 3));

    // The real multiplier does the same steps in registers, and must end on the same limbs.
    let (mut multiplier, mut value) =
        (fixed::multiplier(steps, &limbs(n), super::batch::Boxed).ok().unwrap(), limbs(x));
    multiplier.square(&mut value, &bit, 1);
    assert_eq!((value, result), (limbs(207), limbs(207)));
    assert_eq!(207, (1 << 13 << 12) % n);
    shows("The result is 207");
}
