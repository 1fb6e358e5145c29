//! The OPB format of the Pseudo-Boolean Competition.

use std::io::{self, Write};

use super::Export;

/// The count of equalities, and the bits of the largest sum of sizes of the numbers on one line.
pub(super) fn header_of_2024(export: &Export<'_>) -> String {
    let objective = export.model.objective().map(u64::from).sum();
    let constraints = export.clauses.iter().map(|clause| {
        export.model.literals(clause.shape).count() as u64
            + export.right_hand_side(clause).unsigned_abs()
    });
    format!(" #equal= 0 intsize= {}", constraints.fold(objective, u64::max).max(1).ilog2() + 1)
}

pub(super) fn write(
    export: &Export<'_>,
    out: &mut impl Write,
    more_header: &str,
) -> io::Result<()> {
    let model = export.model;
    writeln!(
        out,
        "* #variable= {} #constraint= {}{more_header}",
        model.objective().len(),
        export.clauses.len()
    )?;
    export.legend(out, '*')?;
    write!(out, "min:")?;
    model
        .objective()
        .zip(1..)
        .try_for_each(|(work, variable)| write!(out, " +{work} x{variable}"))?;
    writeln!(out, " ;")?;
    for clause in &export.clauses {
        export.describe(out, '*', clause.origin)?;
        for lit in model.literals(clause.shape) {
            write!(out, "{}1 x{} ", if lit.value() { '+' } else { '-' }, lit.variable() + 1)?;
        }
        writeln!(out, ">= {} ;", export.right_hand_side(clause))?;
    }
    Ok(())
}
