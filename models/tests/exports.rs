//! The exporters' text. The binary's tests hand it to real solvers.

use manhattan_models::export::{Export, Format};
use manhattan_models::generate::Family;
use manhattan_models::model::Model;
use manhattan_models::{City, Plan, Solution, read};

fn export(city: &City, format: Format) -> String {
    let mut text = Vec::new();
    Export::new(Model::new(city)).unwrap().write(format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn repeats_and_redundant_spans_are_dropped() {
    let city = read::city(b"2 3 WE NNS 3 9 1 0 2  3  1 3 2 1  2 3 2 2  1 3 2 1").unwrap();
    let text = export(&city, Format::WcnfLegacy);
    let code: Vec<_> = text.lines().filter(|line| !line.starts_with('c')).collect();
    let expected = [
        "p wcnf 5 8 16",
        "16 3 4 -5 0",
        "16 -1 -5 0",
        "16 2 3 0",
        "16 2 0",
        "3 -1 0",
        "9 -2 0",
        "1 -3 0",
        "2 -5 0",
    ];
    assert_eq!(code, expected);
}

#[test]
fn dimacs_accepts_exactly_the_valid_plans() {
    for seed in 0..200 {
        let city = Family::Uniform.generate(3, 4, 1 + seed as usize % 6, seed).unwrap();
        let text = export(&city, Format::Dimacs);
        for mask in 0..128 {
            let plan = Plan::new((0..7).map(|bit| mask >> bit & 1 == 1).collect());
            let holds = |lit: i32| {
                lit != 0 && plan.reversed()[lit.unsigned_abs() as usize - 1] == (lit > 0)
            };
            let mut clauses = text.lines().filter(|line| !line.starts_with(['c', 'p']));
            let satisfied =
                clauses.all(|line| line.split(' ').any(|lit| holds(lit.parse().unwrap())));
            assert_eq!(satisfied, Solution::check(&city, plan).is_ok(), "seed {seed}");
        }
    }
}

#[test]
fn names_stay_inside_short_comments() {
    let name = format!(r"a\nEnd\r{}", "街".repeat(200));
    let text = format!(
        "rows = [{{ name = \"{name}\", runs = \"e\", locked = true }}]\ncolumns = [{{ name = \"b\", runs = \"s\" }}]"
    );
    let city = read::city(text.as_bytes()).unwrap();
    for &format in Format::ALL {
        let text = export(&city, format);
        let mentions: Vec<_> = text.lines().filter(|line| line.contains('街')).collect();
        assert_eq!(mentions.len(), 2, "{format:?}");
        assert!(mentions.iter().all(|line| line.starts_with(['c', '*', '\\'])
            && line.len() < 255
            && !line.contains('\r')));
    }
}

#[test]
fn a_huge_export_is_refused_with_its_size() {
    let city = Family::Corridor.generate(10, 100_000, 50_000, 1).unwrap();
    assert!(Export::new(Model::new(&city)).unwrap_err().literals > 150_000_000);
}

#[test]
fn no_comment_follows_the_p_line() {
    let city = read::city(b"2 3 WE NNS 3 9 1 4 2 2 1 3 2 1 2 3 2 2").unwrap();
    for format in [Format::Dimacs, Format::WcnfLegacy] {
        let text = export(&city, format);
        let (comments, rest) = text.split_once("\np ").unwrap();
        assert!(comments.contains("c clause 4: requirement 2") && !rest.contains("\nc"), "{text}");
    }
}

#[test]
fn the_opb_header_of_2024_counts_the_bits_of_the_largest_line() {
    for (work, bits) in [("3 9 1 4 2", 5), ("3 5 1 4 2", 4), ("0 0 0 0 0", 2)] {
        let city = read::city(format!("2 3 WE NNS {work} 2 1 3 2 1 2 3 2 2").as_bytes()).unwrap();
        let header = format!("#constraint= 4 #equal= 0 intsize= {bits}\n");
        let expected = export(&city, Format::Opb).replace("#constraint= 4\n", &header);
        assert_eq!(export(&city, Format::Opb2024), expected);
    }
}
