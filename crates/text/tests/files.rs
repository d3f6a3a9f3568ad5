//! Files of numbers, in each layout and format.

use num_bigint::BigInt;
use primelab_text::files::numbers::{Layout, Options, read};

type Item = primelab_text::files::Item<BigInt>;

fn everything(bytes: impl AsRef<[u8]>, options: &Options) -> Vec<Item> {
    let mut seen = Vec::new();
    let mut note = |item| {
        seen.push(item);
        true
    };
    read(bytes.as_ref(), options, &mut note).unwrap();
    seen
}

/// The numbers, and each problem as "line N".
fn summary(bytes: impl AsRef<[u8]>, options: &Options) -> String {
    let word = |item| match item {
        Item::Data(_, value) => Some(value.to_string()),
        Item::Problem(line, _) => Some(format!("line {line}")),
        _ => None,
    };
    everything(bytes, options).into_iter().filter_map(word).collect::<Vec<_>>().join(", ")
}

fn items(bytes: impl AsRef<[u8]>, layout: &Layout, hex: bool) -> String {
    summary(bytes, &Options { layout: layout.clone(), hex, ..Options::default() })
}

fn field(bytes: impl AsRef<[u8]>, name: &str) -> String {
    summary(bytes, &Options { field: Some(name.into()), ..Options::default() })
}

fn column(text: &str, name: &str) -> String {
    items(text, &Layout::Column(name.parse().unwrap()), false)
}

#[track_caller]
fn recognises(bytes: impl AsRef<[u8]>, what: &str, numbers: &str) {
    let all = everything(&bytes, &Options::default());
    let named = |item: &&Item| matches!(item, Item::Note(_, note) if note.contains(what));
    assert_eq!(all.iter().filter(named).count(), 1, "{what}: {all:?}");
    assert_eq!(summary(bytes, &Options::default()), numbers, "{what}");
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
        assert_eq!(items([mark, body].concat(), &Layout::Recognised, false), "7, 11, line 7, 13");
    }
}

#[test]
fn a_list_never_loses_or_merges_numbers() {
    for (text, expected) in [
        ("5a\n7", "line 1, 7"),
        ("ff\n7", "line 1, 7"),
        ("O17\n7", "line 1, 7"),
        ("p = 17\n7", "17, 7"),
        ("p = seventeen\n7", "line 1, 7"),
        ("Phi(11,10)\n7", "line 1, 7"),
        ("x^2+x+41\n7", "line 1, 7"),
        ("Primes below 2^32\n7", "7"),
        ("p,q\n101,103", "101, 103"),
        ("7,11\n101,103", "7, 11, 101, 103"),
        ("101,103\n7,11", "101103, line 1, 7, 11"),
        ("# p,q\n101,103", "101, 103"),
        ("p,q\nTwin primes\n101,103", "101, 103"),
        ("a,b\n101,103", "101, 103"),
        ("fb,ff\n11,13", "line 1, 11, 13"),
        ("101 103\n", "line 1"),
        ("Primes, checked twice\n1,000,003", "1000003"),
        ("p: 561\n7", "561, 7"),
        ("561 is Carmichael\n7", "line 1, 7"),
        ("NA\n7", "line 1, 7"),
        ("[NaN, 3, 5]\n7", "line 1, 3, 5, 7"),
        ("[null, 3]\n7", "line 1, 3, 7"),
        ("```text\n[2, 3]\n```", "2, 3"),
        ("FFFFFFFO\n7", "line 1, 7"),
        ("only words", "line 0"),
        ("", "line 0"),
        (&format!("{}\n7", "1".repeat(3 << 20)), "line 1, 7"),
    ] {
        assert_eq!(items(text, &Layout::Recognised, false), expected, "{text:.20}");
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
        ("p = ('42949' +\n  '67291')\n", false, "4294967291"),
        ("p = int(\"42949\"\n  \"67291\")\n", false, "line 2"),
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
        ("2 3 5 7\n11 13 17 19\n", false, "line 1"),
        ("unsigned char p[2] = {\n 0x3, 0xFB };\n", false, "1019"),
        ("uint8_t p[] = {0x01, 0x00,\n 0x01};\n", false, "65537"),
        ("0x01, 0x00,\n 0x001, 256\n", false, "line 2"),
    ] {
        assert_eq!(items(text, &Layout::Joined, hex), expected, "{text}");
    }
}

#[test]
fn lists_are_recognised_by_their_content() {
    recognises(
        "   Small primes\n\n  2   3   5\n  7  11  13\nend.\n",
        "several",
        "2, 3, 5, 7, 11, 13",
    );
    recognises("2, 3, 5,\n7, 11, ...\n", "several", "2, 3, 5, 7, 11");
    recognises("[1] 2 3 5\n[4] 7\n", "several", "2, 3, 5, 7");
    recognises("# A000668\n1 3\n2 7\n3 31\n", "index column", "3, 7, 31");
    recognises("1 3\n2 7\n4 127\n5 8191\n", "index column", "3, 7, line 3, 8191");
    recognises("2 3\n5 7\n", "several", "2, 3, 5, 7");
    recognises("p = 1000003\nconst Q: u64 = (1<<5)-1;\nn: 561\n", "named", "1000003, 31, 561");
    recognises("11 (17) is prime\n231 (561) is not prime\n", "verdicts", "17, 561");
    recognises("7: prime\n9: composite (factor 3)\n", "verdicts", "7, 9");
    recognises("[Candidate]\nN$=7F\n", "Primo", "127");
    recognises("[Candidate]\nN=127\n", "Primo", "127");
    let moduli = "# Time Type\n20220714110357 2 6 100 9 2 3FB\n20220714110358 2 6 100 2047 2 3FB\n";
    recognises(moduli, "moduli", "1019, line 3");
    assert_eq!(field("p = 7\nq = 11\n", "q"), "11");
    assert_eq!(items("Modulus=FFFB\n", &Layout::Recognised, true), "65531");
    assert_eq!(items("Modulus=FFFB\n", &Layout::Recognised, false), "line 1");
    assert_eq!(items("101,103\n101 103\n1 7", &Layout::Split, false), "101, 103, 101, 103, 1, 7");
    assert_eq!(items("1,000,003", &Layout::Split, false), "line 1");
}

#[test]
fn json() {
    // A parser's floating point would make this 2^64.
    recognises("[2, \"0x11\",\n[18446744073709551557]]", "JSON", "2, 17, 18446744073709551557");
    recognises("{\"prime\":\"7\"}\n{\"number\":\"9\",\"factor\":\"3\"}\n", "JSON", "7, 9");
    recognises("{\"primes\": [2, 3]}", "JSON", "2, 3");
    recognises("[7, 1.5, null]", "JSON", "7, line 1, line 1");
    recognises("{\"p\": 7, \"q\": 11}", "JSON", "line 1");
    assert_eq!(field("[{\"p\": 7, \"q\": 11}]", "q"), "11");
    // Python writes NaN, which is no JSON.
    let python = "[{\"p\": 7},\n {\"p\": NaN},\n {\"p\": 9}]";
    assert_eq!([field(python, "p"), summary(python, &Options::default())], ["7, line 2, 9"; 2]);
    assert_eq!(field("{\"p\": 7, \"P\": 9}\n{\"P\": 11}\n13", "p"), "7, 11, line 3");
    // The 2 of 2^61 must not get a verdict.
    assert_eq!(summary("[7, 2^61-1]", &Options::default()), "7, 2305843009213693951");
    assert_eq!(summary("[".repeat(100_000), &Options::default()), "line 0");
}

#[test]
fn a_line_of_any_length_is_streamed() {
    let count = 400_000;
    let line: String = (0..count).map(|i| format!("{}, ", 1_000_000 + i)).collect();
    let all = everything(line, &Options::default());
    let numbers = all.iter().filter_map(|item| match item {
        Item::Data(_, value) => Some(u32::try_from(value).unwrap()),
        _ => None,
    });
    assert!(numbers.eq(1_000_000..1_000_000 + count));
}

/// The DER was made with `openssl asn1parse -genconf`.
#[test]
fn groups_in_pem_and_der() {
    let pem = |label: &str, body: &str| {
        format!("A note\n  -----BEGIN {label}-----\n  {body}\n  -----END {label}-----\n")
    };
    let three = "MA8CAx6FrwIDD0LXAgMehH8=";
    recognises(pem("DH PARAMETERS", "MAcCAgP7AgEC"), "Diffie-Hellman", "1019");
    recognises(b"\x30\x07\x02\x02\x03\xfb\x02\x01\x02", "Diffie-Hellman", "1019");
    recognises(pem("DSA PARAMETERS", three), "DSA", "2000303, 1000151");
    recognises(pem("X9.42 DH PARAMETERS", three), "X9.42", "2000303, 1999999");
    assert_eq!(field(pem("DSA PARAMETERS", three), "g"), "1999999");
    for damaged in ["MAcCAgP7AgE", "MAcCAgP7", "MAcCAg*7AgEC", ""] {
        assert_eq!(summary(pem("DH PARAMETERS", damaged), &Options::default()), "line 2");
    }
}

#[test]
fn openssl_text() {
    let text =
        "DSA-Parameters: (24 bit)\nP:   \n    1e:85:\n    af\nQ:   \n    0f:42:d7\nG:    4 (0x4)\n";
    recognises(text, "OpenSSL", "2000303, 1000151");
    assert_eq!(items(text, &Layout::Recognised, true), "2000303, 1000151");
    assert_eq!([field(text, "q"), field(text, "G"), field(text, "x")], ["1000151", "4", "line 1"]);
    // A row that is lost or damaged would leave another number.
    for damaged in [text.replace("    af\n", ""), text.replace("1e:85", "1e:8S")] {
        assert!(summary(damaged, &Options::default()).starts_with("line "));
    }
}

/// The textbook key with p = 61 and q = 53.
#[test]
fn a_private_key_gives_no_secret_unasked() {
    let der = b"\x30\x1d\x02\x01\x00\x02\x02\x0c\xa1\x02\x01\x11\x02\x02\x0a\xc1\x02\x01\x3d\
                \x02\x01\x35\x02\x01\x35\x02\x01\x31\x02\x01\x26";
    let body = "MB0CAQACAgyhAgERAgIKwQIBPQIBNQIBNQIBMQIBJg==";
    let label = "RSA PRIVATE KEY";
    let pem = format!("-----BEGIN {label}-----\n{body}\n-----END {label}-----\n");
    let text = "Private-Key: (12 bit, 2 primes)\nmodulus: 3233 (0xca1)\nprime1: 61 (0x3d)\n";
    for key in [&der[..], pem.as_bytes(), text.as_bytes()] {
        assert_eq!(field(key, "prime1"), "61");
        let first = Layout::Column("1".parse().unwrap());
        for layout in [Layout::Recognised, Layout::Split, Layout::Joined, first] {
            let all = format!("{:?}", everything(key, &Options { layout, ..Options::default() }));
            assert!(all.contains("private key") && all.contains("--field"), "{all}");
            assert!(!all.contains("Data") && !all.contains("61") && !all.contains("MB0C"), "{all}");
        }
    }
}

#[test]
fn a_label_makes_a_number_secret_wherever_it_stands() {
    for text in [
        "## Private key\n\n86423",
        "# private key\n86423",
        "Private key (keep safe)\n86423",
        "secret, public = 86423, 7919",
        "(\"private_key\", 86423)",
        "value,type\n7,public\n86423,private_key",
        "DB_PASSWORD=86423",
        "keys:\n  private:\n# the first\n    - 86423",
        "PRIVATE_KEY=\"1\n86423\"",
        "private_key = 1 \\\n86423",
        "private:\n  p:\n    01:51:97\n",
    ] {
        let all = format!("{:?}", everything(text, &Options::default()));
        assert!(all.contains("private key") && !all.contains("86423"), "{text}: {all}");
    }
    let settings = "| name | value |\n|---|---|\n| modulus | 7 |\n| prime1 | **86423** |";
    assert_eq!([column(settings, "value"), field(settings, "prime1")], ["7, line 4", "86423"]);
    assert_eq!(field("p = 7\nn,q\n4,9\n", "p"), "7");
    let java = "class Primes {\n  private static int[] PRIMES = {7};\n  int q = 9;\n}";
    assert_eq!([field(java, "PRIMES"), field("primes = [7] as const;", "primes")], ["7"; 2]);
}

#[test]
fn a_total_is_tested_with_a_remark() {
    let options = Options { layout: Layout::Column("n".parse().unwrap()), ..Options::default() };
    let remarks = |text: &str| format!("{:?}", everything(text, &options)).contains("sum");
    assert_eq!(summary("name,n\nx,101\ny,103\nTotal,204\n", &options), "101, 103, 204");
    assert!(remarks("name,n\nx,101\ny,103\nTotal,204\n"));
    assert!(!remarks("name,n\nx,101\ny,103\nz,107\n"));
}

/// Each pattern stands before the composite, with each after it.
#[test]
fn the_signs_of_a_comment_in_a_cell_hide_no_row() {
    let patterns = ["src/*", "src/*.c", "/*.c", "*/*", "/*", "a/*/b", "**/x", "/*/", "\"/*\""];
    for (first, last) in patterns.iter().flat_map(|first| patterns.map(|last| (first, last))) {
        let settings = format!("n: 101\nin: {first}\nn: 561\nout: {last}\n");
        assert_eq!(field(&settings, "n"), "101, 561", "{settings}");
        for separator in [",", ";", "|", "\t", ", ", "  "] {
            let text =
                format!("n,path\n101,{first}\n561,doc\n103,{last}\n").replace(',', separator);
            for found in [column(&text, "n"), field(&text, "n")] {
                // With a space before it, a bare /* is just what opens a comment.
                let is_refused = text.contains("\t/*\n") || text.contains(" /*\n");
                match is_refused {
                    true => assert!(found.contains("line "), "{text}{found}"),
                    false => assert_eq!(found, "101, 561, 103", "{text}"),
                }
            }
        }
    }
}

#[test]
fn two_slashes_divide_or_open_a_comment_but_never_in_silence() {
    let plain = |text: &str| summary(text, &Options::default());
    assert_eq!(plain("q = 309 // 3\n{ 7, 127 // 2^7 - 1\n}"), "309, 7, 127");
    assert_eq!(plain("q = (2**7 + 1) // 3\nr = 309//3"), "43, 103");
    assert_eq!(plain("{\n  101, // 1\n  1105 // 5\n}"), "101, line 3");
    recognises("309 // 3", "read as division", "103");
}

#[test]
fn a_mere_value_is_labelled_by_its_neighbour() {
    let text = "env:\n- name: DB_PASSWORD\n  value: 86420\n- name: N\n  value: 101\n";
    for found in [summary(text, &Options::default()), field(text, "env"), field(text, "value")] {
        assert!(found.contains("line 3") && found.ends_with("101"), "{found}");
    }
    let json = r#"[{"Value": 86420, "Name": "db_password"}, {"Name": "n", "Value": 101}]"#;
    assert_eq!(field(json, "value"), "line 1, 101");
    // A name above is no such label.
    assert_eq!(field("secret:\n  value: 7\n", "secret"), "7");
    assert_eq!(field("secret: 86420\nvalue: 7\n", "value"), "7");
}

#[test]
fn a_value_ends_where_its_statement_does() {
    for (text, expected) in [
        ("p = (2**7\n     - 1)\nq = 5", "127, 5"),
        ("p = (2**7 -  # Mersenne\n\n  # the fourth\n     1)", "127"),
        ("p = (\n  2**7\n) - 1", "127"),
        ("p = 3 * (\n  2**5\n  + 1\n) + 2", "101"),
        ("primes = [\n  2**7\n  - 1,\n  5\n]", "127, 5"),
        ("{(1 << 7)\n /* a\n b */ - 1}", "127"),
        ("p = 2**7 \\\n  - 1", "127"),
        ("p = 2**7 - \\\n  1", "127"),
        ("10\\\n00\\\n003\n7", "1000003, 7"),
        ("7\n11\n1000\\\n003\n13", "7, 11, 1000003, 13"),
        ("1 1000\\\n003\n2 7\n3 11", "1000003, 7, 11"),
        ("p = \"0xFF\\\nFB\";", "65531"),
        // These may be one number or two, so neither piece gets a verdict.
        ("p = (2**7\n -1)\nq = 5", "line 1, 5"),
        ("p = 2**7\n  - 1;\nq = 5", "line 1, 5"),
        ("p =\n  2**7\n  - 1;", "line 2"),
        ("2^7 -\n1\n5", "line 1, 5"),
        ("Primes from 2000 +\n561\n7", "line 1, 7"),
        ("1000\\\n  003", "line 1"),
        ("#define P \\\n  \"10\" \\\n  \"13\"", "line 2"),
        ("p = \"10\" \"13\"", "line 1"),
        ("p = \"10\"\n    \"13\";", "line 1"),
        ("p =\n\"10\"\n\"13\";\nq = 5", "line 2, 5"),
        ("p = (\n  '10'\n  '13'\n)", "line 1"),
        ("String p = \"10\" +\n  \"13\";", "line 1"),
        ("String p = \"10\"\n  + \"13\";", "line 1"),
        ("p = (\"10\" +\n  \"13\")", "line 1"),
        ("[5, 2**7\n - 1, 7]", "5, line 1, 7"),
        ("[5, \"10\"\n \"13\"]", "5, line 1"),
        ("p = (2**7\n - x)", "line 1"),
        ("p = (2**7 - x\n - 19)", "line 1"),
        ("p = x + \\\n 19", "line 1"),
        ("const P: &str = concat!(\n \"10\",\n \"13\");", "line 1, line 3"),
        ("p,q\n7,11\nx = (2**7\n - 1)", "7, 11, 127"),
        ("9: composite (\n561)", "line 1"),
        // These are lists.
        ("from = data/\n101", "line 1, 101"),
        ("P=(\n  101\n  103\n)", "101, 103"),
        ("P=(\n  \"101\"\n  \"103\"\n)", "101, 103"),
        ("['101' '103'\n '107']", "101, 103, 107"),
        ("\"101\"\n\"103\"", "101, 103"),
        ("n = 2\n- 101\n- 103", "2, 101, 103"),
        ("p: 101\n  - 103", "101, 103"),
        ("**101**\n**103**", "101, 103"),
        ("P = 101, \\\n  103", "101, 103"),
    ] {
        assert_eq!(summary(text, &Options::default()), expected, "{text}");
    }
    assert_eq!(items("p = \"10\"\n \"13\"", &Layout::Split, false), "10, 13");
    assert_eq!(field("other = 1 \\\n 2\np = 7", "p"), "7");
}

#[test]
fn a_number_that_may_be_dropped_or_changed_gets_a_note() {
    for (text, cause, numbers) in [
        ("#[modulus = \"561\"]\nconst G: u64 = 7;", "attribute", "7"),
        ("# define P 561\n7", "#define", "7"),
        ("7\n31 # + 1", "primorial", "7, 31"),
        ("p = 31 #", "primorial", "31"),
        ("1 - 101\n2 - 103", "dash", "-100, -101"),
        ("1–101", "dash", "-100"),
        ("1 -- 101", "dash", "102"),
        ("[7,\n31 # + 1\n]", "primorial", "7, 31"),
        (&format!("p = (1{:050}\n7)", 0), "--join", &format!("1{:050}, 7", 0)),
        ("7\n11\n2305843009213690000", "spreadsheet", "7, 11, 2305843009213690000"),
        ("1 7\n2 11\n3 2305843009213690000", "spreadsheet", "7, 11, 2305843009213690000"),
        ("[\"2305843009213690000\"]", "spreadsheet", "2305843009213690000"),
    ] {
        recognises(text, cause, numbers);
    }
    for text in ["#[derive(Debug)]\n7", "31 # the 11th", "2^7 - 1", "10^30", "2305843009213693950"]
    {
        let is_note = |item: &Item| matches!(item, Item::Note(..));
        assert!(!everything(text, &Options::default()).iter().any(is_note), "{text}");
    }
}

#[test]
fn code_is_never_taken_for_a_title() {
    for (line, found) in [
        ("static final int[] PRIMES = new int[] { 561 }", "561, 7"),
        ("std::vector<long> small primes { 101, 561 };", "101, 561, 7"),
        ("static final BigInteger prime = new BigInteger(\"561\")", "line 1, 7"),
        ("public static long modulus = unchecked 561;", "line 1, 7"),
        ("Primes with p = 3 (mod 4) in the notes", "7"),
        ("The first 10 primes;;", "7"),
    ] {
        assert_eq!(summary(format!("{line}\nq = 7\n"), &Options::default()), found, "{line}");
    }
}

#[test]
fn a_row_that_looks_like_a_comment_is_named() {
    for layout in [Layout::Recognised, Layout::Column("n".parse().unwrap())] {
        let all = everything("id,n\n5,101\n#7,561\n", &Options { layout, ..Options::default() });
        assert!(all.iter().any(|item| matches!(item, Item::Note(3, _))), "{all:?}");
    }
    assert_eq!(column("#,Number\n1,101\n2,561\n", "Number"), "101, 561");
}

#[test]
fn digits_beside_a_block_are_not_joined_in_silence() {
    let joined = |text: &str| items(text, &Layout::Joined, false);
    // The DER of p = 23 and g = 2.
    let block = "-----BEGIN DH PARAMETERS-----\nMAYCARcCAQI=\n-----END DH PARAMETERS-----\n";
    assert_eq!(joined(block), "23");
    assert_eq!(joined(&format!("{block}561\n")), "23, line 4");
    assert_eq!(joined(&format!("561\n{block}")), "23, line 1");
}
