//! The OPB format of the Pseudo-Boolean Competition.

use std::io::{self, Write};

use super::Export;

pub(super) fn write(export: &Export<'_>, out: &mut impl Write) -> io::Result<()> {
    let model = export.model;
    writeln!(
        out,
        "* #variable= {} #constraint= {}",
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
