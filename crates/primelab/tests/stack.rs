//! `.ci/run` runs this without optimisation too, as a dependent's debug build would.

use primelab::Backend;
use primelab::generate::{Generator, Method};
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;

#[test]
fn a_small_stack_is_enough() {
    let work = || {
        let mut rng = ChaCha20Rng::seed_from_u64(1);
        for bits in [256, 512, 1024, 2048] {
            let proved = primelab::proven_prime(bits, &mut rng).unwrap();
            assert_eq!(proved.number().bits(), u64::from(bits));
            assert!(primelab::is_prime(proved.number(), &mut rng));
        }
        // Without optimisation, the vector backends run only when they are named.
        for &backend in Backend::available() {
            for bits in [256, 1024] {
                let request = Generator::bits(bits).method(Method::Proven).backend(backend);
                assert_eq!(request.generate(&mut rng).unwrap().prime.bits(), u64::from(bits));
            }
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}
