//! What a test can say.

use std::fmt;

use num_bigint::BigUint;

/// The outcome of a test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Prime, for certain.
    Prime,
    /// Nothing showed it to be composite.
    ProbablePrime(Assurance),
    /// Composite, for certain.
    Composite(Evidence),
    /// Below 2, so neither prime nor composite.
    NotPrime,
}

/// How much a pass is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assurance {
    /// Any composite would have passed with probability at most 2 to the minus this.
    ErrorBits(u64),
    /// The same, except that a Carmichael number may pass every time.
    ErrorBitsUnlessCarmichael(u64),
    /// It passed the Baillie-PSW test, which no known composite does, and this many rounds of
    /// Miller-Rabin with random bases.
    BailliePsw(u32),
    /// It is prime if the extended Riemann hypothesis holds.
    ExtendedRiemannHypothesis,
    /// No bound applies: some composites pass this test always, or nearly always.
    Unbounded,
}

/// Why a number n is composite. Each can be checked again, with no random choice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// A divisor other than 1 and n.
    Factor(BigUint),
    /// A base a with a^(n−1) ≢ 1.
    FermatWitness(BigUint),
    /// A base a for which a^((n−1)/2) is not the Jacobi symbol (a/n).
    EulerWitness(BigUint),
    /// A base to which n fails the strong test of Miller and Rabin.
    StrongWitness(BigUint),
    /// A discriminant D for which n fails the strong Lucas test with P = 1.
    LucasWitness(i64),
    /// A monic polynomial modulo which (x + 1)^n ≢ x^n + 1: its coefficients from the constant term
    /// up, without the leading 1.
    PolynomialWitness(Vec<BigUint>),
    /// A pair for which (x + a)^n ≢ x^n + a modulo x^r − 1.
    #[non_exhaustive]
    AksWitness {
        /// The constant term.
        a: u32,
        /// The degree of the modulus.
        r: u32,
    },
    /// A P that suits the Lucas-Lehmer test of n, and for which V_((n+1)/4)(P, 1) ≢ 0.
    LucasLehmerWitness(u64),
}

impl Verdict {
    /// Whether it is a prime or a probable prime.
    pub fn is_probably_prime(&self) -> bool {
        matches!(self, Self::Prime | Self::ProbablePrime(_))
    }

    /// `prime`, `probable prime`, `composite` or `not prime`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Prime => "prime",
            Self::ProbablePrime(_) => "probable prime",
            Self::Composite(_) => "composite",
            Self::NotPrime => "not prime",
        }
    }
}

/// The name, and then the assurance or the evidence in brackets.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ProbablePrime(assurance) => write!(f, "{} ({assurance})", self.name()),
            Self::Composite(evidence) => write!(f, "{} ({evidence})", self.name()),
            Self::Prime | Self::NotPrime => f.write_str(self.name()),
        }
    }
}

impl fmt::Display for Assurance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ErrorBits(bits) => write!(f, "error at most 2^-{bits}"),
            Self::ErrorBitsUnlessCarmichael(bits) => {
                write!(f, "error at most 2^-{bits}, unless it is a Carmichael number")
            }
            Self::BailliePsw(0) => f.write_str("Baillie-PSW"),
            Self::BailliePsw(1) => f.write_str("Baillie-PSW and 1 random base"),
            Self::BailliePsw(rounds) => write!(f, "Baillie-PSW and {rounds} random bases"),
            Self::ExtendedRiemannHypothesis => {
                f.write_str("certain if the extended Riemann hypothesis holds")
            }
            Self::Unbounded => f.write_str("no error bound applies"),
        }
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Factor(factor) => write!(f, "factor {factor}"),
            Self::FermatWitness(base) => write!(f, "Fermat witness {base}"),
            Self::EulerWitness(base) => write!(f, "Euler witness {base}"),
            Self::StrongWitness(base) => write!(f, "Miller-Rabin witness {base}"),
            Self::LucasWitness(d) => write!(f, "Lucas witness D = {d}"),
            Self::PolynomialWitness(lower) => {
                write!(f, "polynomial witness x^{}", lower.len())?;
                lower
                    .iter()
                    .enumerate()
                    .rev()
                    .try_for_each(|(power, c)| write!(f, " + {c}·x^{power}"))
            }
            Self::AksWitness { a, r } => write!(f, "AKS witness a = {a}, r = {r}"),
            Self::LucasLehmerWitness(p) => write!(f, "Lucas-Lehmer witness P = {p}"),
        }
    }
}
