//! The state of spectral selection and successive approximation (ITU-T T.81, G.1.1.1): which bits of
//! which coefficients the scans have brought so far.

use crate::{
    Error,
    scan::{Kind, Scan},
};

/// For each component and zigzag index, the point transform `Al` of the last scan that had it.
pub(crate) struct Progression([[Option<u32>; 64]; 4]);

impl Progression {
    pub(crate) fn new() -> Self {
        Self([[None; 64]; 4])
    }

    /// Notes `scan`, and returns whether it follows on from the earlier ones with no bit left out.
    /// Fails if it has a bit that has come before, since a block can hold only one of the two.
    pub(crate) fn advance(&mut self, scan: &Scan) -> Result<bool, Error> {
        let is_refinement = matches!(scan.kind, Kind::DcRefinement | Kind::AcRefinement);
        let expected = is_refinement.then_some(scan.point_transform + 1);
        let mut follows_on = true;
        for plane in scan.planes() {
            for sent in &mut self.0[plane][scan.coefficients()] {
                if sent.is_some_and(|last| !is_refinement || last <= scan.point_transform) {
                    return Err(Error::corrupt("a scan repeats what an earlier one had"));
                }
                follows_on &= sent.replace(scan.point_transform) == expected;
            }
        }
        Ok(follows_on)
    }

    /// Whether every bit of this many components has come.
    pub(crate) fn is_complete(&self, components: usize) -> bool {
        self.0[..components].as_flattened().iter().all(|&sent| sent == Some(0))
    }
}
