//! A contest program with a fault of choice: `faulty_solver FAULT MANHATTAN`.
//!
//! It tries every plan of a tiny city, and hands a larger one to the real solver.

use std::io::Write;

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let fault = args[1].as_str();
    let text = std::fs::read_to_string("manhattan.in").unwrap();
    let words: Vec<&str> = text.split_whitespace().collect();
    let (rows, now): (usize, Vec<char>) =
        (words[2].len(), [words[2], words[3]].concat().chars().collect());
    let numbers: Vec<usize> = words[4..].iter().map(|word| word.parse().unwrap()).collect();
    let (work, trips) = (&numbers[..now.len()], &numbers[now.len() + 1..]);
    match fault {
        "hangs" if rows > 1 => loop {
            std::thread::park();
        },
        "crashes" if rows > 1 => std::process::abort(),
        "babbles" => return println!("maybe"),
        "floods" => loop {
            std::io::stdout().write_all(&[b'x'; 1 << 16]).unwrap();
        },
        _ if now.len() > 11 => std::process::exit(
            std::process::Command::new(&args[2]).status().unwrap().code().unwrap(),
        ),
        _ => {}
    }

    let is_forward =
        |mask: usize, street: usize| matches!(now[street], 'E' | 'S') != (mask >> street & 1 == 1);
    let serves = |mask: usize, trip: &[usize]| {
        let (x1, y1, x2, y2) = (trip[0] - 1, trip[1] - 1, trip[2] - 1, trip[3] - 1);
        let across = |x| y1 == y2 || is_forward(mask, x) == (y2 > y1);
        let down = |y| x1 == x2 || is_forward(mask, rows + y) == (x2 > x1);
        let ends = (across(x1) || down(y1))
            && (across(x2) || down(y2))
            && (y1.min(y2)..=y1.max(y2)).any(down);
        match fault {
            "one-turn" => (across(x1) && down(y2)) || (down(y1) && across(x2)),
            "no-row-spans" if x1 != x2 => ends,
            _ => ends && (x1.min(x2)..=x1.max(x2)).any(across),
        }
    };
    let cost = |mask: &usize| {
        (0..now.len())
            .filter(|street| mask >> street & 1 == 1)
            .map(|street| work[street])
            .sum::<usize>()
    };
    let mut valid =
        (0..1 << now.len()).filter(|&mask| trips.chunks(4).all(|trip| serves(mask, trip)));
    let chosen = if fault == "not-minimal" { valid.next() } else { valid.min_by_key(cost) };
    let answer = chosen.map_or("impossible\n".into(), |mask| {
        let letter = |street| {
            ['N', 'S', 'W', 'E']
                [2 * usize::from(street < rows) + usize::from(is_forward(mask, street))]
        };
        let letters: String = (0..now.len()).map(letter).collect();
        format!("possible\n{}\n{}\n{}\n", cost(&mask), &letters[..rows], &letters[rows..])
    });
    std::fs::write("manhattan.out", answer).unwrap();
}
