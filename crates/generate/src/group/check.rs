//! Checking a group whose numbers an adversary may have chosen.
//!
//! Composites can be built to pass fixed bases, and have been built as Diffie-Hellman parameters:
//! Galbraith, Massimo and Paterson, "Safety in Numbers: On the Need for Robust Diffie-Hellman
//! Parameter Validation" (2019). So a number gets Baillie-PSW and random bases, or has a proof.

use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use primelab_arith::{Backend, jacobi};
use primelab_certificate::Proved;
use primelab_primality::{Verdict, verdict};
use rand::Rng;

use super::Group;
use super::known::Known;

/// What a check found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// What is mathematically wrong with the group, if anything is. Its size is not judged.
    pub fault: Option<Fault>,
    /// Whether p is prime.
    pub p_verdict: Verdict,
    /// The group's own q; or else that of the standard with this p; or else (p − 1)/2.
    pub q: BigUint,
    /// Whether q is prime. It is tested only if p is prime, and q divides p − 1.
    pub q_verdict: Option<Verdict>,
    /// The order of g. It is worked out only if p and q are prime.
    pub order: Option<Order>,
    /// The standard group that has this p.
    pub name: Option<&'static str>,
    /// Whether g is that standard's generator too.
    pub is_standard: bool,
}

/// Why a group is unsound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// p is not prime.
    #[error("p is not prime")]
    ModulusNotPrime,
    /// No q is given, and (p − 1)/2 is not prime.
    #[error("p is not a safe prime, and no q is given")]
    NotSafe,
    /// The given q does not divide p − 1.
    #[error("q does not divide p - 1")]
    OrderDoesNotDivide,
    /// The given q is not prime.
    #[error("q is not prime")]
    OrderNotPrime,
    /// g is not from 2 to p − 2.
    #[error("g is not from 2 to p - 2")]
    GeneratorOutOfRange,
    /// A q is given, and g does not have that order.
    #[error("g does not have order q")]
    WrongOrder,
    /// A cofactor is given, and is not (p − 1)/q.
    #[error("j is not (p - 1)/q")]
    WrongCofactor,
    /// The private keys would have under 100 bits, so that 2^50 steps would find one.
    #[error("its private keys would have under {LEAST_PRIVATE_BITS} bits")]
    PrivateKeysTooShort,
    /// The private keys would be longer than p, which PKCS #3 does not allow.
    #[error("its private keys would be longer than p")]
    PrivateKeysTooLong,
}

const LEAST_PRIVATE_BITS: u64 = 100;

/// The order of g modulo p.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// g is a multiple of p, and has none.
    None,
    /// g is 1 modulo p.
    One,
    /// g is −1 modulo p.
    Two,
    /// The prime q.
    Q,
    /// Twice q. For a safe prime that is the whole group, and a public key then shows whether its
    /// exponent is even.
    TwiceQ,
    /// None of those. To find it, p − 1 would have to be factored.
    Other,
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "none",
            Self::One => "1",
            Self::Two => "2",
            Self::Q => "q",
            Self::TwiceQ => "2q",
            Self::Other => "neither q nor 2q",
        })
    }
}

impl Group {
    /// Checks that p and q are prime, that q divides p − 1, and that g has order q. Where no q is
    /// given, p must be a safe prime, and g may also have order 2q. The optional fields are
    /// checked too.
    ///
    /// A number that one of `proofs` covers is prime for certain, and is not tested.
    pub fn check<R: Rng + ?Sized>(&self, proofs: &[Proved], rng: &mut R) -> Report {
        let (p, known) = (&self.p, Known::with_prime(&self.p));
        let given = self.given_order();
        let q = self.order_to_check();
        let is_proved = |n: &BigUint| proofs.iter().any(|proof| proof.covers(n));
        let mut test = |n: &BigUint| if is_proved(n) { Verdict::Prime } else { verdict(n, rng) };

        // By Pocklington's theorem, p = 2q + 1 is prime if q is, 2^(p−1) ≡ 1 and 3 does not divide
        // it. So one round on p makes it as sure as q.
        let follows = !is_proved(p)
            && &q * 2u32 + 1u32 == *p
            && !p.is_multiple_of(&3u32.into())
            && Backend::auto().strong_test(p, &2u32.into());
        let early = follows.then(|| test(&q));
        let p_verdict = early.clone().filter(Verdict::is_probably_prime).unwrap_or_else(|| test(p));
        let divides =
            p_verdict.is_probably_prime() && q.bits() > 0 && (p - 1u32).is_multiple_of(&q);
        let q_verdict = divides.then(|| early.unwrap_or_else(|| test(&q)));
        let order =
            q_verdict.as_ref().is_some_and(Verdict::is_probably_prime).then(|| self.order(&q));

        let fault = match order {
            None if !p_verdict.is_probably_prime() => Some(Fault::ModulusNotPrime),
            None if given.is_none() => Some(Fault::NotSafe),
            None if !divides => Some(Fault::OrderDoesNotDivide),
            None => Some(Fault::OrderNotPrime),
            Some(_) if self.g.bits() < 2 || &self.g + 1u32 >= *p => {
                Some(Fault::GeneratorOutOfRange)
            }
            Some(Order::Q) => None,
            Some(_) => given.map(|_| Fault::WrongOrder),
        };
        let fault = fault.or_else(|| self.fault_in_options(&q));
        let is_standard = known.is_some_and(|known| known.numbers()[1].as_ref() == Some(&self.g));
        Report { fault, p_verdict, q, q_verdict, order, name: known.map(Known::name), is_standard }
    }

    /// The q of its [`Report`], for the command's index of proofs. It promises nothing.
    #[doc(hidden)]
    pub fn order_to_check(&self) -> BigUint {
        self.given_order().unwrap_or_else(|| &self.p >> 1)
    }

    fn given_order(&self) -> Option<BigUint> {
        self.q.clone().or_else(|| Known::with_prime(&self.p)?.numbers()[2].take())
    }

    fn fault_in_options(&self, q: &BigUint) -> Option<Fault> {
        match self.private_bits {
            _ if self.cofactor.as_ref().is_some_and(|j| j * q + 1u32 != self.p) => {
                Some(Fault::WrongCofactor)
            }
            Some(..LEAST_PRIVATE_BITS) => Some(Fault::PrivateKeysTooShort),
            Some(bits) if bits > self.p.bits() => Some(Fault::PrivateKeysTooLong),
            _ => None,
        }
    }

    /// For a prime p, and a prime q that divides p − 1.
    fn order(&self, q: &BigUint) -> Order {
        let (p, g) = (&self.p, &self.g % &self.p);
        let minus_one = p - 1u32;
        let power = match g.bits() {
            0 => return Order::None,
            1 => return Order::One,
            _ if g == minus_one => return Order::Two,
            // By Euler's criterion, the power is the Legendre symbol, which is far quicker.
            _ if q * 2u32 == minus_one && jacobi(&g.clone().into(), p) == Some(1) => BigUint::one(),
            _ if q * 2u32 == minus_one => minus_one.clone(),
            _ => Backend::auto().pow_mod(&g, q, p).unwrap_or_default(),
        };
        match power {
            _ if power.is_one() => Order::Q,
            _ if power == minus_one => Order::TwiceQ,
            _ => Order::Other,
        }
    }
}
