//! The samples of a JPEG stream.
//!
//! Decoders paint over damage, so they are given only what `jpeg-repack` has read to the last block.
//! `zune-jpeg` is the quick one, and takes what cameras write. It returns wrong samples without an error
//! where the components come in scans of their own or are sampled in rarer ways, so those go to
//! `jpeg-decoder`.

use jpeg_decoder::ColorTransform;
use nen::Error;
use zune_jpeg::{
    JpegDecoder,
    zune_core::{bytestream::ZCursor, colorspace::ColorSpace, options::DecoderOptions},
};

use super::segments::{APP0, APP14, DAC, DHT, JPG, SOF0, SOF15, SOS, Segments};
use crate::{
    errors::{cannot_keep, cut, damaged, unsupported},
    limits::check_header,
    raster::Raster,
};

/// What the components of a stream are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Components {
    /// As its markers say, to be turned into grey or RGB.
    Marked,
    /// YCbCr, to be turned into RGB.
    YCbCr,
    /// The samples themselves.
    Plain,
}

/// What the frame header says (T.81, B.2.2).
struct Frame {
    width: u32,
    height: u32,
    ids: Vec<u8>,
    /// Each component's horizontal and vertical factor, in a byte.
    sampling: Vec<u8>,
}

pub(crate) fn decode(stream: &[u8], kind: Components, max_pixels: u64) -> Result<Raster, Error> {
    let segments = Segments::of(stream);
    let frame = Frame::of(segments)?;
    check_header(frame.width, frame.height, max_pixels)?;
    let is_ycbcr = match (kind, &frame.sampling[..]) {
        (Components::Marked, [_]) => false,
        (Components::Marked, [_, _, _]) => is_marked_as_ycbcr(segments, &frame),
        (Components::Marked, [_, _, _, _]) => return Err(cannot_keep("CMYK samples")),
        (Components::YCbCr, [_, _, _]) => true,
        (Components::Plain, [first, others @ ..]) if others.len() < 4 => {
            if others.iter().any(|other| other != first) {
                return Err(Error::corrupt("subsampled JPEG data that is not marked as YCbCr"));
            }
            false
        }
        (_, all) => return Err(cannot_keep(format!("a JPEG of {} components", all.len()))),
    };
    jpeg_repack::components(stream).map_err(|error| match error.kind() {
        nen::ErrorKind::Unsupported => unsupported(format!("{error} is not read")),
        _ => error,
    })?;

    let channels = frame.sampling.len() as u8;
    let in_first_scan = segments.named(SOS, &[]).next().and_then(<[u8]>::first);
    let is_usual = in_first_scan == Some(&channels)
        && match frame.sampling[..] {
            [0x21 | 0x12 | 0x22, 0x11, 0x11] => is_ycbcr,
            _ => frame.sampling.iter().all(|&factors| factors == 0x11),
        };
    let mut raster = Raster::new(frame.width, frame.height, channels, 255)?;
    if !(is_usual && decode_usual(stream, is_ycbcr, &mut raster)) {
        decode_rare(stream, is_ycbcr, &mut raster)?;
    }
    Ok(raster)
}

/// Returns `false` if the decoder fails, or takes the components for something else.
fn decode_usual(stream: &[u8], is_ycbcr: bool, raster: &mut Raster) -> bool {
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    let options = options.set_strict_mode(false);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(stream), options);
    let Some(marked) = decoder.decode_headers().ok().and_then(|()| decoder.input_colorspace())
    else {
        return false;
    };
    // It converts nothing if it is asked for what it has.
    let wanted = match raster.channels {
        3 if is_ycbcr && marked != ColorSpace::YCbCr => return false,
        3 if is_ycbcr => ColorSpace::RGB,
        channels if marked.num_components() == channels.into() => marked,
        2 => ColorSpace::LumaA,
        _ => return false,
    };
    decoder.set_options(options.jpeg_set_out_colorspace(wanted));
    decoder.output_buffer_size() == Some(raster.samples.len())
        && decoder.decode_into(&mut raster.samples).is_ok()
}

fn decode_rare(stream: &[u8], is_ycbcr: bool, raster: &mut Raster) -> Result<(), Error> {
    if raster.channels.is_multiple_of(2) {
        return Err(unsupported("this layout of JPEG data with alpha is not read"));
    }
    let mut decoder = jpeg_decoder::Decoder::new(stream);
    decoder.set_color_transform(if is_ycbcr { ColorTransform::YCbCr } else { ColorTransform::RGB });
    decoder.set_max_decoding_buffer_size(raster.samples.len());
    let samples = decoder.decode().map_err(|error| match error {
        jpeg_decoder::Error::Unsupported(_) => unsupported("this sampling of a JPEG is not read"),
        _ => damaged("the JPEG", error),
    })?;
    if samples.len() != raster.samples.len() {
        return Err(Error::corrupt("the JPEG's headers disagree on its size"));
    }
    raster.samples = samples;
    Ok(())
}

/// libjpeg's rule: JFIF means YCbCr, else Adobe's marker says, and else the components' names do.
fn is_marked_as_ycbcr(segments: Segments<'_>, frame: &Frame) -> bool {
    let transform = || segments.named(APP14, b"Adobe").find_map(|body| body.get(6));
    segments.named(APP0, b"JFIF\0").next().is_some()
        || transform().map_or(frame.ids != b"RGB", |&transform| transform != 0)
}

impl Frame {
    fn of(mut segments: Segments<'_>) -> Result<Self, Error> {
        let is_frame = |it: u8| (SOF0..=SOF15).contains(&it) && ![DHT, JPG, DAC].contains(&it);
        let body = segments.find(|it| is_frame(it.0)).map(|it| it.1);
        let Some(&[_, y1, y0, x1, x0, _, ref components @ ..]) = body else {
            return Err(cut("the JPEG's headers"));
        };
        let column = |at: usize| components.chunks_exact(3).map(|it| it[at]).collect();
        Ok(Self {
            width: u16::from_be_bytes([x1, x0]).into(),
            height: u16::from_be_bytes([y1, y0]).into(),
            ids: column(0),
            sampling: column(1),
        })
    }
}
