//! Why there is no secret.

/// Why no prime or key was made. It prints as the cause, with advice, and never holds a secret.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SecretError {
    /// The size of a prime is out of range.
    #[error("a secret prime has from 256 to 8192 bits; ask for such a size")]
    PrimeSize,
    /// The size of a key is out of range.
    #[error("a key's size is a multiple of 16, from 2048 to 8192 bits; ask for such a size")]
    KeySize,
    /// Safe primes were asked for in a key.
    #[error("an RSA key is not made of safe primes here; ask for those on their own")]
    SafeKey,
    /// A key's seed is too short.
    #[error("a seed needs at least 16 random bytes, and 32 or more are better; give a longer one")]
    ShortSeed,
    /// The backend is not constant time.
    #[error("the backend {0} is not constant time; choose portable, or one of the vector backends")]
    Backend(&'static str),
    /// The number of threads is out of range.
    #[error("{}", primelab_arith::threads::RULE)]
    Threads,
    /// The job was cancelled.
    #[error("the search was cancelled")]
    Cancelled,
    /// Two independent computations disagreed, which points to a fault in the hardware or in us.
    #[error("a result failed its check, so it was thrown away; test this machine, and report it")]
    Fault,
    /// The number of top bits is out of range.
    #[error("the number of top bits must be 1 or 2")]
    TopBits,
}

pub(crate) type Result<T> = std::result::Result<T, SecretError>;
