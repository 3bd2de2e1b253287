//! Pixels to a unit of length, kept as the file's own fractions.

use std::fmt;

use nen::{Error, Picture};

use crate::attributes::{self, RESOLUTION};

/// Numbered as TIFF's ResolutionUnit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// The two figures give only the shape of a pixel.
    None = 1,
    Inch = 2,
    Centimetre = 3,
}

impl Unit {
    pub(crate) fn from_number(number: u64) -> Option<Self> {
        [Self::None, Self::Inch, Self::Centimetre].into_iter().find(|&unit| unit as u64 == number)
    }
}

/// A numerator and a denominator.
pub(crate) type Fraction = [u32; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Resolution {
    pub(crate) unit: Unit,
    pub(crate) x: Fraction,
    pub(crate) y: Fraction,
}

impl Resolution {
    /// `None` for the ways in which files say that they have none: a zero, or 1 to 1 with no unit.
    pub(crate) fn new(unit: Unit, x: Fraction, y: Fraction) -> Option<Self> {
        let is_blank = unit == Unit::None && x[0] == x[1] && y[0] == y[1];
        (!is_blank && !x.contains(&0) && !y.contains(&0)).then_some(Self { unit, x, y })
    }

    /// From the pixels to a metre, as PNG and BMP count.
    pub(crate) fn per_metre(x: u32, y: u32) -> Option<Self> {
        Self::new(Unit::Centimetre, [x, 100], [y, 100])
    }

    /// The nearest whole numbers to a metre, or with no unit two that keep the shape. `None` if they do
    /// not fit PNG's and BMP's 31 bits.
    pub(crate) fn whole(self) -> Option<[u32; 2]> {
        let figures = [self.x, self.y].map(quotient);
        let scale = match self.unit {
            Unit::None if figures.iter().all(|figure| figure.fract() == 0.0) => 1.0,
            // Six digits of the shape.
            Unit::None => 1e6 / figures[0].max(figures[1]),
            Unit::Inch => 1.0 / 0.0254,
            Unit::Centimetre => 100.0,
        };
        let whole = figures.map(|figure| (figure * scale).round());
        let fits = whole.iter().all(|figure| (1.0..=i32::MAX.into()).contains(figure));
        fits.then(|| whole.map(|figure| figure as u32))
    }

    pub(crate) fn of(picture: &Picture) -> Result<Option<Self>, Error> {
        let Some([unit, figures @ ..]) = attributes::fixed::<17>(picture, RESOLUTION)? else {
            return Ok(None);
        };
        let figure = |at: usize| u32::from_le_bytes(figures.as_chunks().0[at]);
        let resolution = Unit::from_number(unit.into())
            .and_then(|unit| Self::new(unit, [figure(0), figure(1)], [figure(2), figure(3)]));
        resolution.map(Some).ok_or_else(|| attributes::malformed(RESOLUTION))
    }
}

/// Gives `picture` the resolution, if there is one.
pub(crate) fn attach(picture: Picture, resolution: Option<Resolution>) -> Result<Picture, Error> {
    let Some(Resolution { unit, x, y }) = resolution else { return Ok(picture) };
    let figures = x.into_iter().chain(y).flat_map(u32::to_le_bytes);
    picture.with_attribute(RESOLUTION, [unit as u8].into_iter().chain(figures).collect())
}

fn quotient([numerator, denominator]: Fraction) -> f64 {
    f64::from(numerator) / f64::from(denominator)
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = [self.x, self.y].map(quotient);
        let dpi =
            |per_unit: f64, units_to_inch: f64| (10.0 * per_unit * units_to_inch).round() / 10.0;
        match self.unit {
            Unit::None => write!(f, "resolution {x} x {y} with no unit"),
            Unit::Inch => write!(f, "{} x {} dpi", dpi(x, 1.0), dpi(y, 1.0)),
            Unit::Centimetre => write!(f, "{} x {} dpi", dpi(x, 2.54), dpi(y, 2.54)),
        }
    }
}
