use super::number::{Context, parse};
use super::{Item, Layout, read};

fn value(text: &str) -> Result<String, String> {
    parse(text, Context::default()).map(|value| value.to_string())
}

/// The numbers, and each problem as "line N".
fn items(bytes: impl AsRef<[u8]>, layout: &Layout, hex: bool) -> String {
    let mut seen = Vec::new();
    let mut note = |item| {
        match item {
            Item::Number(_, value) => seen.push(value.to_string()),
            Item::Problem(line, _) => seen.push(format!("line {line}")),
            _ => {}
        }
        true
    };
    read(bytes.as_ref(), layout, hex, &mut note).unwrap();
    seen.join(", ")
}

fn column(text: &str, name: &str) -> String {
    items(text, &Layout::Column(name.parse().unwrap()), false)
}

#[test]
fn ordinary_spellings() {
    let million = [
        "1000003",
        "+1000003",
        "1_000_003",
        "1,000,003",
        "1.000.003",
        "1 000 003",
        "1'000'003",
        "0xF4243",
        "0001000003",
        "\"1,000,003\"",
        "=\"1000003\"",
        "'1000003",
        "1000003.0",
        "1,000,003.00",
        "1.000003E+06",
        "1e6+3",
        "10**6 + 3",
        "1,000,000+3",
    ];
    for text in million {
        assert_eq!(value(text).as_deref(), Ok("1000003"), "{text}");
    }
    for (text, expected) in [
        ("2^127-1", "170141183460469231731687303715884105727"),
        ("2^64-1e9", "18446744072709551616"),
        ("−7", "-7"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("10-3-2", "5"),
        ("2+3*4", "14"),
        ("(2^7+1)/3", "43"),
        ("11!+1", "39916801"),
        ("0x1e+9", "39"),
        ("0b101", "5"),
        ("1^(10^30)", "1"),
    ] {
        assert_eq!(value(text).as_deref(), Ok(expected), "{text}");
    }
    assert_eq!(parse("2^65536-1", Context::default()).unwrap().bits(), 65_536);
    assert_eq!(parse("1e9", Context { hex: true, ..Context::default() }), Ok(0x1e9.into()));
}

#[test]
fn refusals_name_their_cause() {
    for (text, cause) in [
        ("5a", "--hex"),
        ("12:30", "--hex"),
        ("1.23457E+17", "spreadsheet"),
        ("1,23457E+17", "spreadsheet"),
        ("1E+17", "spreadsheet"),
        ("1.2345678901234567e+16", "spreadsheet"),
        ("1.009", "ambiguous"),
        ("7.5", "whole"),
        ("1e-3", "whole"),
        ("7/2", "whole"),
        ("7/0", "whole"),
        ("2^-1", "negative"),
        ("7,11", "--column"),
        ("101 103", "--column"),
        ("5 -3", "two numbers"),
        ("2024-01-05", "date"),
        ("(7", "bracket"),
        ("7+", "ends"),
        ("5!!", "unexpected"),
        ("1__0", "not a number"),
        ("2^65536", "65536 bits"),
        ("9^9^9^9", "65536 bits"),
        ("1e99999999999", "65536 bits"),
        ("4000000000!", "65536 bits"),
        (&"9".repeat(900_000), "65536 bits"),
        (&"(".repeat(100_000), "deeper"),
        (&"-".repeat(100_000), "deeper"),
        (&["1"; 300].join("+"), "operands"),
    ] {
        assert!(
            value(text).is_err_and(|message| message.contains(cause)),
            "{text:.40}: {:?}",
            value(text)
        );
    }
}

#[test]
fn lists_in_every_encoding() {
    let text = "Primes for 2024\r\nnumber\r\n\r\n# small\r\n7 # lucky\r\n\"11\",,\r\noops\r13";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for (mark, body) in [
        (&b""[..], text.as_bytes()),
        (b"\xef\xbb\xbf", text.as_bytes()),
        (b"\xff\xfe", &little),
        (b"\xfe\xff", &big),
        (b"", &little),
        (b"", &big),
    ] {
        assert_eq!(items([mark, body].concat(), &Layout::List, false), "7, 11, line 7, 13");
    }
}

#[test]
fn a_list_never_loses_or_merges_numbers() {
    for (text, expected) in [
        ("5a\n7", "line 1, 7"),
        ("ff\n7", "line 1, 7"),
        ("O17\n7", "line 1, 7"),
        ("p = 17\n7", "line 1, 7"),
        ("p,q\n101,103", "line 2"),
        ("7,11\n101,103", "line 1, line 2"),
        ("# p,q\n101,103", "line 2"),
        ("p,q\nTwin primes\n101,103", "line 3"),
        ("a,b\n101,103", "line 1, line 2"),
        ("Primes, checked twice\n1,000,003", "1000003"),
        ("p: 561\n7", "line 1, 7"),
        ("561 is Carmichael\n7", "line 1, 7"),
        ("NA\n7", "line 1, 7"),
        ("FFFFFFFO\n7", "line 1, 7"),
        ("only words", "line 0"),
        ("", "line 0"),
        (&format!("{}\n7", "1".repeat(3 << 20)), "line 1, 7"),
    ] {
        assert_eq!(items(text, &Layout::List, false), expected, "{text:.20}");
    }
}

#[test]
fn columns() {
    for separator in [",", ";", "\t", "  ", ", "] {
        let table = "The prime table of 2024\n\nid|Prime|note\n1|7|a\n2|11|b\n3|13|c\n"
            .replace('|', separator);
        assert_eq!(
            [column(&table, "prime"), column(&table, "2")],
            ["7, 11, 13"; 2],
            "{separator:?}"
        );
        assert_eq!(
            [column(&table, "absent"), column(&table, "9"), column(&table, "0")],
            ["line 0"; 3]
        );
    }
    for (text, name, expected) in [
        ("# Time Size Modulus\n20220714 2047 23\n20220715 2047 47\n", "Modulus", "23, 47"),
        (
            "note,n\n\"two\nlines\",\"1,000,003\"\n,\nx,\ny,1,009\nz,5",
            "n",
            "1000003, line 5, line 6, 5",
        ),
        ("n\n1,000,003\n104,729\n", "n", "1000003, 104729"),
        ("n\n1,000,003\n104,729\n", "1", "1000003, 104729"),
        ("name n\na 104,729\nb 101,113\n", "2", "104729, 101113"),
        ("a 104,729\nb 101,113\n", "2", "line 0"),
        ("1,000,003\n", "1", "1000003"),
        ("101,103\n107,109\n", "1", "101, 107"),
        ("Twin primes\n101,103\n107,109\n", "2", "103, 109"),
        ("Twin primes\n101,103\n107,109\n", "1", "line 0"),
        ("Primes below 2000\n1,229\n1,231\n", "1", "line 0"),
        ("n\n2^7 - 1\n1 000 003\n", "1", "127, 1000003"),
        ("a,b\n5,7\n", "2", "7"),
        ("name,n\nx,1,009\ny,7\nz,11\n", "2", "line 2, 7, 11"),
        ("name,n\nfoo,\ny,7\n", "2", "line 2, 7"),
        ("prime,kind\n561,prime\n7,other\n", "prime", "561, 7"),
        ("\"p\" \"q\"\n101 9\n", "p", "101"),
        ("| p | q |\n|---|---|\n| 7 | 9 |\n", "p", "7"),
        ("a;n\nx;1,009\ny;7,0\nz;1.000.003\n", "n", "line 2, 7, 1000003"),
        ("n,n\n7,11\n", "n", "line 0"),
        ("a b c\n1 7 x\n11 y\n", "b", "7, line 3"),
    ] {
        assert_eq!(column(text, name), expected, "{text}");
    }
}

#[test]
fn joined_numbers() {
    for (text, hex, expected) in [
        ("  FFFF\n  FF FB\n", true, "4294967291"),
        ("  FFFF\n  FF FB\n", false, "line 1"),
        ("Key: (32 bit)\nP:  \n 00:ff:ff:\n ff:fb\nG:  2 (0x2)\n", false, "4294967291"),
        ("p = 0xFFFF\n FFFB\n", false, "4294967291"),
        ("42949\\\n67291\n", false, "4294967291"),
        ("12\n34e5\n", false, "line 1"),
        ("P:\n ff:fb\nQ:\n ff:f1\n", false, "line 4"),
        ("FFFFFFFG\nFFFB\n", true, "line 1"),
        ("ff:ff:\nfg:fb\n", true, "line 2"),
        ("Size: 2048\nFFFFFFFFFFFF\nFFFB\n", true, "line 2"),
        ("Generator: 2\n\nFB\n", true, "line 3"),
        ("1000\n003\n\n17\n", false, "line 4"),
        ("1000\n\n003\n", false, "1000003"),
        ("The prime is 1000\n003\n", false, "line 2"),
        ("1000\nOO3\n", false, "line 2"),
        ("3.  32-bit MODP Group\nFFFF\nFFFB\n", true, "4294967291"),
        ("prime FFFFFFFF\nFFFB\n", true, "line 1"),
    ] {
        assert_eq!(items(text, &Layout::Joined, hex), expected, "{text}");
    }
}
