//! A fingerprint as text: `plfp1-LENGTH-PRIME-RESIDUE`, with the length in bytes in decimal and the
//! others in hexadecimal. The 1 is the format's version.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

const PREFIX: &str = "plfp";
const VERSION: &str = "1";
/// Longer than any token that we write.
const MAX_LENGTH: usize = 300;

/// The advice for any token that cannot be used.
pub const ADVICE: &str = "copy the whole token that `primelab fingerprint` printed";

/// A fingerprint. Reading one does not check that its modulus is prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Tells apart files that differ only in leading zero bytes, which are the same number.
    pub length: u64,
    /// The modulus.
    pub prime: BigUint,
    /// The file modulo it.
    pub residue: BigUint,
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The residue is padded, so that a token that was cut short can be told from a different
        // file.
        let digits = self.prime.bits().div_ceil(4) as usize;
        write!(f, "{PREFIX}{VERSION}-{}-{:x}-{:0digits$x}", self.length, self.prime, self.residue)
    }
}

impl FromStr for Token {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let refuse = |cause: &str| format!("{cause}; {ADVICE}");
        let text = crate::trim(text).to_ascii_lowercase();
        let body = text.strip_prefix(PREFIX).ok_or_else(|| refuse("a token starts with plfp"))?;
        let fields: Vec<&str> = body.split('-').collect();
        if fields[0] != VERSION && fields[0].parse::<u32>().is_ok() {
            return Err(format!(
                "the token has format version {}, and this primelab reads {VERSION}; upgrade \
                 primelab",
                fields[0]
            ));
        }
        let hex = |field: &str| BigUint::parse_bytes(field.as_bytes(), 16);
        let token = match fields[..] {
            [_, length, prime, residue] if text.len() <= MAX_LENGTH => length
                .parse()
                .ok()
                .zip(hex(prime))
                .zip(hex(residue))
                .map(|((length, prime), residue)| Self { length, prime, residue }),
            _ => None,
        };
        let whole = token.filter(|token| token.to_string() == text && token.residue < token.prime);
        whole.ok_or_else(|| refuse("the token is damaged or cut short"))
    }
}
