//! The grammar of JSON, whose keys are the names.

use std::rc::Rc;

use super::ledger::Ledger;
use super::options::Options;
use super::selector::Path;
use crate::files::parts::json::Json;
use crate::files::parts::record::{names, secret_word};
use crate::number::{self, Context, Place};
use crate::quote;

/// The keys under which our commands print their numbers.
const OUR_KEYS: [&str; 2] = ["prime", "number"];

pub(super) fn read(span: &str, path: &Path, options: &Options, ledger: &mut Ledger) {
    match Json::of(span) {
        Json::List(all) => all.iter().for_each(|element| read(element, path, options, ledger)),
        Json::Object(members) => {
            let has = |key: &&str| members.iter().any(|member| member.key == *key);
            let ours = OUR_KEYS.into_iter().find(has).filter(|_| path.lacks.is_none());
            if path.lacks.is_none() && ours.is_none() && members.len() > 1 {
                let keys = || names(members.iter().map(|member| &member.key));
                let problem =
                    || format!("the object has the keys {}; pick one with --field", keys());
                ledger.value(&span[..1], path, || Err(problem()));
                return ledger.pass(&span[1..]);
            }
            if ours.is_some() && members.len() > 1 {
                ledger.remark("reading only each object's prime or number (--field picks another)");
            }
            // An object may tell p from P, so an exact match leaves out its twin.
            let exact = path.lacks.filter(has);
            let mut texts = members.iter().filter(|member| member.value.starts_with('"'));
            let label = texts.find_map(|member| secret_word(member.value)).map(Rc::from);
            for member in &members {
                let is_twin = |key: &str| member.key != key && member.key.eq_ignore_ascii_case(key);
                ledger.pass(member.raw_key);
                if ours.is_some_and(|key| member.key != key) || exact.is_some_and(is_twin) {
                    ledger.pass(member.value);
                } else {
                    let path = path.labelled_child(&member.key, label.as_ref());
                    read(member.value, &path, options, ledger);
                }
            }
        }
        Json::Text(text) => {
            ledger
                .value(span, path, || number::parse(&text, Context::new(Place::Cell, options.hex)));
        }
        // JSON's own numbers are decimal, and their point is never a grouping one.
        Json::Bare(text) => ledger.value(span, path, || match text.split_once('.') {
            Some((whole, zeros)) if zeros.bytes().all(|b| b == b'0') => {
                number::parse(whole, Context::default())
            }
            Some(_) if !text.contains(['e', 'E']) => {
                Err(format!("{} is not a whole number", quote(text)))
            }
            _ if text.contains(' ') => number::parse(text, Context::new(Place::Line, false)),
            _ => number::parse(text, Context::default()),
        }),
    }
}
