//! Why a request for primes cannot be met.

use crate::Method;
use crate::method::names;

/// Why a request for primes cannot be met.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// The name is not one of [`Method::ALL`].
    #[error("there is no method '{0}'; choose one of {all}", all = names(Method::ALL))]
    UnknownMethod(String),
    /// The size is below that of the least prime, or the least safe prime.
    #[error("no {kind} has fewer than {least} bits; ask for {least} or more")]
    #[non_exhaustive]
    TooFewBits {
        /// "prime" or "safe prime".
        kind: &'static str,
        /// The least size that has one.
        least: u32,
    },
    /// The size is past the method's limit.
    #[error(
        "{bits} bits is past the limit of {limit} bits{}; ask for less",
        whose(*limit, *method)
    )]
    #[non_exhaustive]
    TooManyBits {
        /// The size asked for.
        bits: u64,
        /// The largest size allowed.
        limit: u32,
        /// The method whose limit it is.
        method: Method,
    },
    /// The lower end of the range is above the upper end.
    #[error("the minimum is above the maximum; swap them")]
    ReversedRange,
    /// The range holds no number of the kind named: "prime" or "safe prime".
    #[error("there is no {0} among those numbers; allow a wider range, or another size")]
    NoPrime(&'static str),
    /// The range leaves a constructive method too little room.
    #[error(
        "that range is too narrow for the method {0} to build a prime in; widen it, or use the \
         method uniform"
    )]
    RangeTooNarrow(Method),
    /// An option was given to a method that does not take it.
    #[error("{option} does not go with the method {method}; use {}", names(.methods))]
    #[non_exhaustive]
    Unsupported {
        /// The option, in words.
        option: &'static str,
        /// The method asked for.
        method: Method,
        /// The methods that take the option.
        methods: &'static [Method],
    },
    /// An option has a value outside its range, which the text states.
    #[error("{0}")]
    InvalidOption(&'static str),
    /// The Shawe-Taylor routine gave up on this seed, as the standard requires.
    #[error("FIPS 186 gives no prime for this seed and size; use another seed")]
    FipsSeedFailed,
    /// A prime was found, but no certificate for it.
    #[error("no certificate was found for the prime; try another seed, and please report this")]
    NoCertificate,
    /// The operating system would not start the threads.
    #[error("cannot start the threads ({0}); ask for fewer")]
    Threads(String),
    /// The residue class holds no number of the kind named, at least within the range.
    #[error(
        "no {0} of that size or range has that residue; choose a smaller modulus, or a residue R \
         for which {needs}",
        needs = residue_needs(.0)
    )]
    NoPrimeInClass(&'static str),
    /// The modulus leaves a constructive method too little room.
    #[error(
        "that modulus leaves the method {0} too little room to build a prime in; use a smaller \
         one or a wider range, or the method uniform"
    )]
    ModulusTooLarge(Method),
    /// The search was stopped by its [`Cancel`](crate::Cancel).
    #[error("the search was cancelled")]
    Cancelled,
    /// The operating system refused the memory for a count of primes.
    #[error(
        "there is not enough memory to count that far; allow 300 MB, or count to a lower bound"
    )]
    OutOfMemory,
}

fn residue_needs(kind: &str) -> &'static str {
    match kind {
        "prime" => "R shares no factor with the modulus",
        _ => "the number can be 3 mod 4, and R(R − 1) shares no odd factor with the modulus",
    }
}

/// The limit of all methods is no fault of any one.
fn whose(limit: u32, method: Method) -> String {
    match limit {
        crate::MAX_BITS => String::new(),
        _ => format!(" for this use of the method {method}"),
    }
}
