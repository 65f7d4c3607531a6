//! Formulas of the notation as trees, from which Python builds those of SymPy.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use todd_dedekind::identity::TABLE;
use todd_poly::notation::{Dialect, parse_expression};
use todd_poly::{Expression, Style};

use crate::convert::Int;
use crate::errors::raise;

/// An `int`, the name of a variable, or a pair of a head and a list of operands. The head of a chain is the list of its operators.
fn tree<'py>(py: Python<'py>, formula: &Expression) -> PyResult<Bound<'py, PyAny>> {
    let operands = || {
        formula
            .operands()
            .into_iter()
            .map(|operand| tree(py, operand))
            .collect::<PyResult<Vec<_>>>()
    };
    let head = match formula {
        Expression::Number(number) => return Int(number.clone()).into_bound_py_any(py),
        Expression::Variable(name) => return name.into_bound_py_any(py),
        Expression::Chain(_, rest) => {
            let operators: Vec<_> = rest
                .iter()
                .map(|(operator, _)| operator.symbol(Style::Plain).trim().to_owned())
                .collect();
            return (operators, operands()?).into_bound_py_any(py);
        }
        Expression::Call(function, _) => function.name(),
        Expression::Pi => "Pi",
        Expression::Negative(_) => "-",
        Expression::Not(_) => "!",
        Expression::Power(_) => "^",
        Expression::If(_) => "if",
        _ => {
            return Err(PyValueError::new_err(format!(
                "`{formula:.80}` has no form in SymPy"
            )));
        }
    };
    (head, operands()?).into_bound_py_any(py)
}

#[pyfunction]
pub(crate) fn formula_tree<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    tree(
        py,
        &parse_expression(text, TABLE, Dialect::default()).map_err(raise)?,
    )
}
