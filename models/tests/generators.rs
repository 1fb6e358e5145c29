//! Generated instances: their bytes, their shapes and the arguments that are refused.

use manhattan_models::generate::Family;
use manhattan_models::{read, write};

fn text(family: Family, rows: usize, columns: usize, trips: usize) -> Vec<u8> {
    let mut text = Vec::new();
    write::contest(&family.generate(rows, columns, trips, 7).unwrap(), &mut text).unwrap();
    text
}

/// These digests are a promise to users, who share instances by their arguments. Never update them.
#[test]
fn the_bytes_never_change() {
    let fnv1a = |bytes: Vec<u8>| {
        bytes.into_iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        })
    };
    let digests: Vec<_> = Family::ALL
        .iter()
        .map(|&family| format!("{:016x}", fnv1a(text(family, 60, 60, 200))))
        .collect();
    assert_eq!(
        digests,
        [
            "e59ee7f0819682e9",
            "988d6aee9490564a",
            "20a0b79878679404",
            "7b5470c51a2306a9",
            "68f9e3f8e3af15cc",
            "cfcc6b83deabfcb6"
        ]
    );
}

#[test]
fn every_small_shape_is_made_or_refused() {
    for &family in Family::ALL {
        for (rows, columns, trips) in
            (0..7 * 7 * 3).map(|index| (index % 7, index / 7 % 7, [0, 1, 30][index / 49]))
        {
            let fits = rows.min(columns) > 0
                && match family {
                    Family::Local | Family::Corridor => trips == 0 || rows.min(columns) > 1,
                    Family::Cover => {
                        rows == columns
                            && rows >= 4
                            && trips <= (rows - 4) * rows.saturating_sub(5) / 2
                    }
                    _ => true,
                };
            assert_eq!(
                family.generate(rows, columns, trips, 7).is_ok(),
                fits,
                "{family:?} {rows} {columns} {trips}"
            );
            if fits {
                let city = read::city(&text(family, rows, columns, trips)).unwrap();
                assert_eq!(
                    city.trips().len(),
                    trips + if family == Family::Cover { 2 * rows } else { 0 }
                );
            }
        }
    }
}

#[test]
fn a_complete_cover_graph_has_each_edge_once() {
    let mut trips = Family::Cover.generate(24, 24, 190, 1).unwrap().trips().to_vec();
    trips.sort();
    trips.dedup();
    assert_eq!(trips.len(), 190 + 48);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    assert!(Family::Uniform.generate(usize::MAX, 1, 1, 0).is_err());
    assert!(Family::Uniform.generate(1, 1, usize::MAX, 0).is_err());
    assert!(Family::Cover.generate(2_000_000, 2_000_000, 9_000_000, 0).is_err());
}
