//! DIMACS CNF and the two weighted forms of it.

use std::io::{self, Write};

use super::Export;

pub(super) fn dimacs(export: &Export<'_>, out: &mut impl Write) -> io::Result<()> {
    export.legend(out, 'c')?;
    writeln!(out, "p cnf {} {}", export.model.objective().len(), export.clauses.len())?;
    hard_clauses(export, out, "")
}

pub(super) fn wcnf(export: &Export<'_>, out: &mut impl Write) -> io::Result<()> {
    export.legend(out, 'c')?;
    hard_clauses(export, out, "h ")?;
    soft_clauses(export, out)
}

pub(super) fn wcnf_legacy(export: &Export<'_>, out: &mut impl Write) -> io::Result<()> {
    let top = export.model.objective().map(u64::from).sum::<u64>() + 1;
    let clauses = export.clauses.len() + export.model.objective().filter(|&work| work > 0).count();
    export.legend(out, 'c')?;
    writeln!(out, "p wcnf {} {clauses} {top}", export.model.objective().len())?;
    hard_clauses(export, out, &format!("{top} "))?;
    soft_clauses(export, out)
}

fn hard_clauses(export: &Export<'_>, out: &mut impl Write, prefix: &str) -> io::Result<()> {
    for clause in &export.clauses {
        export.describe(out, 'c', clause.origin)?;
        out.write_all(prefix.as_bytes())?;
        for lit in export.model.literals(clause.shape) {
            write!(out, "{}{} ", if lit.value() { "" } else { "-" }, lit.variable() + 1)?;
        }
        writeln!(out, "0")?;
    }
    Ok(())
}

/// "Leave the street alone", at the price of its work. A weight of 0 is not allowed.
fn soft_clauses(export: &Export<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut priced = export.model.objective().zip(1..).filter(|&(work, _)| work > 0);
    priced.try_for_each(|(work, variable)| writeln!(out, "{work} -{variable} 0"))
}
