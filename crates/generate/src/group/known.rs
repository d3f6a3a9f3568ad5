//! The groups of the standards. A name earns a group nothing: it is tested like any other.

use num_bigint::BigUint;
use once_cell::race::OnceBox;

/// OpenSSL's name, ours, and p, g and q in hexadecimal. A safe prime has no q here.
const TABLE: &str = include_str!("known.csv");

#[derive(Clone, Copy)]
pub(super) struct Known([&'static str; 5]);

fn all() -> impl Iterator<Item = Known> {
    static ALL: OnceBox<Vec<Known>> = OnceBox::new();
    let row = |line: &'static str| line.split(',').collect::<Vec<_>>().try_into().ok().map(Known);
    ALL.get_or_init(|| Box::new(TABLE.lines().skip(1).filter_map(row).collect())).iter().copied()
}

impl Known {
    pub(super) fn with_prime(p: &BigUint) -> Option<Self> {
        let digits = format!("{p:x}");
        all().find(|known| known.0[2] == digits)
    }

    #[cfg(feature = "formats")]
    pub(super) fn with_short_name(name: &str) -> Option<Self> {
        all().find(|known| known.0[0] == name && !name.is_empty())
    }

    pub(super) fn name(self) -> &'static str {
        self.0[1]
    }

    /// p, g and q.
    pub(super) fn numbers(self) -> [Option<BigUint>; 3] {
        [2, 3, 4].map(|column| BigUint::parse_bytes(self.0[column].as_bytes(), 16))
    }
}
