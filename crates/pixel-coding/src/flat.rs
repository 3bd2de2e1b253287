//! The flat model: screenshots, drawings and palette pictures, where a pixel usually equals some other.
//!
//! # Algorithm
//! A numeric predictor does badly on text and sharp edges, where colours are symbols and not magnitudes.
//! This is a match model in two dimensions. Four contexts of neighbouring pixels are hashed into one
//! table, whose slots hold the colour that last followed the context. That finds repeated letters and
//! tiles with no search.
//!
//! | Context | Pixels |
//! | --- | --- |
//! | `wide` | those of `near` and `line`, and six more, up to two rows above |
//! | `near` | left, above, above left and above right |
//! | `line` | the four to the left |
//! | `pair` | left and above |
//!
//! The *candidates* are those four colours in that order, and then the pixels to the left and above. One
//! binary decision for each says whether it is the pixel; a colour that has been refused is not offered
//! again. If all miss, the pixel is coded as a palette index, or without a palette as MED residuals.
//!
//! # Optimisations
//! Most pixels take one binary decision for all their channels. A slot keeps 16 check bits in place of its
//! context; a collision only offers a poor candidate, and does so at both ends alike.

use alloc::{vec, vec::Vec};

use arithmetic::{
    Coder, Decoder, Encoder,
    model::{Bit, Nibble},
};
use codec_core::{kernels::with_vectors, support::ModelTable};

use crate::{
    Error, Format, med,
    palette::{self, Colour},
    residual::{LEVELS, ResidualModel, code_bits, level},
};

const CONTEXTS: usize = 4;
/// The contexts' colours, and those of the pixels to the left and above.
const CANDIDATES: usize = CONTEXTS + 2;
/// The zeros on either side of a row. The widest context reaches six pixels to the left.
const MARGIN: usize = 6;

pub(crate) fn encode(format: Format, samples: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    let mut encoder = Encoder::new();
    let palette = palette::of(format, samples).unwrap_or_default();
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

/// The slots of the hash table for a band of `len` bytes: about one for each pixel. The cap of 16 MiB
/// trades evictions in a large band for memory and cache misses.
fn slots(format: Format, len: usize) -> usize {
    (len / format.pixel_bytes()).next_power_of_two().clamp(1 << 12, 1 << 20)
}

/// The bytes of that table.
pub(crate) fn table_bytes(format: Format, len: usize) -> usize {
    slots(format, len) * size_of::<Slot>()
}

/// A slot of the hash table.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// The colour that last followed the context.
    colour: Colour,
    /// More bits of the context's hash, which tell it from others with the same slot.
    check: u16,
    /// How many times in a row `colour` was right, up to 3.
    streak: u8,
}

struct Model {
    format: Format,
    /// In order, or empty.
    palette: Vec<Colour>,
    /// This row and the two above.
    rows: [Vec<Colour>; 3],
    table: ModelTable<Slot>,
    /// The number of slots, less one.
    mask: usize,
    /// Which candidate the last pixel was: 0 to 5, or 6 after one miss and 7 after several.
    history: usize,
    /// The probability that a candidate is the pixel: by its number, its confidence, the set of
    /// candidates that equal it, and `history`.
    hit_models: ModelTable<Bit>,
    /// 256 models for an index's first nibble, by those of the pixels to the left and above. With over 16
    /// colours, 32 more for its low nibble, by the high one and whether the left pixel shares that.
    index_models: ModelTable<Nibble>,
    /// For each channel and activity level.
    residual_models: ModelTable<ResidualModel>,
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
        // A band has a palette or residuals, never both.
        let (indexes, residuals) =
            if palette.is_empty() { (0, format.channels * LEVELS) } else { (16 * 16 + 16 * 2, 0) };
        let hits = (CANDIDATES * 5) << (CANDIDATES + 3);
        let slots = slots(format, len);
        let touched = |per_pixel| format.touched(len, per_pixel);
        // The values that a neighbour's first nibble can take. With its pairs come two models for each.
        let nibbles = 1 + if palette.len() <= 16 { palette.len() } else { palette.len() / 16 };
        let touched_indexes = touched(2).map(|most| most.min(nibbles * (nibbles + 2)));
        Ok(Self {
            format,
            palette,
            rows: [(); 3].map(|()| vec![0; format.width + 2 * MARGIN]),
            table: ModelTable::new(slots, touched(CONTEXTS), |_| Slot::default()),
            mask: slots - 1,
            history: 0,
            hit_models: ModelTable::new(hits, touched(2), |_| Bit::new()),
            index_models: ModelTable::new(indexes, touched_indexes, |_| Nibble::new()),
            residual_models: ModelTable::new(residuals, touched(format.channels), |index| {
                ResidualModel::new(index % LEVELS)
            }),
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
        let left = row[x - 1];
        let up = above[x];
        let pair = hash(1, &[left, up]);
        let line = hash(2, &row[x - 4..x]);
        let near = hash(pair, &[above[x - 1], above[x + 1]]);
        let wide = hash(
            near ^ line,
            &[above[x - 2], above[x + 2], top[x - 1], top[x], top[x + 1], row[x - 6]],
        );
        let hashes = [wide, near, line, pair];

        let mut candidates = [left; CANDIDATES];
        // For a context's candidate: 0 if the table has none, and else its streak plus one.
        let mut confidence = [0; CANDIDATES];
        candidates[CANDIDATES - 1] = up;
        let slot = |hash: u64| (hash >> 40) as usize & self.mask;
        let slots = [slot(wide), slot(near), slot(line), slot(pair)];
        for index in 0..CONTEXTS {
            let entry = *self.table.get_mut(slots[index]);
            if entry.check == (hashes[index] >> 24) as u16 {
                candidates[index] = entry.colour;
                confidence[index] = usize::from(entry.streak) + 1;
            }
        }

        let mut hit = CANDIDATES;
        for index in 0..CANDIDATES {
            let agreeing = (0..CANDIDATES).fold(0, |bits, other| {
                bits | usize::from(candidates[other] == candidates[index]) << other
            });
            let is_present = |other: usize| other >= CONTEXTS || confidence[other] > 0;
            if !is_present(index)
                || (0..index).any(|other| is_present(other) && agreeing >> other & 1 == 1)
            {
                continue;
            }
            let model = self.hit_models.get_mut(
                (((index * 5 + confidence[index]) << CANDIDATES) | agreeing) << 3 | self.history,
            );
            let is_hit = coder.code_bit(colour == candidates[index], model.chance_of_one());
            model.update(is_hit);
            if is_hit {
                hit = index;
                break;
            }
        }
        self.history = if hit == CANDIDATES { 6 + usize::from(self.history >= 6) } else { hit };
        let colour = match candidates.get(hit) {
            Some(&candidate) => candidate,
            None if self.palette.is_empty() => self.code_channels(coder, x, colour)?,
            None => self.code_index(coder, [left, up], colour)?,
        };
        for index in 0..CONTEXTS {
            let streak = if confidence[index] > 0 && candidates[index] == colour {
                confidence[index].min(3)
            } else {
                0
            };
            *self.table.get_mut(slots[index]) =
                Slot { colour, check: (hashes[index] >> 24) as u16, streak: streak as u8 };
        }
        Ok(colour)
    }

    /// Codes a colour that no candidate had, as its index in the palette.
    fn code_index(
        &mut self,
        coder: &mut impl Coder,
        neighbours: [Colour; 2],
        colour: Colour,
    ) -> Result<Colour, Error> {
        let [left, up, index] =
            [neighbours[0], neighbours[1], colour].map(|it| palette::index_of(&self.palette, it));
        let mut code = |context: usize, nibble: usize| {
            let model = self.index_models.get_mut(context);
            let nibble = coder.code(&*model, nibble)?;
            model.update(nibble);
            Ok::<usize, Error>(nibble)
        };
        let (high, context) = match self.palette.len() {
            ..=16 => (0, left % 16 * 16 + up % 16),
            _ => {
                let high = code(left / 16 % 16 * 16 + up / 16 % 16, index / 16)?;
                (high, 256 + 2 * high + usize::from(left / 16 == high))
            }
        };
        let index = 16 * high + code(context, index % 16)?;
        self.palette
            .get(index)
            .copied()
            .ok_or_else(|| Error::corrupt("a colour outside the palette"))
    }

    /// Codes a colour that no candidate had, as each channel's MED residual. Green's residual is added to
    /// the predictions of red and blue, and is part of their activity.
    fn code_channels(
        &mut self,
        coder: &mut impl Coder,
        x: usize,
        colour: Colour,
    ) -> Result<Colour, Error> {
        let format = self.format;
        let [row, above, _] = &self.rows;
        let most = (1 << format.bits()) - 1;
        let mut coded = 0;
        let mut green_residual = 0i32;
        for index in 0..format.channels {
            let shift = format.bits() * format.channel(index) as u32;
            let [left, up, corner, up_right, own] =
                [row[x - 1], above[x], above[x - 1], above[x + 1], colour]
                    .map(|it| (it >> shift) as i32 & most);
            let is_chroma = format.channels >= 3 && (1..3).contains(&index);
            let gradients = left.abs_diff(corner) + up.abs_diff(corner) + up.abs_diff(up_right);
            let activity = if is_chroma {
                4 * gradients + 16 * green_residual.unsigned_abs()
            } else {
                32 * gradients
            };
            let prediction =
                med::predict_sample(left, up, corner) + if is_chroma { green_residual } else { 0 };
            let residual = self
                .residual_models
                .get_mut(index * LEVELS + level(activity))
                .code(coder, format.wrap(own - prediction))?;
            green_residual = if index == 0 { format.wrap(residual) } else { green_residual };
            coded |= (((prediction + residual) & most) as Colour) << shift;
        }
        Ok(coded)
    }
}
