//! What the check of one group found, in words and in JSON.

use num_bigint::BigUint;
use primelab_generate::group::{Group, Order, Report};
use primelab_primality::Verdict;
use primelab_text::files::groups::Parameters;
use serde_json::json;

/// The least sizes that NIST SP 800-131A still allows, for 112 bits of security.
const LEAST_BITS: [u64; 2] = [2048, 224];

/// What to say of a group that is too small to rely on.
pub(super) fn size_warning(p_bits: u64, q_bits: u64) -> Option<String> {
    let sizes = [("p", p_bits), ("q", q_bits)].into_iter().zip(LEAST_BITS);
    let ((name, bits), least) = sizes.into_iter().find(|&((_, bits), least)| bits < least)?;
    Some(format!(
        "{name} has only {bits} bits; a group that is to protect anything needs {least} or more"
    ))
}

pub(super) struct Finding {
    pub(super) entry: Parameters,
    pub(super) group: Group,
    pub(super) report: Report,
    /// Why the certificate that was given for it does not do.
    pub(super) unproved: Option<String>,
    /// The certificates that were made for it.
    pub(super) made: String,
}

impl Finding {
    pub(super) fn cause(&self) -> Option<String> {
        self.report.fault.map(|fault| fault.to_string()).or_else(|| self.unproved.clone())
    }

    fn is_half(&self) -> bool {
        &self.report.q * 2u32 + 1u32 == self.group.p
    }

    fn is_safe(&self) -> bool {
        self.is_half() && self.report.q_verdict.as_ref().is_some_and(Verdict::is_probably_prime)
    }

    /// An unsound group has none: its verdict says enough.
    pub(super) fn warnings(&self) -> Vec<String> {
        let least = LEAST_BITS[1];
        let short = self.group.private_bits.filter(|&bits| bits < least);
        let aside = "this text is of a sound group, but programs load the PEM blocks, \
            which have other numbers";
        let all = [
            size_warning(self.group.p.bits(), self.report.q.bits()),
            short.map(|bits| {
                format!("its private keys have only {bits} bits, and need {least} or more")
            }),
            self.entry.warning.map(String::from),
            self.entry.is_aside.then(|| aside.into()),
        ];
        all.into_iter().flatten().filter(|_| self.report.fault.is_none()).collect()
    }

    fn name(&self) -> Option<String> {
        let name = self.report.name?;
        Some(if self.report.is_standard {
            name.into()
        } else {
            format!("the prime of {name}, with another generator")
        })
    }

    /// The verdict, and then a clause on each of p, q and g.
    pub(super) fn words(&self) -> String {
        let Self { group, report, .. } = self;
        let verdict = match (&self.cause(), report.fault) {
            (None, _) => "sound".into(),
            (Some(cause), Some(_)) => format!("unsound, because {cause}"),
            (Some(cause), None) => format!("not proved, because {cause}"),
        };
        let sure = |verdict: &Verdict| match verdict {
            Verdict::Prime => "prime (proved)".into(),
            Verdict::ProbablePrime(_) => format!("a {}", verdict.name()),
            _ => verdict.to_string(),
        };
        let sized = |n: &BigUint, verdict: &Verdict| {
            format!("has {} bits and is {}", n.bits(), sure(verdict))
        };
        let mut clauses = vec![format!("p {}", sized(&group.p, &report.p_verdict))];
        clauses.extend(report.q_verdict.as_ref().map(|verdict| match self.is_half() {
            true if self.is_safe() => format!("it is safe, as q = (p-1)/2 is {}", sure(verdict)),
            true => format!("(p-1)/2 is {}", sure(verdict)),
            false => format!("q divides p-1, {}", sized(&report.q, verdict)),
        }));
        let g = if group.g.bits() <= 32 { format!("g = {}", group.g) } else { "g".into() };
        clauses.extend(report.order.map(|order| match order {
            Order::None => format!("{g} is a multiple of p"),
            Order::Other => format!("the order of {g} is {order}"),
            _ => format!("{g} has order {order}"),
        }));
        clauses.extend(group.private_bits.map(|bits| format!("the private length is {bits}")));
        clauses.extend(
            group
                .cofactor
                .as_ref()
                .filter(|_| report.fault.is_none())
                .map(|_| "j is (p-1)/q".into()),
        );
        clauses.extend(self.entry.unchecked.as_ref().map(|names| format!("not checked: {names}")));
        clauses.extend(self.name().map(|name| format!("this is {name}")));
        format!("{verdict}: {}", clauses.join("; "))
    }

    pub(super) fn to_json(&self, file: &str, line: u64) -> serde_json::Value {
        let Self { group, report, .. } = self;
        let mut object = json!({
            "file": file,
            "line": (line > 0).then_some(line),
            "valid": self.cause().is_none(),
            "cause": self.cause(),
            "bits": group.p.bits(),
            "p": group.p.to_string(),
            "q": (group.q.is_some() || report.order.is_some()).then(|| report.q.to_string()),
            "g": group.g.to_string(),
            "p_verdict": report.p_verdict.name(),
            "q_verdict": report.q_verdict.as_ref().map(Verdict::name),
            "safe": self.is_safe(),
            "order": report.order.map(|order| order.to_string()),
            "name": self.name(),
            "private_bits": group.private_bits,
        "unchecked": self.entry.unchecked,
        "warning": Some(self.warnings().join("; ")).filter(|all| !all.is_empty()),
            "certificate": Some(&self.made).filter(|made| !made.is_empty()),
        });
        if let Some(fields) = object.as_object_mut() {
            fields.retain(|_, value| !value.is_null());
        }
        object
    }
}
