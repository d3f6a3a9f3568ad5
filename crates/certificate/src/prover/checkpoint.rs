//! An unfinished proof as text, in version 1 of its format. `docs/certificates.md` describes it.
//!
//! Nothing that is read is trusted. A checksum catches damage. Beyond that, each link is worked out
//! again from its discriminant, and each step goes through the verifier.

use std::fmt::Write;
use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_primality::is_baillie_psw_probable_prime;
use sha2::{Digest, Sha256};

use super::descent::Choice;
use super::ecpp::orders::Orders;
use super::level::suits_a_curve;
use super::link::{Link, Route, Routes};
use super::n_minus_one;
use super::workers::Workers;
use crate::format;
use crate::step::{Certificate, Step};
use crate::verifier;

const TITLE: &str = "primelab checkpoint ";
const VERSION: &str = "1";
const CHECKSUM: &str = "SHA-256 ";

fn routes_line(routes: Routes) -> &'static str {
    match routes {
        Routes::All => "Format mpu",
        Routes::OnePrimeEach => "Format primo",
        Routes::Curves => "Format pari",
    }
}

fn checksum(text: &str) -> String {
    format!("{:064x}", BigUint::from_bytes_be(&Sha256::digest(text)))
}

pub(super) fn write(n: &BigUint, routes: Routes, chain: &[Arc<Choice>]) -> String {
    let mut text = format!("{TITLE}{VERSION}\nN {n:x}\n{}\n", routes_line(routes));
    for Choice { link, rank, .. } in chain.iter().map(Arc::as_ref) {
        let q = link.q.clone().unwrap_or_default();
        // Writing to a string cannot fail.
        let _ = match &link.route {
            Route::Smooth(primes) => writeln!(
                text,
                "Link {rank} smooth{}",
                primes.iter().map(|p| format!(" {p:x}")).collect::<String>()
            ),
            Route::Below => writeln!(text, "Link {rank} below {q:x}"),
            Route::Above => writeln!(text, "Link {rank} above {q:x}"),
            Route::Curve(points, twins) => {
                writeln!(text, "Link {rank} curve {q:x} {:x} {:x}", points / &q, twins.size())
            }
        };
    }
    let steps: Vec<Step> =
        chain.iter().filter_map(|choice| Some(choice.built()?.step().clone())).collect();
    text += &format::mpu::write(&Certificate { number: n.clone(), steps });
    let sum = checksum(&text);
    text + CHECKSUM + &sum + "\n"
}

/// The error says what is wrong with it.
pub(super) fn read(
    text: &str,
    n: &BigUint,
    routes: Routes,
    workers: &Workers,
) -> Result<Vec<Arc<Choice>>, String> {
    // A copy from another system may have other line endings.
    let text = text.replace("\r\n", "\n");
    let version = text
        .lines()
        .next()
        .and_then(|line| line.strip_prefix(TITLE))
        .ok_or("it is no checkpoint of primelab")?;
    if version != VERSION && version.parse::<u32>().is_ok() {
        return Err(format!("it has version {version}, and this primelab reads version {VERSION}"));
    }
    let (body, _) = text
        .rsplit_once(CHECKSUM)
        .filter(|(body, sum)| checksum(body) == sum.trim_end())
        .ok_or("it is damaged or cut short")?;
    let (head, steps) = body.split_at(body.find('[').unwrap_or(0));
    let mut lines = head.lines().skip(1);
    if lines.next() != Some(&format!("N {n:x}")) {
        return Err("it belongs to the proof of another number".into());
    }
    if lines.next() != Some(routes_line(routes)) {
        return Err("it belongs to a proof in another format".into());
    }
    let wrong = "its checksum is right, but it is no part of a proof of this number";
    let chain = chain(lines, n, workers).ok_or(wrong)?;
    let steps = format::parse(steps.as_bytes()).map_err(|_| wrong)?.certificate.steps;
    let restore = |step: &Step| {
        let Choice { link, step: slot, .. } =
            &**chain.iter().find(|choice| choice.link.n == step.n)?;
        // A premise is the next link's number, or a word whose test is certain.
        let is_sure = |q: &&BigUint| {
            q.bits() <= 64 && is_baillie_psw_probable_prime(q) || Some(*q) == link.q.as_ref()
        };
        let follows = step.rule.premises().iter().all(is_sure);
        let checked = (follows && !workers.cancel.is_cancelled())
            .then(|| verifier::check(step.clone(), workers.backend))??;
        slot.set(Some(checked)).ok()
    };
    let restored = workers.map(&steps, restore).iter().all(Option::is_some);
    restored.then_some(chain).ok_or(wrong.into())
}

/// A line of the chain: the number that it is about, its rank, its kind and its values.
type Entry<'a> = (BigUint, usize, &'a str, Vec<BigUint>);

fn chain<'a>(
    lines: impl Iterator<Item = &'a str>,
    n: &BigUint,
    workers: &Workers,
) -> Option<Vec<Arc<Choice>>> {
    let (mut entries, mut open): (Vec<Entry>, _) = (Vec::new(), Some(n.clone()));
    for line in lines {
        let mut words = line.strip_prefix("Link ")?.split(' ');
        let (rank, kind) = (words.next()?.parse::<u16>().ok()?, words.next()?);
        let values: Vec<BigUint> =
            words.map(|word| BigUint::parse_bytes(word.as_bytes(), 16)).collect::<Option<_>>()?;
        let n = open.filter(|n| n.bits() > 64 && values.iter().all(|value| value < n))?;
        open = values.first().filter(|_| kind != "smooth").cloned();
        entries.push((n, rank.into(), kind, values));
    }
    let choice = |entry: &Entry| Some(Choice::new(link(entry, workers)?, entry.1));
    workers.map(&entries, choice).into_iter().collect()
}

/// `None` unless it is a link that can be built.
fn link((n, _, kind, values): &Entry, workers: &Workers) -> Option<Link> {
    let divides = |q: &BigUint, order: BigUint| q * q > *n && order.is_multiple_of(q);
    let route = match (*kind, &values[..]) {
        _ if workers.cancel.is_cancelled() => return None,
        ("smooth", primes)
            if primes.iter().all(|p| p.bits() <= 32 && is_baillie_psw_probable_prime(p)) =>
        {
            n_minus_one::step(n, primes, workers.backend)?;
            return Some(Link { n: n.clone(), q: None, route: Route::Smooth(values.clone()) });
        }
        ("below", [q]) if divides(q, n - 1u32) => Route::Below,
        ("above", [q]) if divides(q, n + 1u32) => Route::Above,
        ("curve", [q, cofactor, size]) if suits_a_curve(n, q) => {
            let (points, all) = (
                q * cofactor,
                Orders::new(n, 0, workers.backend)?.of(size.try_into().ok()?, workers),
            );
            let twins = all.into_iter().find(|twins| {
                &points + &twins.trace == n + 1u32 || points == n + 1u32 + &twins.trace
            })?;
            Route::Curve(points, Arc::new(twins))
        }
        _ => return None,
    };
    is_baillie_psw_probable_prime(&values[0]).then(|| Link {
        n: n.clone(),
        q: Some(values[0].clone()),
        route,
    })
}
