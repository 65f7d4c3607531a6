//! `todd zeta`.

use clap::{ArgGroup, Args};
use todd_report::{Format, ZetaReport};
use todd_zeta::{Discriminant, Form, Method, Table};

use crate::arguments::{integer, integers, small};
use crate::context::{Context, name_witness, one_of};
use crate::failure::{Failure, Outcome, refuse};

/// Partial zeta values of the narrow classes of a real quadratic field or order
#[derive(Args, Debug)]
#[command(group(ArgGroup::new("source").args(["discriminant", "field", "form", "ideal", "matrix"])))]
#[command(after_help = "\
Examples:
  todd zeta 60060 --at -1
  todd zeta --field 7 --check
  todd zeta --form -1,0,3 --at 0,-2
  todd zeta --ideal 2,8 --disc 40 --method meyer")]
pub(super) struct Zeta {
    /// All classes of this discriminant: positive, no square, and 0 or 1 mod 4
    #[arg(value_name = "D")]
    discriminant: Option<String>,
    /// All classes of the field Q(√d), for squarefree d
    #[arg(long, value_name = "d")]
    field: Option<String>,
    /// The class of the primitive form Ax² + Bxy + Cy²
    #[arg(long, value_name = "A,B,C")]
    form: Option<String>,
    /// The class of the ideal [A, (B + √D)/2]
    #[arg(long, value_name = "A,B", requires = "disc")]
    ideal: Option<String>,
    /// The discriminant of the ideal
    #[arg(long, value_name = "D", requires = "ideal", conflicts_with_all = ["discriminant", "field", "form", "matrix"])]
    disc: Option<String>,
    /// The class of the hyperbolic matrix (P Q; R S) of determinant 1
    #[arg(long, value_name = "P,Q,R,S")]
    matrix: Option<String>,
    /// The arguments s, none above 0
    #[arg(long, value_name = "S,...", default_value = "0,-1,-2", value_delimiter = ',', value_parser = small::<i32>)]
    at: Vec<i32>,
    /// cycle sums over reduced forms; meyer and siegel use Dedekind sums of the unit
    #[arg(long, default_value = "auto", value_parser = one_of::<Method>(&["auto", "cycle", "meyer", "siegel"]))]
    method: Method,
    /// Add the fundamental unit, in text and JSON
    #[arg(long)]
    unit: bool,
    /// Add each class's cycle of reduced forms, in text and JSON
    #[arg(long)]
    cycles: bool,
}

impl Zeta {
    fn table(&self) -> Outcome<ZetaReport> {
        let all = |discriminant| Ok(ZetaReport::new(Table::all(&discriminant, &self.at, self.method)?));
        let one =
            |form: Form| Outcome::Ok(ZetaReport::new(Table::one(form.class()?, &self.at, self.method)?));
        if let Some(argument) = &self.discriminant {
            all(Discriminant::or_point_to_field(integer(argument)?, |d| format!("give --field {d}"))?)
        } else if let Some(radicand) = &self.field {
            all(Discriminant::of_field(integer(radicand)?)?)
        } else if let Some(list) = &self.form {
            let [a, b, c] = integers(list, "--form A,B,C")?;
            one(Form::new(a, b, c)?)
        } else if let (Some(list), Some(disc)) = (&self.ideal, &self.disc) {
            let [a, b] = integers(list, "--ideal A,B")?;
            one(Form::from_ideal(a, b, &Discriminant::new(integer(disc)?)?)?)
        } else if let Some(list) = &self.matrix {
            let (form, power) = Form::from_matrix(integers(list, "--matrix P,Q,R,S")?)?;
            Ok(one(form)?.with_matrix_power(power))
        } else {
            refuse("give a discriminant, as in 60060, or one of --field, --form, --ideal and --matrix")
        }
    }

    pub(super) fn run(self, context: &mut Context) -> Outcome {
        if self.unit || self.cycles {
            let offered = context.options.format.among(&[Format::Text, Format::Json]);
            offered.map_err(|error| Failure::from(error).within("with --unit or --cycles"))?;
        }
        let check = context.options.check;
        let report = context.emit(|| {
            let report = self.table()?;
            let report = if self.unit { report.with_unit()? } else { report };
            let report = if self.cycles { report.with_cycles()? } else { report };
            Ok(if check { report.checked()? } else { report })
        })?;
        name_witness(report.witness())
    }
}
