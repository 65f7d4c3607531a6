//! What `todd cone` is asked.

use todd_arith::Result;

use super::ConeReport;
use crate::cone_input::ConeInput;
use crate::request::{Answer, Request};

/// A cone's normal form, dual and decompositions.
#[derive(Clone, Debug, Default)]
pub struct ConeRequest {
    /// The cone.
    pub cone: ConeInput,
    /// Whether to check both decompositions.
    pub check: bool,
}

impl Request for ConeRequest {
    fn run(self) -> Result<Box<dyn Answer>> {
        match self
            .cone
            .cone(|size| crate::cost::admit_rays(size.pieces, size.bits))?
        {
            todd_series::AnyCone::Plane(cone) => {
                Ok(Box::new(ConeReport::compute(cone, self.check)?))
            }
            cone => Ok(Box::new(super::space::SpaceReport::new(cone, self.check)?)),
        }
    }
}
