//! The TOML reader.

use manhattan_models::{Trip, read, write};

const SCENARIO: &str = r#"rows = [
  { name = "Elm St", runs = "West", work = 3 },
  { name = "Oak St", runs = "e" },
]
columns = [
  { name = "1st Ave", runs = "N", work = 0, locked = true },
  { name = "2nd Ave", runs = "SOUTH", work = 4 },
]

[places]
hotel = ["2nd Ave", "Elm St"]

[[trips]]
from = "hotel"
to = ["Oak St", "1st Ave"]
both_ways = true
"#;

#[test]
fn reads_names_defaults_locks_and_return_trips() {
    let city = read::city(SCENARIO.as_bytes()).unwrap();
    let streets: Vec<_> =
        city.streets().iter().map(|s| (s.heading.letter(), s.work, s.locked)).collect();
    assert_eq!(streets, [('W', 3, false), ('E', 1, false), ('N', 0, true), ('S', 4, false)]);
    assert_eq!(city.trips(), [Trip::new((0, 1), (1, 0)), Trip::new((1, 0), (0, 1))]);
    assert_eq!(city.trip_name(1), "Oak St & 1st Ave to hotel");
}

#[test]
fn names_survive_every_encoding() {
    for (name, encoding) in [
        ("长安街", encoding_rs::GBK),
        ("東門", encoding_rs::GBK),
        ("長樂路", encoding_rs::GBK),
        ("A区", encoding_rs::GBK),
        ("龍華東路 Rd", encoding_rs::GBK),
        ("Größe", encoding_rs::WINDOWS_1252),
        ("GRÖßE", encoding_rs::WINDOWS_1252),
        ("Praça São João", encoding_rs::WINDOWS_1252),
        ("Conceição", encoding_rs::WINDOWS_1252),
        ("Ääkkönen’s", encoding_rs::WINDOWS_1252),
        ("Champs-Élysées", encoding_rs::WINDOWS_1252),
        ("Müller Straße\u{a0}2", encoding_rs::WINDOWS_1252),
        ("شارع（１）", encoding_rs::UTF_8),
    ] {
        let text = SCENARIO.replace("Elm St", name);
        let utf16: Vec<u8> =
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        let untidy = text.replace('\n', "\r").replace(" = ", "\u{a0}= ") + "\u{1a}";
        for bytes in [encoding.encode(&text).0.into_owned(), utf16, untidy.into_bytes()] {
            assert_eq!(read::city(&bytes).unwrap().street_name(0), name);
        }
    }
}

#[test]
fn a_name_matches_whatever_its_spaces_and_letter_widths() {
    let text = SCENARIO.replace("[\"Oak St\",", "[\" Oak\u{a0}Ｓｔ\",");
    assert_eq!(read::city(text.as_bytes()), read::city(SCENARIO.as_bytes()));
}

#[test]
fn no_kind_of_string_alters_the_names_after_it() {
    for (written, name) in [
        ("'''King's Rd'''", "King's Rd"),
        (r#""""6" （Ａ）"""""#, "6\" （Ａ）\""),
        (r"'C:\'", r"C:\"),
        (r#""a\"＃\\""#, "a\"＃\\"),
    ] {
        let text = SCENARIO.replace("name = \"Elm St\"", &format!("name ＝ {written}"));
        let text = text.replace("\"Elm St\"", written).replace("Oak St", "中山（北）");
        let city = read::city(text.as_bytes()).expect(&text);
        assert_eq!([city.street_name(0), city.street_name(1)], [name, "中山（北）"]);
    }
}

#[test]
fn a_scenario_reads_inside_a_code_fence() {
    let fenced = format!("# A district\n\n```toml\n{SCENARIO}```\n");
    assert_eq!(read::city(fenced.as_bytes()).unwrap(), read::city(SCENARIO.as_bytes()).unwrap());
    assert_eq!(read::city(fenced.replace("work = 3", "work = x").as_bytes()).unwrap_err().line, 5);
}

#[test]
fn a_written_scenario_reads_back() {
    let city = read::city(SCENARIO.replace("Elm St", r#"a\"b\\c\n\u001b<"#).as_bytes()).unwrap();
    let mut text = Vec::new();
    write::scenario(&city, &mut text).unwrap();
    let again = read::city(&text).unwrap();
    assert_eq!((again.streets(), again.trips()), (city.streets(), city.trips()));
    assert_eq!(again.street_name(0), "a\"b\\c\n\u{1b}<");
}

#[test]
fn errors_give_their_line() {
    for (from, to, line, expected) in [
        ("work = 3", "wrok = 3", 2, "unknown key \"wrok\"; did you mean \"work\"?"),
        ("rows = [", "```toml\nrows = [", 1, "expected valid TOML"),
        ("[places]", "[plaecs]", 10, "did you mean \"places\"?"),
        ("\"West\"", "\"north\"", 2, "expected \"east\" or \"west\" for a row, found \"north\""),
        ("work = 4", "work = -4", 7, "a whole number from 0 to 1000000000, found -4"),
        ("work = 4", "work = 4.5", 7, "found 4.5"),
        ("name = \"2nd Ave\"", "name = \"Elm St\"", 7, "a duplicate of \"Elm St\""),
        (", runs = \"e\"", "", 3, "expected the key \"runs\""),
        ("from = \"hotel\"", "from = \"hotle\"", 14, "did you mean \"hotel\"?"),
        ("from = \"hotel\"", "from = \"Elm St\"", 14, "that is a street"),
        ("[\"Oak St\",", "[\"Oka St\",", 15, "did you mean \"Oak St\"?"),
        ("\"1st Ave\"]", "\"Elm St\"]", 15, "parallel"),
        (", \"1st Ave\"]", "]", 15, "two streets"),
        ("both_ways = true", "both_ways = 1", 16, "true or false"),
        ("[places]", "[places]\nhotel = [\"Oak St\", \"1st Ave\"]", 12, "duplicate key"),
    ] {
        let error = read::city(SCENARIO.replacen(from, to, 1).as_bytes()).expect_err(to);
        assert!(error.line == line && error.message.contains(expected), "{to}: {error}");
    }
}

#[test]
fn every_way_to_write_a_long_list_or_table_reads_alike() {
    let count = 3000;
    let all = |entry: &dyn Fn(usize) -> String| (0..count).map(entry).collect::<String>();
    let column = "columns = [{ name = 'c', runs = 's' }]\n";
    let rows = format!(
        "rows = [{}]\n",
        all(&|i| format!("{{ name = 'r{i}', runs = 'e', work = 1_0 }}, # ]\n"))
    );
    let trips = format!("trips = [{}]\n", all(&|i| format!("{{from='p{i}',to=['r0','c',]}},")));
    let places = format!("places = {{{}}}\n", all(&|i| format!("p{i} = ['r{i}', 'c'],")));
    let dotted = all(&|i| format!("places.\"p{i}\" = ['r{i}', 'c']\n"));
    let sections = all(&|i| {
        format!(
            "[[rows]]\nname = 'r{i}'\nruns = 'e'\nwork = 0xa\n[[trips]]\nfrom = 'p{i}'\nto = ['r0', 'c']\n"
        )
    });
    let table = format!("[places]\n{}", all(&|i| format!("p{i} = ['r{i}', 'c']\n")));
    let texts = [
        [column, &rows, &trips, &places],
        [column, &dotted, &trips, &rows],
        [column, &sections, &table, ""],
    ];
    let cities = texts.map(|parts| read::city(parts.concat().as_bytes()).unwrap());
    assert_eq!((cities[0].trips().len(), cities[0].rows()[count - 1].work), (count, 10));
    assert!(cities[0] == cities[1] && cities[0] == cities[2]);
    for (from, to) in
        [("'r2500', runs", "'r2500' runs"), ("'r2500', runs", "'r2500', name = 'x', runs")]
    {
        assert_eq!(
            read::city(texts[0].concat().replace(from, to).as_bytes()).unwrap_err().line,
            2502
        );
    }
}

#[test]
fn what_toml_forbids_is_refused() {
    for extra in [
        "[places]",
        "[[places]]",
        "[trips]",
        "[[rows]]",
        "from = 'hotel'",
        "x = [[[1]",
        "] = 1",
        "# \u{1}",
        &"[".repeat(9999),
    ] {
        assert!(read::city(format!("{SCENARIO}{extra}\n").as_bytes()).is_err(), "{extra}");
    }
}
