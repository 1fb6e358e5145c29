//! The readers of contestants' and other solvers' output.

use manhattan_models::read::{self, Answer, Claim};
use manhattan_models::{City, Plan};

fn sample() -> City {
    read::city(b"2 3 WE NNS 3 9 1 4 2 2 1 3 2 1 2 3 2 2").unwrap()
}

fn second_row_reversed() -> Plan {
    Plan::new(vec![false, true, false, false, false])
}

#[test]
fn a_contestant_may_space_but_not_spell_freely() {
    let answer = |text: &str| read::answer(&sample(), text.as_bytes());
    assert_eq!(
        answer("\u{feff}possible\r\n9 \r\n\r\nWW\tNNS"),
        Ok(Answer::Possible { work: 9, plan: second_row_reversed() })
    );
    assert_eq!(answer("impossible\n"), Ok(Answer::Impossible));
    for malformed in [
        "",
        "Possible 9 WW NNS",
        "possible +9 WW NNS",
        "possible 9 WW NN",
        "possible 9 NNS WW",
        "possible 9 WW",
        "impossible\n# 1",
    ] {
        assert!(answer(malformed).is_err(), "{malformed}");
    }
}

#[test]
fn every_solver_format_gives_the_same_plan() {
    for (text, claim) in [
        ("c hello\ns SATISFIABLE\nv -1 2\nc between\nv -3 -4 -5\nv 0\n", Claim::Feasible),
        ("o 9\ns OPTIMUM FOUND\nv 01000\n", Claim::Optimal),
        ("s OPTIMUM FOUND\nv 010\nv 00\n", Claim::Optimal),
        ("v x1 x2 x3 x4 x5\no 19\nv -x1 x2 -x3\nv -x4 -x5\no 9\ns OPTIMUM FOUND\n", Claim::Optimal),
        ("v 1 2 3 4 5 0\nv -1 2 -3 -4 -5 0\ns UNKNOWN\n", Claim::Feasible),
        ("SAT\n-1 2 0\n", Claim::Feasible),
        ("Optimal - objective value 9.0\n 0 H1 1 0\n 1 x2 0.9999999 9\n", Claim::Optimal),
        ("objective value:   9\nx1  -0 \t(obj:3)\nx2  1 \t(obj:9)\n", Claim::Feasible),
        (
            "solution status: optimal solution found\nobjective value: 9\nx2 1 (obj:9)\n",
            Claim::Optimal,
        ),
        ("# Solution for model work\n# Objective value = 9\nx1 0\nx2 1\nx3 -0\n", Claim::Feasible),
        (
            "Problem:\nStatus: INTEGER OPTIMAL\nNo. Column name Activity\n--- ---\n1 x1 * 0 0 1\n2 x2 * 1 0 1\n\nEnd of output\n",
            Claim::Optimal,
        ),
        (
            "c Problem:\nc Non-zeros: 8\nc Status: INTEGER NON-OPTIMAL\ns mip 4 5 f 9\ni 1 1\nj 1 0\nj 2 1\ne o f\n",
            Claim::Feasible,
        ),
        ("Stopped on time - objective value 9\n** 1 x2 1 9\n", Claim::Feasible),
        (
            "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 9\nObjective_bound 9\n# Columns -1 sparse\nx2 1 1\n",
            Claim::Optimal,
        ),
    ] {
        let output = read::solver_output(&sample(), text.as_bytes()).expect(text);
        assert_eq!((output.claim, output.plan), (claim, Some(second_row_reversed())), "{text}");
    }
}

#[test]
fn verdicts_without_values_give_no_plan() {
    for (text, claim) in [
        ("s UNSATISFIABLE\n", Claim::Infeasible),
        ("UNSAT\n", Claim::Infeasible),
        ("Infeasible - objective value 4.5\n 0 x1 0.5 3\n", Claim::Infeasible),
        ("solution status: infeasible\nno solution available\n", Claim::Infeasible),
        ("no solution available\n", Claim::Unknown),
        ("Problem:\nStatus: INTEGER UNDEFINED\nEnd of output\n", Claim::Unknown),
        ("INDET\n", Claim::Unknown),
        (
            "Stopped on time (no integer solution - continuous used) - objective value 1\n 0 x1 0.5 3\n",
            Claim::Unknown,
        ),
    ] {
        let output = read::solver_output(&sample(), text.as_bytes()).expect(text);
        assert_eq!((output.claim, output.plan), (claim, None), "{text}");
    }
}

#[test]
fn values_that_fit_no_plan_are_errors() {
    for (text, expected) in [
        ("", "\"s\" and \"v\" lines"),
        ("s SATISFIABLE\n", "a \"v\" line"),
        (
            "s SATISFIABLE\nv 1 6 0\n",
            "line 2, column 5: expected one of this city's variables, 1 to 5",
        ),
        ("s SATISFIABLE\nv 010001\n", "1 to 5"),
        ("s SATISFIABLE\nv 1 -1 0\n", "one value for variable 1"),
        ("SAT\n-1 2", "end in 0"),
        (
            "Problem:\nStatus: INTEGER OPTIMAL\nNo. Column name\n---\n1 x1 * 0 0 1\n",
            "End of output",
        ),
        ("# Objective value = 9\n", "a name and a value"),
        ("Optimal - objective value 4.5\n 1 x2 0.5 9\n", "expected 0 or 1"),
        (
            "Model status\nOptimal\n# Primal solution values\nFeasible\nObjective 9\n# Columns 5\nx1 0\n",
            "the end of the file",
        ),
    ] {
        let error = read::solver_output(&sample(), text.as_bytes()).expect_err(text).to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}
