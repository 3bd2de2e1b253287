//! Screenshots, drawings and palette pictures, in which a pixel is usually exactly like some other.
//!
//! Each of a few patterns of neighbours remembers the colour that last came after it, which finds
//! repeated letters and tiles. The coder asks in turn whether the pixel has one of those colours, or
//! that of a neighbour. If not, it sends its place in the palette, or else predicts each channel.

use alloc::{vec, vec::Vec};

use arithmetic::{
    Coder, Decoder, Encoder,
    model::{Bit, Nibble},
};
use codec_core::kernels::with_vectors;

use crate::{
    Error, Format,
    errors::{ErrorModel, LEVELS, code_bits, level},
    median,
    palette::{self, Colour},
};

const PATTERNS: usize = 4;
/// The patterns' colours, and those of the pixels to the left and above.
const GUESSES: usize = PATTERNS + 2;
const MARGIN: usize = 6;

pub(crate) fn encode(format: Format, samples: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    let (mut encoder, palette) = (Encoder::new(), palette::of(format, samples).unwrap_or_default());
    let mut model = Model::new(&mut encoder, format, samples.len(), palette)?;
    for row in samples.chunks_exact(format.row_bytes()) {
        model.code_row(&mut encoder, row)?;
    }
    out.extend(encoder.finish());
    Ok(())
}

pub(crate) fn decode(format: Format, payload: &[u8], samples: &mut [u8]) -> Result<(), Error> {
    let mut decoder = Decoder::new(payload);
    let mut model = Model::new(&mut decoder, format, samples.len(), Vec::new())?;
    for row in samples.chunks_exact_mut(format.row_bytes()) {
        model.code_row(&mut decoder, &[])?;
        for (pixel, &colour) in
            row.chunks_exact_mut(format.pixel_bytes()).zip(&model.rows[0][MARGIN..])
        {
            palette::write(colour, pixel);
        }
    }
    decoder.finish_all()
}

/// The size of the patterns' hash table for a band of `len` bytes.
fn slots(format: Format, len: usize) -> usize {
    (len / format.pixel_bytes()).next_power_of_two().clamp(1 << 12, 1 << 20)
}

/// The bytes of that table.
pub(crate) fn table_bytes(format: Format, len: usize) -> usize {
    slots(format, len) * size_of::<Memory>()
}

/// What came after a pattern: the colour, part of the pattern's hash, and how often in a row, up to 3.
#[derive(Clone, Copy, Default)]
struct Memory {
    colour: Colour,
    check: u16,
    streak: u8,
}

struct Model {
    format: Format,
    /// In order, or empty.
    palette: Vec<Colour>,
    /// This row and the two above.
    rows: [Vec<Colour>; 3],
    memories: Vec<Memory>,
    /// Which guess was right for each of the last pixels, three bits each.
    history: usize,
    answers: Vec<Bit>,
    /// For the high half of a place in the palette by that of the guess, and the low half by the high.
    places: Vec<Nibble>,
    errors: Vec<ErrorModel>,
}

#[inline(always)]
fn hash(seed: u64, colours: &[Colour]) -> u64 {
    colours.iter().fold(seed, |hash, &colour| {
        (hash.rotate_left(29) ^ colour).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

impl Model {
    /// Codes the palette.
    fn new(
        coder: &mut impl Coder,
        format: Format,
        len: usize,
        mut palette: Vec<Colour>,
    ) -> Result<Self, Error> {
        palette.resize(code_bits(coder, palette.len() as u32, 9)?.min(256) as usize, 0);
        for colour in &mut palette {
            let mut bytes = colour.to_le_bytes();
            for byte in &mut bytes[..format.pixel_bytes()] {
                *byte = code_bits(coder, (*byte).into(), 8)? as u8;
            }
            *colour = Colour::from_le_bytes(bytes);
        }
        if !palette::is_in_order(&palette) {
            return Err(Error::corrupt("a palette that is out of order"));
        }
        Ok(Self {
            format,
            palette,
            rows: [(); 3].map(|()| vec![0; format.width + 2 * MARGIN]),
            memories: vec![Memory::default(); slots(format, len)],
            history: 0,
            answers: vec![Bit::new(); (GUESSES * 5) << (GUESSES + 3)],
            places: vec![Nibble::new(); 16 * 16 + 16 * 2],
            errors: (0..format.channels * LEVELS)
                .map(|index| ErrorModel::new(index % LEVELS))
                .collect(),
        })
    }

    /// Leaves the row in `self.rows[0]`. A decoder has no `samples`.
    fn code_row(&mut self, coder: &mut impl Coder, samples: &[u8]) -> Result<(), Error> {
        if coder.is_exhausted() {
            return Err(Error::truncated());
        }
        self.rows.rotate_right(1);
        let mut colours = samples.chunks_exact(self.format.pixel_bytes()).map(palette::read);
        with_vectors(
            #[inline(always)]
            || {
                for x in MARGIN..MARGIN + self.format.width {
                    self.rows[0][x] = self.code_pixel(coder, x, colours.next().unwrap_or(0))?;
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn code_pixel(
        &mut self,
        coder: &mut impl Coder,
        x: usize,
        colour: Colour,
    ) -> Result<Colour, Error> {
        let [row, above, top] = &self.rows;
        let (left, up) = (row[x - 1], above[x]);
        let (pair, line) = (hash(1, &[left, up]), hash(2, &row[x - 4..x]));
        let near = hash(pair, &[above[x - 1], above[x + 1]]);
        let wide = hash(
            near ^ line,
            &[above[x - 2], above[x + 2], top[x - 1], top[x], top[x + 1], row[x - 6]],
        );
        let hashes = [wide, near, line, pair];

        let (mut guesses, mut streaks) = ([left; GUESSES], [0; GUESSES]);
        guesses[GUESSES - 1] = up;
        let slot = |hash: u64| (hash >> 40) as usize & (self.memories.len() - 1);
        let slots = [slot(wide), slot(near), slot(line), slot(pair)];
        for index in 0..PATTERNS {
            let memory = self.memories[slots[index]];
            if memory.check == (hashes[index] >> 24) as u16 {
                (guesses[index], streaks[index]) = (memory.colour, usize::from(memory.streak) + 1);
            }
        }

        let mut right = GUESSES;
        for index in 0..GUESSES {
            let agreeing = (0..GUESSES).fold(0, |bits, other| {
                bits | usize::from(guesses[other] == guesses[index]) << other
            });
            let is_open = |other: usize| other >= PATTERNS || streaks[other] > 0;
            if !is_open(index)
                || (0..index).any(|other| is_open(other) && agreeing >> other & 1 == 1)
            {
                continue;
            }
            let model = &mut self.answers
                [(((index * 5 + streaks[index]) << GUESSES) | agreeing) << 3 | self.history];
            let is_right = coder.code_bit(colour == guesses[index], model.chance_of_one());
            model.update(is_right);
            if is_right {
                right = index;
                break;
            }
        }
        self.history = if right == GUESSES { 6 + usize::from(self.history >= 6) } else { right };
        let colour = match guesses.get(right) {
            Some(&guess) => guess,
            None if self.palette.is_empty() => self.code_channels(coder, x, colour)?,
            None => self.code_place(coder, [left, up], colour)?,
        };
        for index in 0..PATTERNS {
            let streak = if streaks[index] > 0 && guesses[index] == colour {
                streaks[index].min(3)
            } else {
                0
            };
            self.memories[slots[index]] =
                Memory { colour, check: (hashes[index] >> 24) as u16, streak: streak as u8 };
        }
        Ok(colour)
    }

    fn code_place(
        &mut self,
        coder: &mut impl Coder,
        neighbours: [Colour; 2],
        colour: Colour,
    ) -> Result<Colour, Error> {
        let [left, up, place] =
            [neighbours[0], neighbours[1], colour].map(|it| palette::place(&self.palette, it));
        let mut code = |context: usize, nibble: usize| {
            let nibble = coder.code(&self.places[context], nibble)?;
            self.places[context].update(nibble);
            Ok::<usize, Error>(nibble)
        };
        let (high, context) = match self.palette.len() {
            ..=16 => (0, left % 16 * 16 + up % 16),
            _ => {
                let high = code(left / 16 % 16 * 16 + up / 16 % 16, place / 16)?;
                (high, 256 + 2 * high + usize::from(left / 16 == high))
            }
        };
        let place = 16 * high + code(context, place % 16)?;
        self.palette
            .get(place)
            .copied()
            .ok_or_else(|| Error::corrupt("a colour outside the palette"))
    }

    /// Each channel by the median, with red and blue expected to be off by as much as green was.
    fn code_channels(
        &mut self,
        coder: &mut impl Coder,
        x: usize,
        colour: Colour,
    ) -> Result<Colour, Error> {
        let (format, [row, above, _]) = (self.format, &self.rows);
        let (most, mut coded, mut green_error) = ((1 << format.bits()) - 1, 0, 0i32);
        for index in 0..format.channels {
            let shift = format.bits() * format.channel(index) as u32;
            let [left, up, corner, ahead, own] =
                [row[x - 1], above[x], above[x - 1], above[x + 1], colour]
                    .map(|it| (it >> shift) as i32 & most);
            let is_chroma = format.channels >= 3 && (1..3).contains(&index);
            let busy = left.abs_diff(corner) + up.abs_diff(corner) + up.abs_diff(ahead);
            let size =
                if is_chroma { 4 * busy + 16 * green_error.unsigned_abs() } else { 32 * busy };
            let expected = median::of(left, up, corner) + if is_chroma { green_error } else { 0 };
            let error = self.errors[index * LEVELS + level(size)]
                .code(coder, format.wrap(own - expected))?;
            green_error = if index == 0 { format.wrap(error) } else { green_error };
            coded |= (((expected + error) & most) as Colour) << shift;
        }
        Ok(coded)
    }
}
