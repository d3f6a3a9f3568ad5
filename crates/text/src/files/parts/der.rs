//! Groups and keys in DER. Each is a sequence of integers, perhaps inside a wrapper that names its
//! algorithm. The fields have the names that OpenSSL prints.

use der::asn1::{AnyRef, BitStringRef, ObjectIdentifier};
use der::{Decode, Tag, Tagged};
use num_bigint::BigUint;

use super::Kind;
use super::record::Record;

/// What a sequence of integers is, and their names in order. An empty name is a version number, and
/// those after the count are optional.
#[derive(Clone, Copy)]
struct Layout(&'static str, &'static [&'static str], usize);

/// PKCS #3.
const DH: Layout = Layout("Diffie-Hellman parameters", &["P", "G", "private-length"], 2);
/// RFC 3279, section 2.3.3.
const X942: Layout = Layout("X9.42 Diffie-Hellman parameters", &["P", "G", "Q", "J"], 3);
/// RFC 3279, section 2.3.2.
const DSA: Layout = Layout("DSA parameters", &["P", "Q", "G"], 3);
const DSA_PRIVATE: Layout = Layout("a DSA private key", &["", "P", "Q", "G", "pub", "priv"], 6);
/// RFC 8017, appendix A.1.
const RSA_PUBLIC: Layout = Layout("an RSA public key", &["modulus", "exponent"], 2);
const RSA_PRIVATE: Layout = Layout(
    "an RSA private key",
    &[
        "",
        "modulus",
        "publicExponent",
        "privateExponent",
        "prime1",
        "prime2",
        "exponent1",
        "exponent2",
        "coefficient",
    ],
    9,
);

const RSA: [ObjectIdentifier; 2] = [oid("1.2.840.113549.1.1.1"), oid("1.2.840.113549.1.1.10")];
const GROUPS: [(ObjectIdentifier, Layout); 3] = [
    (oid("1.2.840.113549.1.3.1"), DH),
    (oid("1.2.840.10046.2.1"), X942),
    (oid("1.2.840.10040.4.1"), DSA),
];

const fn oid(dotted: &str) -> ObjectIdentifier {
    ObjectIdentifier::new_unwrap(dotted)
}

/// Whether a file starts with a DER sequence. Its tag is the digit 0, but no text goes on like
/// this.
pub(super) fn is_der(start: &[u8]) -> bool {
    // Only the first line is sure to have arrived.
    let start = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    matches!(start, [0x30, 0x81..=0x83, ..] | [0x30, _, 0x02, ..] | [0x30, _, 0x30, _, 0x06, ..])
}

pub(super) const ENCRYPTED: Kind = Kind::Foreign(
    "an encrypted private key",
    "decrypt it with `openssl pkey -in FILE`, and give --field",
);

/// `label` is that of the PEM block, if there was one. Without it the kind is told from the shape.
pub(super) fn read(label: Option<&str>, bytes: &[u8]) -> Kind {
    if label == Some("EC PARAMETERS") {
        let advice =
            "for its primes, use `openssl ecparam -in FILE -param_enc explicit -text -noout`";
        return Kind::Foreign("an elliptic curve", advice);
    }
    // A trusted certificate has more after it, and an editor may have added a line break.
    let is_group = label.is_none_or(|label| label.ends_with("PARAMETERS"));
    let sequence = Vec::<AnyRef>::from_der_partial(bytes).and_then(|(parts, rest)| {
        match is_group && !rest.trim_ascii().is_empty() {
            true => Vec::from_der(bytes),
            false => Ok(parts),
        }
    });
    let damaged = |cause: &dyn std::fmt::Display| {
        Kind::Damaged(format!("its DER is damaged ({cause}); get a fresh copy of the file"))
    };
    match sequence {
        Ok(parts) => sequence_of(label, &parts)
            .unwrap_or_else(|| damaged(&"a number is missing, or a field is not of its kind")),
        Err(error) => damaged(&error),
    }
}

fn sequence_of(label: Option<&str>, parts: &[AnyRef]) -> Option<Kind> {
    let tags: Vec<Tag> = parts.iter().map(Tagged::tag).collect();
    let record = match (label, &tags[..]) {
        (Some("DH PARAMETERS"), _) => name(DH, parts)?,
        (Some("X9.42 DH PARAMETERS"), _) => name(X942, parts)?,
        (Some("DSA PARAMETERS"), _) => name(DSA, parts)?,
        (Some("RSA PUBLIC KEY"), _) => name(RSA_PUBLIC, parts)?,
        // PKCS #8, and X.509's SubjectPublicKeyInfo.
        (_, [Tag::Integer, Tag::Sequence, Tag::OctetString, ..]) => {
            return wrapped(parts[1], parts[2].value(), true);
        }
        (_, [Tag::Sequence, Tag::BitString]) => {
            return wrapped(
                parts[0],
                parts[1].decode_as::<BitStringRef>().ok()?.raw_bytes(),
                false,
            );
        }
        // A certificate, or a request for one. Its key is the only such pair in what is signed.
        (_, [Tag::Sequence, Tag::Sequence, Tag::BitString]) => {
            let signed = parts[0].decode_as::<Vec<AnyRef>>().ok()?;
            let mut fields =
                signed.iter().filter_map(|field| field.decode_as::<Vec<AnyRef>>().ok());
            let key = fields.find(|field| field.len() == 2 && field[1].tag() == Tag::BitString);
            let mut kind = key.map_or(Some(unknown()), |key| sequence_of(None, &key))?;
            if let Kind::Record(record) = &mut kind {
                let is_request = label.is_some_and(|label| label.ends_with("REQUEST"));
                let what = if is_request { "a request for an" } else { "an" };
                record.kind = format!("{what} X.509 certificate");
            }
            return Some(kind);
        }
        (_, [Tag::Sequence, Tag::OctetString]) => return Some(ENCRYPTED),
        (_, [Tag::Integer, Tag::OctetString, ..]) => return Some(without_primes(true)),
        _ => return by_shape(parts).map_or(Some(unknown()), |record| record.map(Kind::from)),
    };
    Some(record.into())
}

fn unknown() -> Kind {
    Kind::Foreign("DER, but neither a group nor an RSA or DSA key", "give one of those")
}

fn without_primes(private: bool) -> Kind {
    let what = match private {
        true => "a private key of a kind, such as an elliptic curve's, that holds no prime",
        false => "a public key of a kind, such as an elliptic curve's, that holds no prime",
    };
    Kind::Foreign(what, "give an RSA or DSA key, or a group")
}

/// As OpenSSL does, this takes a number whose top bit is set for a positive one.
fn integer(part: &AnyRef) -> Option<BigUint> {
    (part.tag() == Tag::Integer).then(|| BigUint::from_bytes_be(part.value()))
}

fn name(Layout(kind, names, required): Layout, parts: &[AnyRef]) -> Option<Record> {
    let mut values: Vec<(String, BigUint)> = names
        .iter()
        .zip(parts)
        .map_while(|(&name, part)| Some((name.into(), integer(part)?)))
        .collect();
    let private = names[0].is_empty();
    match &parts[values.len()..] {
        _ if values.len() < required => return None,
        [] => {}
        // RSA's further primes.
        [_] if private => {}
        [validation] if kind == X942.0 => {
            let [seed, counter] =
                <[AnyRef; 2]>::try_from(validation.decode_as::<Vec<AnyRef>>().ok()?).ok()?;
            values.push(("seed".into(), BigUint::from_bytes_be(seed.value().get(1..)?)));
            values.push(("counter".into(), integer(&counter)?));
        }
        _ => return None,
    }
    values.retain(|field| !field.0.is_empty());
    let is_negative = |part: &AnyRef| part.tag() == Tag::Integer && part.value() >= &[0x80][..];
    let remark = parts.iter().any(is_negative).then_some(
        "a number lacks its sign byte; it is read as OpenSSL reads it, but by DER it is negative",
    );
    Some(Record { kind: kind.into(), private, values, remark, ..Record::default() })
}

/// A key with its algorithm.
fn wrapped(algorithm: AnyRef, key: &[u8], private: bool) -> Option<Kind> {
    let algorithm = algorithm.decode_as::<Vec<AnyRef>>().ok()?;
    let Ok(id) = algorithm.first()?.decode_as::<ObjectIdentifier>() else { return Some(unknown()) };
    if RSA.contains(&id) {
        let layout = if private { RSA_PRIVATE } else { RSA_PUBLIC };
        return name(layout, &Vec::<AnyRef>::from_der(key).ok()?).map(Kind::from);
    }
    let Some((&(_, group), parts)) =
        GROUPS.iter().find(|group| group.0 == id).zip(algorithm.get(1))
    else {
        return Some(without_primes(private));
    };
    let mut record = name(group, &parts.decode_as::<Vec<AnyRef>>().ok()?)?;
    let (adjective, label) = if private { ("private", "priv") } else { ("public", "pub") };
    record.values.push((label.into(), integer(&AnyRef::from_der(key).ok()?)?));
    Some(Record { kind: format!("a {adjective} key on {}", group.0), private, ..record }.into())
}

/// DER has no label, and three kinds of group are all a few integers. Their sizes tell them apart.
/// The outer `None` is for a shape that is none of ours.
fn by_shape(parts: &[AnyRef]) -> Option<Option<Record>> {
    let numbers: Vec<BigUint> = parts.iter().map_while(integer).collect();
    // The limit on a number is applied later, and dividing one far past it would take minutes.
    let divides_order =
        |q: &BigUint, p: &BigUint| q.bits() > 1 && p.bits() < 1 << 17 && p % q == 1u32.into();
    let is_short = |n: &BigUint| n.bits() <= 17;
    let layout = match &numbers[..] {
        [version, rest @ ..] if version.bits() <= 1 => match rest.len() {
            5 => DSA_PRIVATE,
            8 => RSA_PRIVATE,
            _ => return None,
        },
        [_, exponent] if *exponent == 65_537u32.into() => RSA_PUBLIC,
        [_, _] => DH,
        [p, q, g] if parts.len() == 3 && is_short(g) && !is_short(q) && divides_order(q, p) => {
            let remark = "it is read as p, q and g, as Crypto++ writes them; OpenSSL would take \
                          them for p, g and the length of a private key, so give it PEM";
            return Some(name(DSA, parts).map(|record| Record { remark: Some(remark), ..record }));
        }
        // The third number of PKCS #3 is a length in bits.
        [p, _, length] if parts.len() == 3 && is_short(length) && p.bits() > 64 => DH,
        // Whichever of the two divides p − 1 is q. In a broken group neither may, and then the
        // sizes decide.
        [p, g, q, ..] if divides_order(q, p) && (g < q || !divides_order(g, p)) => X942,
        // In DSA a short q comes before a long g. In X9.42 g comes first, and is long or tiny.
        [p, q, g] if parts.len() == 3 && !is_short(q) && (q < g || divides_order(q, p)) => DSA,
        [_, _, _, ..] => X942,
        _ => return None,
    };
    Some(name(layout, parts))
}
