use super::{Token, literals};

/// What each token costs, in [parts of a bit](Self::BIT).
#[derive(Clone, Debug)]
pub struct Prices {
    /// By [`Token::litlen`]. If a literal costs over 15 bits, the parse may not be the cheapest.
    pub litlens: [u8; Token::LITLENS],
    /// What a match's distance adds, by [`Token::slot`].
    pub slots: [u8; Token::SLOTS],
}

impl Prices {
    /// The price of one bit: the most at which a distance's price fits a byte.
    pub const BIT: u8 = 8;

    /// Prices to start from, if a literal costs so many [quarters of a bit](literals::BIT). Lengths and
    /// distances are priced about as in text.
    pub(super) fn guess(literal_cost: u32) -> Self {
        let literal = (literal_cost * u32::from(Self::BIT) / literals::BIT) as u8;
        let length = |len: usize| Self::BIT * (2 + len.ilog2() as u8);
        Self {
            litlens: core::array::from_fn(|litlen| match litlen {
                ..256 => literal,
                _ => length(litlen - Token::LENGTH_BIAS),
            }),
            slots: core::array::from_fn(|slot| {
                Self::BIT * (4 + (slot as u8 / 2).saturating_sub(1))
            }),
        }
    }

    /// Moves each price half the way to the other's.
    pub(super) fn blend(&mut self, other: &Self) {
        let litlens = self.litlens.iter_mut().zip(other.litlens);
        let slots = self.slots.iter_mut().zip(other.slots);
        litlens.chain(slots).for_each(|(own, other)| *own = own.midpoint(other));
    }
}
