//! Secret primes and keys, checked by the ordinary arithmetic and against outside answers.

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::{Backend, Cancel};
use primelab_primality::is_baillie_psw_probable_prime as is_prime;
use primelab_secret::{Request, SecretError, SecretPrime};
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;
use rsa::pkcs1::{EncodeRsaPrivateKey, EncodeRsaPublicKey, LineEnding};
use rsa::pkcs8::{DecodePrivateKey, DecodePublicKey, EncodePrivateKey};
use sha2::{Digest, Sha256};

fn rng(seed: u64) -> ChaCha20Rng {
    ChaCha20Rng::seed_from_u64(seed)
}

fn number(prime: &SecretPrime) -> BigUint {
    BigUint::from_bytes_be(&prime.to_be_bytes())
}

/// The request on each backend that keeps secrets, with one thread and with three.
fn everywhere(request: &Request) -> impl Iterator<Item = Request> {
    let backends = Backend::available().iter().filter(|backend| backend.is_constant_time());
    backends.flat_map(|&backend| {
        [1, 3].map(|threads| request.clone().backend(backend).threads(threads))
    })
}

#[test]
fn every_kind_has_its_size_and_is_the_same_everywhere() {
    let sizes = (256..=262)
        .chain([286, 287, 319, 320, 321, 383, 384, 385, 511, 512, 513, 605, 606, 1024, 1100]);
    for (bits, safe, proven) in
        sizes.flat_map(|bits| [0, 1, 2, 3].map(|kind| (bits, kind > 1, kind % 2 == 1)))
    {
        if safe && bits > 385 {
            continue;
        }
        let request = Request::bits(bits).safe(safe).proven(proven);
        let prime = request.prime(&mut rng(bits.into())).unwrap();
        let p = number(&prime);
        assert!(
            p.bits() == u64::from(bits) && is_prime(&p) && (!safe || is_prime(&(&p >> 1))),
            "{request:?}"
        );
        assert_eq!(*prime.to_hex(), format!("{p:#x}"));
        assert_eq!(prime.to_uint().to_string_radix_vartime(10), p.to_string());
        let proof = prime
            .certificate()
            .map(|proof| primelab_certificate::verify(proof.certificate()).unwrap());
        assert_eq!(proof.as_ref().map(|proof| proof.number()), proven.then_some(&p));
        assert!(proof.is_none_or(|proof| proof.covers(&(&p >> 1)) == safe));
        for other in everywhere(&request) {
            assert_eq!(number(&other.prime(&mut rng(bits.into())).unwrap()), p);
        }
    }
}

#[test]
fn two_top_bits_give_a_product_of_twice_the_size() {
    let rng = &mut rng(5);
    for (bits, kind) in [256, 257, 321].into_iter().flat_map(|bits| (0..4).map(move |k| (bits, k)))
    {
        let (safe, proven) = (kind > 1, kind % 2 == 1);
        let request = Request::bits(bits).top_bits(2).safe(safe).proven(proven);
        // With one top bit, all twelve would have the second once in 4,096 tries.
        for _ in 0..12 {
            let prime = request.prime(rng).unwrap();
            let p = number(&prime);
            assert!(&p >> (bits - 2) == 3u32.into() && is_prime(&p), "{request:?}");
            assert!((!safe || is_prime(&(&p >> 1))) && prime.certificate().is_some() == proven);
        }
    }
}

/// Each of the 8 values of the three bits below the top one has an equal share, to within the fall
/// in the density of primes, which is 0.4%. The limit is χ² with 7 degrees of freedom at 0.1%.
#[test]
fn primes_spread_evenly_over_their_range() {
    for proven in [false, true] {
        let (mut counts, rng) = ([0.0f64; 8], &mut rng(1));
        for _ in 0..1600 {
            let prime = Request::bits(256).proven(proven).prime(rng).unwrap();
            counts[usize::from(prime.to_be_bytes()[0] >> 4 & 7)] += 1.0;
        }
        assert!(
            counts.iter().map(|count| (count - 200.0).powi(2) / 200.0).sum::<f64>() < 24.3,
            "{counts:?}"
        );
    }
}

#[test]
fn the_rsa_crate_accepts_a_key_and_writes_it_the_same() {
    for (bits, proven) in [(2048, false), (2048, true), (2064, true), (3072, true)] {
        let key = Request::bits(bits).proven(proven).rsa_key(&mut rng(2)).unwrap();
        let theirs = rsa::PrivateKey::from_pkcs8_pem(&key.to_pkcs8_pem()).unwrap();
        theirs.validate().unwrap();
        assert_eq!(theirs.to_pkcs8_der().unwrap().as_bytes(), &key.to_pkcs8_der()[..]);
        assert_eq!(
            rsa::PublicKey::from_public_key_pem(&key.public_key_pem()).unwrap(),
            theirs.to_public_key()
        );

        assert_eq!(theirs.to_pkcs1_pem(LineEnding::LF).unwrap(), key.to_pkcs1_pem());
        let public = theirs.to_public_key().to_pkcs1_pem(LineEnding::LF).unwrap();
        assert_eq!(public, key.public_key_pkcs1_pem());

        let [p, q] = key.primes().map(number);
        let d = BigUint::from_bytes_be(&rsa::traits::PrivateKeyParts::d(&theirs).to_be_bytes());
        assert_eq!(Some(d), BigUint::from(65_537u32).modinv(&(&p - 1u32).lcm(&(&q - 1u32))));
        assert!(p * q == BigUint::from_bytes_be(&key.modulus()) && key.modulus()[0] >= 0x80);
        assert!(key.primes().iter().all(|prime| prime.certificate().is_some() == proven));
        assert_eq!(format!("{key:?} {:?}", key.primes()[0]), "RsaKey { .. } SecretPrime { .. }");
    }
}

#[test]
#[ignore = "needs the outside test data in PRIMELAB_VECTORS"]
fn c2sps_seeds_give_their_keys_everywhere() {
    let folder = std::path::PathBuf::from(std::env::var_os("PRIMELAB_VECTORS").unwrap());
    let text = std::fs::read_to_string(folder.join("c2sp-rsa-keys.txt")).unwrap();
    let cases: Vec<Vec<&str>> =
        text.lines().skip(1).map(|line| line.split(' ').collect()).collect();
    assert_eq!(cases.len(), 21);
    for case in cases {
        let (mut room, mut hash) = ([0; 64], [0; 64]);
        let seed = base16ct::lower::decode(case[1], &mut room).unwrap();
        for request in everywhere(&Request::bits(case[0].parse().unwrap())) {
            let der = request.rsa_key_from_seed(seed).unwrap().to_pkcs8_der();
            assert_eq!(
                base16ct::lower::encode_str(&Sha256::digest(&der), &mut hash).unwrap(),
                case[2]
            );
        }
    }
}

#[test]
fn bad_requests_are_refused() {
    let (rng, key) = (&mut rng(3), Request::bits(2048));
    for (error, expected) in [
        (Request::bits(255).prime(rng).err(), SecretError::PrimeSize),
        (Request::bits(8193).prime(rng).err(), SecretError::PrimeSize),
        (Request::bits(2056).rsa_key(rng).err(), SecretError::KeySize),
        (key.rsa_key_from_seed(&[0; 15]).err(), SecretError::ShortSeed),
        (key.clone().safe(true).rsa_key(rng).err(), SecretError::SafeKey),
        (key.clone().top_bits(3).prime(rng).err(), SecretError::TopBits),
        (key.clone().threads(0).prime(rng).err(), SecretError::Threads),
        (
            key.backend("num-bigint".parse().unwrap()).prime(rng).err(),
            SecretError::Backend("num-bigint"),
        ),
    ] {
        assert_eq!(error, Some(expected));
    }
}

#[test]
fn a_search_can_be_cancelled() {
    let cancel = Cancel::new();
    let request = Request::bits(4096).safe(true).threads(2).cancel_with(&cancel);
    let outcome = request.on_progress(move |_| cancel.cancel()).prime(&mut rng(4));
    assert_eq!(outcome.err(), Some(SecretError::Cancelled));
}
