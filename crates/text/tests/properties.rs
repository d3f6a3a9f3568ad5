//! Generated files, in every grammar and under every flag. Each file is written from a list of
//! numbers, so what a reader must find is known without one.

use num_bigint::BigInt;
use primelab_text::files::numbers::{Layout, Options, read};
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

type Item = primelab_text::files::Item<BigInt>;

const PRIMES: [&str; 8] =
    ["101", "103", "107", "1013", "7919", "104729", "998244353", "2305843009213693951"];
const SECRETS: [&str; 3] = ["86420865", "864208642086420864208642086420864209", "0x86420864208641"];
const SECRET_NAMES: [&str; 5] =
    ["private_key", "PRIVATE_KEYS", "secret", "privateExponent", "prime1"];

/// A text before the rows, one row, and a text after them. NAME stands for the name, @ for a number
/// of that name, ~ for one of another name, and % for the number of the row.
type Template = [&'static str; 3];

const LISTS: [Template; 8] = [
    ["", "@\n", ""],
    ["Some primes of 2024\n\n", "  @ # or 9\n", ""],
    ["", "@; @\n", "end.\n"],
    ["", "% @\n", ""],
    ["", "%. @\n", ""],
    ["", "- @\n", ""],
    ["[\n", "  @,\n", "  @\n]\n"],
    ["/* 9,\n 15 */ {\n", "  @,@, // 9 and 15\n", "};\n"],
];
const NAMED: [Template; 18] = [
    ["", "NAME = @ // 2^7 - 1\n", ""],
    ["", "NAME = @\n", ""],
    ["", "other = ~, NAME = @\n", ""],
    ["", "NAME=@ other=~\n", ""],
    ["", "label = \"~\"; NAME: @ # 9\n", ""],
    ["groups:\n", "- other: ~\n  NAME: @\n", ""],
    ["other: ~\nNAME:\n", "- @\n", "other: ~\n"],
    ["[NAME]\n", "x% = @\n", "[other]\nx = ~\n"],
    ["", "* NAME #%: @\n", ""],
    ["", "#define NAME @\n", "#define OTHER ~\n"],
    ["const NAME: &[u64; 9] = &[\n", "    @,@,\n", "];\nconst OTHER: u64 = ~;\n"],
    ["private static final long[] NAME = new long[]{\n", "  @, /* 9 */ @,\n", "};\n"],
    ["", "static final long[] NAME = new long[] { @, @ };\n", ""],
    ["", "var NAME = new List<long> { @, @ };\n", ""],
    ["", "export const NAME: number[] = Array.of( @, @ )\n", ""],
    ["NAME = [\n", "  [@, @],\n", "]\nother = (~, ~)\n"],
    ["", "Group(other=~, NAME=@)\n", ""],
    ["", "{'other': ~, 'NAME': [@, @]}\n", ""],
];
const JSON: [Template; 3] = [
    ["", "{\"NAME\": @}\n", ""],
    ["{\"data\": {\n\"NAME\": [\n", "  \"@\",\n", "  {\"inner\": @}\n]}}\n"],
    ["[\n", "  {\"NAME\": [@,\n @]},\n", "  {\"NAME\": @}\n]\n"],
];
/// NAME is the second column of each.
const TABLES: [Template; 9] = [
    ["\"other\"|\"NAME\"\n", "\"~\"|\"@\"\n", ""],
    ["other,NAME\n", "~,@\n", ""],
    ["\"other\",\"NAME\"\n", "\"~\",\"@\"\n", ""],
    ["other, NAME, third\n", "~, @, ~\n", ""],
    ["A table\n\nother;NAME\n", "~;@\n", ""],
    ["other\tNAME\n", "~\t@\n", ""],
    ["| other | NAME |\n|---|---|\n", "| ~ | @ |\n", ""],
    ["# other,NAME\n", "~,@\n", ""],
    ["other  NAME  third\n", "~  @  ~\n", ""],
];

/// A file, cut at its numbers.
struct File {
    pieces: Vec<String>,
    /// Each number, with whether it has the name.
    numbers: Vec<(String, bool)>,
}

impl File {
    fn new(template: Template, name: &str, values: &[&str], rng: &mut ChaCha8Rng) -> Self {
        let rows = (1..=rng.random_range(3..6)).map(|i| template[1].replace('%', &i.to_string()));
        let text = format!("{}{}{}", template[0], rows.collect::<String>(), template[2]);
        let text = text.replace("NAME", name).replace('\n', ["\n", "\r\n"].choose(rng).unwrap());
        let number = |mark: &str| {
            let all = if mark == "@" { values } else { &PRIMES };
            (all.choose(rng).unwrap().to_string(), mark == "@")
        };
        let numbers = text.matches(['@', '~']).map(number).collect();
        Self { pieces: text.split(['@', '~']).map(String::from).collect(), numbers }
    }

    fn text(&self) -> String {
        let numbers = self.numbers.iter().map(|number| number.0.as_str()).chain([""]);
        self.pieces.iter().zip(numbers).flat_map(|(piece, number)| [piece, number]).collect()
    }

    fn line_of(&self, index: usize) -> u64 {
        1 + self.pieces[..=index].concat().matches('\n').count() as u64
    }
}

fn items(text: &str, options: &Options) -> Vec<Item> {
    let mut seen = Vec::new();
    let mut keep = |item| {
        seen.push(item);
        true
    };
    read(text.as_bytes(), options, &mut keep).unwrap();
    seen
}

fn layout(layout: Layout) -> Options {
    Options { layout, ..Options::default() }
}

fn field(name: &str) -> Options {
    Options { field: Some(name.into()), ..Options::default() }
}

fn column(name: &str) -> Options {
    layout(Layout::Column(name.parse().unwrap()))
}

/// Each template with each flag that suits it, and whether that flag picks the name.
fn cases(name: &str) -> Vec<(Template, Options, bool)> {
    let mut cases = Vec::new();
    for template in [&LISTS[..], &NAMED, &JSON, &TABLES].concat() {
        cases.push((template, Options::default(), false));
        if !template[1].starts_with("% ") {
            cases.push((template, layout(Layout::Split), false));
        }
        if template.concat().contains("NAME") {
            cases.push((template, field(name), true));
        }
    }
    for template in TABLES {
        cases.extend([column(name), column("2")].map(|options| (template, options, true)));
    }
    cases
}

#[test]
fn each_selected_number_is_answered_on_its_line() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for (template, options, picks) in cases("prime") {
        for round in 0..20 {
            let mut file = File::new(template, "prime", &PRIMES, rng);
            let selected: Vec<usize> =
                (0..file.numbers.len()).filter(|&i| file.numbers[i].1 || !picks).collect();
            // In turn, one number becomes a composite, and one becomes no number.
            let changed = *selected.choose(rng).unwrap();
            file.numbers[changed].0 = ["561", "12.5"][round % 2].into();
            let (text, line) = (file.text(), file.line_of(changed));
            let mut found = items(&text, &options);
            found.retain(|item| matches!(item, Item::Data(..) | Item::Problem(..)));
            let context = format!("{options:?}\n{text}\n{found:?}");
            if round % 2 == 0 {
                let answer =
                    |&i: &usize| Item::Data(file.line_of(i), file.numbers[i].0.parse().unwrap());
                assert!(found == selected.iter().map(answer).collect::<Vec<_>>(), "{context}");
            } else {
                found.retain(|item| matches!(item, Item::Problem(..)));
                assert!(matches!(found[..], [Item::Problem(at, _)] if at == line), "{context}");
            }
        }
    }
}

#[test]
fn a_composite_on_a_line_of_its_own_is_never_passed() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for (template, options, _) in cases("prime") {
        let text = File::new(template, "prime", &PRIMES, rng).text();
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        for at in (0..=lines.len()).filter(|&at| at != 1 || !text.starts_with("/*")) {
            let added = if options.field.is_some() { "prime = 561\n" } else { "561\n" };
            let text = [&lines[..at].concat(), added, &lines[at..].concat()].concat();
            let fails = |item: &Item| match item {
                Item::Data(_, number) => *number == 561.into(),
                item => matches!(item, Item::Problem(..)),
            };
            assert!(items(&text, &options).iter().any(fails), "{options:?}\n{text}");
        }
    }
}

#[test]
fn no_digits_under_a_secret_name_come_out_unasked() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let columns = ["1", "2", "3", "4", "other", "absent"].map(column);
    let layouts = [Layout::Recognised, Layout::Split, Layout::Joined].map(layout);
    let all = [&columns[..], &layouts, &[field("other"), field("absent")]].concat();
    for template in [&NAMED[..], &JSON, &TABLES].concat() {
        for (name, options) in
            SECRET_NAMES.iter().flat_map(|name| all.iter().map(move |o| (name, o)))
        {
            let text = File::new(template, name, &SECRETS, rng).text();
            let options = Options { hex: rng.random_ratio(1, 4), ..options.clone() };
            let found = items(&text, &options);
            let leaks = |item: &Item| match item {
                Item::Data(_, n) => format!("{n} {n:x}").contains("86420"),
                item => format!("{item:?}").contains("86420"),
            };
            assert!(!found.iter().any(leaks), "{options:?}\n{text}\n{found:?}");
        }
        let text = File::new(template, "private_key", &SECRETS[..1], rng).text();
        let is_given =
            |item: &Item| matches!(item, Item::Data(_, n) if n.to_string() == SECRETS[0]);
        assert!(items(&text, &field("private_key")).iter().any(is_given), "{text}");
    }
}
