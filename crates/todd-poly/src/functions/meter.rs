//! The watch on the work of an evaluation, and what functions remember during it.

use std::any::Any;

use todd_arith::Result;
use todd_arith::runtime::{Cost, checkpoint, limit};

use crate::cost::arithmetic_steps;

/// The longest value that an expression may reach: ten times the longest argument.
const MAX_VALUE_DIGITS: f64 = 2e7;

/// Counts the work of evaluations, and refuses it as soon as the whole is seen to be hopeless.
pub struct Meter {
    /// How often the whole expression will be evaluated.
    pub(crate) cases: f64,
    /// How often the sums around the current place repeat it in one case.
    pub(crate) repeats: f64,
    /// The steps so far.
    pub(crate) spent: f64,
    /// The steps after which the evaluation is given up, whatever the job allows.
    most_steps: f64,
    memory: Box<dyn Any>,
}

impl Meter {
    /// For an expression that will be evaluated in this many cases.
    pub fn new(cases: f64) -> Self {
        Self {
            cases,
            repeats: 1.0,
            spent: 0.0,
            most_steps: f64::INFINITY,
            memory: Box::new(()),
        }
    }

    /// Gives up, with an error of the kind `Limit`, once so many steps are spent.
    pub fn limit_to(&mut self, most_steps: f64) {
        self.most_steps = most_steps;
    }

    fn count(&mut self, steps: f64) -> Result<()> {
        self.spent += steps;
        if self.spent > self.most_steps {
            return Err(limit(format!(
                "its values take more than {:.0e} steps",
                self.most_steps
            )));
        }
        Ok(())
    }

    /// The number of cases.
    pub fn cases(&self) -> f64 {
        self.cases
    }

    /// The steps so far.
    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// What a crate's functions keep from call to call. It begins as its default.
    pub fn memory<T: Any + Default>(&mut self) -> &mut T {
        if !self.memory.is::<T>() {
            self.memory = Box::<T>::default();
        }
        self.memory
            .downcast_mut()
            .unwrap_or_else(|| unreachable!("it was just given this type"))
    }

    /// Counts work that is done each time this place is reached.
    pub fn spend(&mut self, steps: f64, what: &str) -> Result<()> {
        self.count(steps)?;
        Cost::steps(self.cases * self.repeats * steps).admit(what)
    }

    /// Counts work whose result is remembered. Whether the sums around it repeat it shows only as they run.
    pub fn spend_once(&mut self, steps: f64, what: &str) -> Result<()> {
        self.count(steps)?;
        Cost::steps(self.cases * steps).admit(what)
    }

    /// Counts an operation on values of this many bits.
    pub fn spend_on(&mut self, bits: f64) -> Result<()> {
        if bits < 256.0 {
            return Ok(());
        }
        if bits * std::f64::consts::LOG10_2 > MAX_VALUE_DIGITS {
            return Err(limit(format!(
                "a value in the expression exceeds the limit of {MAX_VALUE_DIGITS} digits"
            )));
        }
        checkpoint()?;
        self.spend(arithmetic_steps(bits), "the arithmetic of all cases")
    }
}
