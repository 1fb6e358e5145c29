//! The files that each judge imports. `docs/judge.md` has their protocols.

use std::hash::{DefaultHasher, Hash, Hasher};

use clap::ValueEnum;

const GRADE: &str = include_str!("files/grade.cpp");
const TESTLIB: &str = include_str!("files/testlib.cpp");
const SOLUTION: &str = include_str!("files/solution.cpp");
const STATEMENT: &str = include_str!("files/statement.md");
const VALIDATOR: &str = include_str!("files/validator.cpp");

/// Judges share 100 points between the tests, and 40% of a twentieth is still a whole number.
pub(super) const TESTS: u64 = 20;
const FULL_POINTS: u64 = 100 / TESTS;
const PARTIAL_POINTS: u64 = FULL_POINTS * 2 / 5;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Judge {
    Luogu,
    Hydro,
    Uoj,
    Libreoj,
    Dmoj,
    Kattis,
}

#[derive(Hash)]
pub(super) struct Test {
    pub(super) input: String,
    pub(super) answer: String,
}

/// Each file's path and text.
#[derive(Default)]
pub(super) struct Package(pub(super) Vec<(String, String)>);

impl Package {
    fn add(&mut self, path: &str, text: impl Into<String>) {
        self.0.push((path.into(), text.into()));
    }

    fn add_flat(&mut self, tests: &[Test], statement: String, checker: String) {
        self.add("statement.md", statement);
        self.add("solution.cpp", SOLUTION);
        self.add("checker.cpp", checker);
        self.add_tests(tests, |number| number.to_string(), "out");
    }

    /// `stem` names a test by its number, from 1.
    fn add_tests(&mut self, tests: &[Test], stem: impl Fn(usize) -> String, ending: &str) {
        for (test, number) in tests.iter().zip(1..) {
            self.add(&format!("{}.in", stem(number)), &test.input);
            self.add(&format!("{}.{ending}", stem(number)), &test.answer);
        }
    }
}

impl Judge {
    pub(super) fn package(self, sample: Test, tests: &[Test]) -> Package {
        let mut package = Package::default();
        let statement = format!(
            "{STATEMENT}\n## Sample input\n\n```\n{}```\n\n## Sample output\n\n```\n{}```\n",
            sample.input, sample.answer
        );
        let testlib = |points: &str, malformed: &str| {
            checker(&[("PARTIAL_POINTS", points), ("MALFORMED", malformed)], TESTLIB)
        };
        let (full, partial) = (FULL_POINTS.to_string(), PARTIAL_POINTS.to_string());
        let for_each_test =
            |line: &dyn Fn(usize) -> String| (1..=tests.len()).map(line).collect::<String>();
        match self {
            Self::Luogu => package.add_flat(tests, statement, testlib("0.4", "_wa")),
            Self::Libreoj => package.add_flat(tests, statement, testlib("40", "_pe")),
            Self::Dmoj => {
                let cases = for_each_test(&|n| {
                    format!("  - {{in: {n}.in, out: {n}.out, points: {full}}}\n")
                });
                let bridge = "checker:\n  name: bridged\n  args: {files: checker.cpp, lang: CPP14, type: testlib}";
                package.add("init.yml", format!("{bridge}\ntest_cases:\n{cases}"));
                package.add_flat(
                    tests,
                    statement,
                    checker(&[("PARTIAL_POINTS", &partial)], include_str!("files/dmoj.cpp")),
                );
            }
            Self::Hydro => {
                let subtasks = for_each_test(&|n| {
                    format!(
                        "  - {{id: {n}, score: {full}, cases: [{{input: {n}.in, output: {n}.out}}]}}\n"
                    )
                });
                let settings = "type: default\ntime: 1s\nmemory: 256m\nchecker_type: testlib\nchecker: checker.cpp";
                package.add("problem.yaml", "title: Manhattan\ntag: []\n");
                package.add("problem.md", statement);
                package.add("solution.cpp", SOLUTION);
                package.add("testdata/config.yaml", format!("{settings}\nsubtasks:\n{subtasks}"));
                package.add("testdata/checker.cpp", testlib("0.4", "_pe"));
                package.add_tests(tests, |n| format!("testdata/{n}"), "out");
            }
            Self::Uoj => {
                let names =
                    "input_pre manhattan\ninput_suf in\noutput_pre manhattan\noutput_suf out";
                let limits = "time_limit 1\nmemory_limit 256\noutput_limit 64";
                package.add("problem.conf", format!("use_builtin_judger on\nn_tests {TESTS}\nn_ex_tests 1\nn_sample_tests 1\n{names}\n{limits}\n"));
                package.add("statement.md", statement);
                package.add("std.cpp", SOLUTION);
                package.add("chk.cpp", testlib("0.4", "_pe"));
                package.add("val.cpp", validator("0", "3"));
                package.add_tests(tests, |n| format!("manhattan{n}"), "out");
                package.add_tests(&[sample], |n| format!("ex_manhattan{n}"), "out");
            }
            Self::Kattis => {
                let settings =
                    "name: Manhattan\nsource: NOI 2004\ntype: scoring\nvalidation: custom score\n";
                let rights = "license: permission\nrights_owner: The manhattan authors";
                package.add("problem.yaml", format!("{settings}{rights}\nuuid: {}\n", uuid(tests)));
                package.add("problem_statement/problem.en.tex", latex(STATEMENT));
                package.add("input_validators/validator.cpp", validator("42", "43"));
                let points = [("FULL_POINTS", &*full), ("PARTIAL_POINTS", &partial)];
                package.add(
                    "output_validators/checker/checker.cpp",
                    checker(&points, include_str!("files/kattis.cpp")),
                );
                package.add("submissions/accepted/solution.cpp", SOLUTION);
                let first_found =
                    SOLUTION.replace("if (total >= best)", "if (total >= NONE || best < NONE)");
                package.add(
                    "submissions/partially_accepted/first_plan.cpp",
                    format!("// Keeps the first rows that work.\n//\n{first_found}"),
                );
                let grading = |flags: &str, top: u64| {
                    format!("on_reject: continue\ngrader_flags: {flags}\nrange: 0 {top}\n")
                };
                package.add("data/testdata.yaml", grading("ignore_sample", 100));
                package.add("data/sample/testdata.yaml", grading("sum", FULL_POINTS));
                package
                    .add("data/secret/testdata.yaml", grading("sum accept_if_any_accepted", 100));
                package.add_tests(&[sample], |n| format!("data/sample/{n}"), "ans");
                package.add_tests(tests, |n| format!("data/secret/{n:02}"), "ans");
            }
        }
        package
    }

    /// What is left for the problem setter to do.
    pub(super) fn next_step(self) -> &'static str {
        match self {
            Self::Luogu => {
                "Upload a zip of *.in, *.out and checker.cpp alone, paste in statement.md, and add the Special Judge tag."
            }
            Self::Hydro => "Zip the folder itself, and use Import From Hydro.",
            Self::Uoj => {
                "Upload a zip of the folder's contents as the problem's data, and paste in statement.md."
            }
            Self::Libreoj => {
                "Upload *.in, *.out and checker.cpp as test data, choose that file as a custom checker with the testlib interface, and paste in statement.md."
            }
            Self::Dmoj => {
                "Put the folder in the judge's problem storage under the problem's code, allow partial points, and paste in statement.md."
            }
            Self::Kattis => {
                "The folder's name is the problem's, and must be lower-case letters and digits. verifyproblem checks the package."
            }
        }
    }
}

/// In the form of version 4, but made from the tests, so that the same seed gives the same files.
fn uuid(tests: &[Test]) -> String {
    let [a, b] = [0, 1].map(|half| {
        let mut hasher = DefaultHasher::new();
        (half, tests).hash(&mut hasher);
        format!("{:016x}", hasher.finish())
    });
    format!("{}-{}-4{}-8{}-{}", &a[..8], &a[8..12], &a[13..], &b[1..4], &b[4..])
}

fn definitions(constants: &[(&str, &str)]) -> String {
    constants.iter().map(|(name, value)| format!("#define {name} {value}\n")).collect()
}

/// The one source of the logic, and then a judge's way to call it.
fn checker(constants: &[(&str, &str)], protocol: &str) -> String {
    format!("{GRADE}\n{}{protocol}", definitions(constants))
}

fn validator(valid: &str, invalid: &str) -> String {
    definitions(&[("VALID", valid), ("INVALID", invalid)]) + VALIDATOR
}

/// The statement keeps to what both languages share, but for headings and code.
fn latex(markdown: &str) -> String {
    let line = |line: &str| match line.strip_prefix("## ") {
        Some(heading) => format!("\\section*{{{heading}}}\n"),
        None => {
            let pieces = line.split('`').zip([false, true].into_iter().cycle());
            pieces
                .map(
                    |(piece, is_code)| {
                        if is_code { format!("\\texttt{{{piece}}}") } else { piece.into() }
                    },
                )
                .collect::<String>()
                + "\n"
        }
    };
    format!("\\problemname{{Manhattan}}\n\n{}", markdown.lines().map(line).collect::<String>())
}
