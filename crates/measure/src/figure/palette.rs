//! The label, colour and marker of each method, so that every figure shows it alike.
//!
//! The colours are Okabe and Ito's and Paul Tol's, chosen for colour-blind readers. The markers
//! differ too, for print in grey.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
}

/// A colour and a marker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Look {
    /// As 0xRRGGBB.
    pub(super) colour: u32,
    pub(super) marker: Marker,
}

const fn look(colour: u32, marker: Marker) -> Look {
    Look { colour, marker }
}

impl Look {
    /// This colour with marker number `index`, where the marker tells machines apart.
    pub fn marked(self, index: usize) -> Self {
        use Marker::*;
        Self { marker: [Circle, Square, Triangle, Diamond, Wedge][index % 5], ..self }
    }
}

/// For what a paper or a theorem says, and for anything that is not a method.
pub const NEUTRAL: Look = look(0x55_5555, Marker::Circle);

/// For the words beside a point.
pub const INK: Look = look(0x22_2222, Marker::Circle);

/// For a key in a legend that explains a marker, whatever its colour.
pub const PALE: Look = look(0xa0_a0a0, Marker::Circle);

/// A method's name in the data, its name in a legend, and its look.
const METHODS: &[(&str, &str, Look)] = &[
    ("trial-division", "Trial division", look(0x88_2255, Marker::Square)),
    ("miller-rabin", "Miller-Rabin", look(0x00_72b2, Marker::Circle)),
    ("miller-rabin-trial", "Miller-Rabin with trial division", look(0x00_9e73, Marker::Triangle)),
    ("maurer", "Maurer", look(0xe6_9f00, Marker::Diamond)),
    ("maurer-cube-root", "Maurer, cube root", look(0xcc_79a7, Marker::Wedge)),
    ("maurer-full", "Maurer, full", look(0x99_9933, Marker::Square)),
    ("shawe-taylor", "Shawe-Taylor", look(0x00_0000, Marker::Triangle)),
    ("proven", "proven (tuned)", look(0xd5_5e00, Marker::Circle)),
    ("auto", "auto", look(0x00_0000, Marker::Circle)),
    ("gcd", "gcd test", look(0x77_7777, Marker::Wedge)),
    ("fermat", "Fermat", look(0x66_1100, Marker::Square)),
    ("solovay-strassen", "Solovay-Strassen", look(0x44_aa99, Marker::Diamond)),
    ("miller", "Miller", look(0x11_7733, Marker::Triangle)),
    ("strong-lucas", "Strong Lucas", look(0xdd_cc77, Marker::Triangle)),
    ("baillie-psw", "Baillie-PSW", look(0xcc_6677, Marker::Wedge)),
    ("agrawal-biswas", "Agrawal-Biswas", look(0xaa_4499, Marker::Diamond)),
    ("aks", "AKS", look(0xee_7733, Marker::Square)),
    ("uniform", "uniform (tuned)", look(0x56_b4e9, Marker::Wedge)),
    ("incremental", "incremental (tuned)", look(0x33_2288, Marker::Square)),
];

/// The look of series number `index`, where the series are not methods.
pub fn nth(index: usize) -> Look {
    const LOOKS: [Look; 9] = [
        look(0x00_4488, Marker::Circle),
        look(0xbb_5566, Marker::Square),
        look(0xdd_aa33, Marker::Triangle),
        look(0x44_aa99, Marker::Diamond),
        look(0xaa_4499, Marker::Wedge),
        look(0x11_7733, Marker::Square),
        look(0x00_0000, Marker::Circle),
        look(0x33_bbee, Marker::Triangle),
        look(0x11_9955, Marker::Diamond),
    ];
    LOOKS[index % LOOKS.len()]
}

/// The look of a backend or a JVM, which is the same in every figure.
pub fn backend(name: &str) -> Look {
    let known = [
        "num-bigint",
        "portable",
        "gmp",
        "avx2",
        "ifma",
        "neon",
        "java",
        "java-no-intrinsics",
        "java-client",
    ];
    known.iter().position(|&other| other == name).map_or(NEUTRAL, nth)
}

/// The look of a way to choose the size of q, which is the same in every figure.
pub fn design(key: &str) -> Look {
    match key {
        "fast" => look(0x00_72b2, Marker::Circle),
        "third-to-half" => look(0x00_9e73, Marker::Diamond),
        "cube-root" => look(0xaa_4499, Marker::Wedge),
        "third" => look(0xd5_5e00, Marker::Square),
        "shawe-taylor" => look(0x00_0000, Marker::Triangle),
        _ => NEUTRAL,
    }
}

/// A method's name for a reader, and its look. An unknown one keeps its name and is grey.
pub fn method(name: &str) -> (&str, Look) {
    METHODS.iter().find(|entry| entry.0 == name).map_or((name, NEUTRAL), |entry| (entry.1, entry.2))
}
