//! The choices that ITU-T T.81 leaves to an encoder, and the rules that real files break: all that it
//! takes beside the coefficients to write the same bytes again.
//!
//! Each list is read on with zeros once it is used up, and zero means "as usual". So a file with no
//! oddity of one kind stores nothing for it.

use alloc::vec::Vec;

use codec_core::varint;

use crate::Error;

/// The lists, as vectors for the encoder and as [`List`]s for the writer.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Habits<L> {
    /// For each piece, the bits that fill its last byte, inverted.
    pub(crate) paddings: L,
    /// Where an EOB run ends though the next block could have joined it: for each such cut, how many
    /// blocks did join a run since the last. Encoders cut runs where their buffers happen to fill.
    pub(crate) cuts: L,
    /// Where the [`ZrlHabit`] changes.
    pub(crate) zrl_changes: L,
    /// Each piece that is not a whole restart interval with the right marker after it: a [`Break`].
    pub(crate) breaks: L,
}

impl<L> Habits<L> {
    /// In the order of the stream.
    pub(crate) fn lists(&mut self) -> [&mut L; 4] {
        [&mut self.paddings, &mut self.cuts, &mut self.zrl_changes, &mut self.breaks]
    }
}

impl Habits<Vec<u8>> {
    pub(crate) fn as_lists(&self) -> Habits<List<'_>> {
        Habits {
            paddings: List(&self.paddings),
            cuts: List(&self.cuts),
            zrl_changes: List(&self.zrl_changes),
            breaks: List(&self.breaks),
        }
    }
}

/// What is left of a list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List<'a>(pub(crate) &'a [u8]);

impl List<'_> {
    pub(crate) fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub(crate) fn number(&mut self) -> Result<u64, Error> {
        if self.0.is_empty() { Ok(0) } else { varint::read(&mut self.0) }
    }

    /// A number that counts something in memory, so that one too large fails the next check.
    pub(crate) fn size(&mut self) -> Result<usize, Error> {
        Ok(usize::try_from(self.number()?).unwrap_or(usize::MAX))
    }
}

/// How a piece differs from a whole restart interval.
pub(super) struct Break {
    /// The MCUs that it lacks at its end.
    pub(super) lacking: usize,
    /// The bytes of the skeleton that follow it in place of a restart marker.
    pub(super) strays: usize,
    /// The MCUs between it and the next piece.
    pub(super) skipped: usize,
}

impl Break {
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        for number in [self.lacking, self.strays, self.skipped] {
            varint::write(number as u64, out);
        }
    }

    pub(super) fn read(list: &mut List<'_>) -> Result<Self, Error> {
        Ok(Self { lacking: list.size()?, strays: list.size()?, skipped: list.size()? })
    }
}

/// How many ZRL symbols an encoder writes after a block's last coefficient, where EOB alone would do.
///
/// The low two bits are the most that it writes. The third says whether they may take in the block's
/// last zero. A scan has two habits: for blocks with a new coefficient, and for those without.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ZrlHabit(pub(super) u8);

impl ZrlHabit {
    pub(super) const BITS: u32 = 3;
    pub(super) const NONE: Self = Self(0);

    /// The ZRL symbols for a block that ends with this many zeros.
    pub(super) fn count(self, zeros: usize) -> usize {
        let usable = if self.0 & 4 == 0 { zeros.saturating_sub(1) } else { zeros };
        (usable / 16).min(usize::from(self.0 & 3))
    }

    /// The likeliest habit that gives `count`. The usual one writes a ZRL at each sixteenth zero.
    pub(super) fn explaining(count: usize, zeros: usize) -> Self {
        let mut habits = [7, 3, 6, 2, 5, 1].map(Self).into_iter();
        habits.find(|habit| count > 0 && habit.count(zeros) == count).unwrap_or(Self::NONE)
    }
}
