//! The error bounds against published tables.

use primelab_primality::bounds::Bound::{DamgardLandrockPomerance as Dlp, Fips186};

#[test]
fn handbook_of_applied_cryptography_table_4_4() {
    let table = [
        (100, 27),
        (150, 18),
        (200, 15),
        (250, 12),
        (300, 9),
        (350, 8),
        (400, 7),
        (450, 6),
        (550, 5),
        (650, 4),
        (850, 3),
        (1300, 2),
    ];
    assert_eq!(table.map(|(bits, _)| (bits, Dlp.rounds_needed(bits, 80).unwrap())), table);
}

#[test]
fn fips_186_5_table_b_1() {
    let table = [
        (1024, 100, 4),
        (1024, 112, 5),
        (1536, 100, 3),
        (1536, 128, 4),
        (2048, 100, 2),
        (2048, 144, 4),
        (140, 100, 32),
        (140, 112, 38),
        (170, 100, 27),
        (170, 128, 41),
        (200, 100, 22),
        (200, 144, 44),
    ];
    assert_eq!(
        table.map(|(bits, security, _)| (
            bits,
            security,
            Fips186.rounds_needed(bits, security).unwrap()
        )),
        table
    );
}

#[test]
fn the_bound_as_corrected_beats_the_study_figure() {
    assert!((-121.0..-120.0).contains(&Dlp.log2_error(1024, 5)));
}

#[test]
fn outside_their_range_the_bounds_claim_nothing() {
    for bound in [Dlp, Fips186] {
        assert_eq!(
            [(0, 5), (1, 5), (4, 5), (1024, 0), (u32::MAX, u32::MAX)]
                .map(|(k, t)| bound.log2_error(k, t)),
            [0.0; 5]
        );
        assert_eq!(bound.rounds_needed(1024, u32::MAX), None);
    }
}
