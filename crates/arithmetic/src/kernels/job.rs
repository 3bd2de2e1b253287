use crate::cdf::CdfOps;

/// A loop that is to be inlined, with all that it calls, into a function for one instruction set.
pub(crate) trait Job {
    type Output;

    fn run<V: CdfOps>(self) -> Self::Output;
}
