//! The search for a group whose q is much shorter than its p.

use num_traits::One;
use primelab_arith::Backend;

use super::{Group, ProvenGroup};
use crate::GenerateError;
use crate::generator::finish;
use crate::search::{Found, Search};
use crate::textbook::shawe_taylor;
use crate::tuned::proven;

/// The sizes of p and q, and whether FIPS 186 is to build them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subgroup {
    pub(super) bits: u32,
    pub(super) q_bits: u32,
    pub(super) is_fips: bool,
}

impl Subgroup {
    pub(super) fn search(self, search: &mut Search) -> Result<ProvenGroup, GenerateError> {
        let (p, rest) = match self.is_fips {
            true => shawe_taylor::generate_pair(search, self.bits, self.q_bits)
                .map(|[(p, p_trace), (q, q_trace)]| (p, (q.n, Some([p_trace, q_trace])))),
            false => proven::generate_pair(search, self.bits, self.q_bits).map(|(proof, q)| {
                (Found { n: proof.number().clone(), proof: Some(proof) }, (q, None))
            }),
        }
        .unzip();
        let found = finish(search, p)?;
        let (proof, (q, fips)) = found
            .proof
            .zip(rest)
            .filter(|(proof, (q, _))| proof.covers(q))
            .ok_or(GenerateError::NoCertificate)?;
        // FIPS 186-4, appendix A.2.1.
        let p = found.prime;
        let power = |h: u32| Backend::auto().pow_mod(&h.into(), &(&p / &q), &p);
        let g = (2..).map_while(power).find(|g| !g.is_one()).ok_or(GenerateError::NoCertificate)?;
        Ok(ProvenGroup { group: Group::new(p, Some(q), g), proof, fips })
    }
}
