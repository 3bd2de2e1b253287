//! The jobs that the page asks for. Each takes an upload and a query, and keeps nothing.

use std::{io::Read, time::Duration};

use nen::{Comparison, Error, ErrorKind, Measurement, Picture, Reader, Registry, Writer};
use nen_explain::{Message, Request};
use nen_image::FileFormat;
use serde::{Deserialize, Serialize};
use serde_json::json;

pub(crate) const MAX_UPLOAD: usize = 64 << 20;
const MAX_DECODED: u64 = 256 << 20;
/// A pixel takes at most 8 bytes.
const MAX_PIXELS: u64 = MAX_DECODED / 8;
const BYTES: &str = "application/octet-stream";
const PNG: &str = "image/png";

/// A media type, and the content.
pub(crate) type Reply = (&'static str, Vec<u8>);
type Job = fn(&Options, &[u8]) -> Result<Reply, Error>;

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Options {
    spec: String,
    /// Whether the upload is a picture, to be coded by its samples.
    pixels: bool,
    weights: Option<String>,
    decode: bool,
}

pub(crate) fn find(path: &str) -> Option<Job> {
    Some(match path.strip_prefix("/api/")? {
        "about" => about,
        "inspect" => inspect,
        "measure" => measure,
        "compress" => compress,
        "restore" => restore,
        "picture" => picture,
        "residual" => residual,
        "csv" => csv,
        "text" => text,
        "explain" => explain,
        _ => return None,
    })
}

fn reply(value: impl Serialize) -> Result<Reply, Error> {
    Ok(("application/json", serde_json::to_vec(&value).map_err(Error::corrupt)?))
}

fn about(_: &Options, _: &[u8]) -> Result<Reply, Error> {
    let registry = Registry::standard();
    let explained: Vec<&str> =
        registry.algorithms().iter().filter(|it| it.has_explainer()).map(|it| it.name()).collect();
    reply(json!({ "explained": explained, "maxUpload": MAX_UPLOAD, "maxDecoded": MAX_DECODED }))
}

/// Does `work` on what is to be coded: the upload, or the picture in it.
fn comparing(
    options: &Options,
    upload: &[u8],
    work: impl FnOnce(&Comparison, &Registry) -> Result<Reply, Error>,
) -> Result<Reply, Error> {
    let registry = Registry::standard();
    if !options.pixels {
        return work(&Comparison::of_bytes(upload), &registry);
    }
    let (picture, samples) = nen_image::read(upload, MAX_PIXELS)?;
    work(&Comparison::of_picture(upload, &picture, &samples)?, &registry)
}

/// Only the specs that the page offers, whose memory is known.
fn offered<'a>(
    spec: &'a str,
    comparison: &Comparison,
    registry: &Registry,
) -> Result<&'a str, Error> {
    match comparison.lineup(registry).iter().any(|name| name == spec) {
        true => Ok(spec),
        false => Err(Error::invalid("the page does not offer that codec for this input")),
    }
}

fn inspect(options: &Options, upload: &[u8]) -> Result<Reply, Error> {
    comparing(options, upload, |comparison, registry| {
        reply(json!({
            "specs": comparison.lineup(registry),
            "bytes": comparison.original().len(),
            "entropy": comparison.entropy(),
            // Two letters of text can look like the start of a picture.
            "isPicture": options.pixels || nen_image::read(upload, MAX_PIXELS).is_ok(),
        }))
    })
}

fn measure(options: &Options, upload: &[u8]) -> Result<Reply, Error> {
    comparing(options, upload, |comparison, registry| {
        let name = offered(&options.spec, comparison, registry)?;
        reply(comparison.measure(name, registry, Duration::from_millis(10))?)
    })
}

fn compress(options: &Options, upload: &[u8]) -> Result<Reply, Error> {
    comparing(options, upload, |comparison, registry| {
        let name = offered(&options.spec, comparison, registry)?;
        let (spec, input) = comparison.job(name, registry)?;
        let mut writer = match comparison.picture_for(name) {
            Some(picture) => Writer::for_picture(Vec::new(), &spec, picture.clone()),
            None => Writer::new(Vec::new(), &spec),
        };
        writer.copy_from(input)?;
        Ok((BYTES, writer.finish()?))
    })
}

fn restore(_: &Options, upload: &[u8]) -> Result<Reply, Error> {
    // The headers say the size, and the reader holds the blocks to them.
    if nen::inspect(upload)?.original_bytes > MAX_DECODED {
        let message = format!(
            "the original is over the {} MiB that the page decodes; use `nen decompress`",
            MAX_DECODED >> 20
        );
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    let mut reader = Reader::new(upload);
    let mut original = Vec::new();
    reader.read_to_end(&mut original)?;
    match reader.picture()? {
        Some(picture) => picture_file(picture, original),
        None => Ok((BYTES, original)),
    }
}

/// A download cannot say what its format has no place for, so the format must hold everything.
fn picture_file(picture: &Picture, samples: Vec<u8>) -> Result<Reply, Error> {
    let usual = FileFormat::for_picture(picture);
    usual.check(picture)?;
    let holds_all =
        |it: &FileFormat| it.check(picture).is_ok() && it.leaves_out(picture).is_empty();
    let format = [usual, FileFormat::Tiff, FileFormat::Png].into_iter().find(holds_all);
    let format = format.ok_or_else(|| {
        let lost = usual.leaves_out(picture).join(" and ");
        Error::invalid(format!("the picture would lose its {lost}; use `nen decompress`"))
    })?;
    let media_type = match format {
        FileFormat::Png => PNG,
        FileFormat::Tiff => "image/tiff",
        _ => "image/x-portable-anymap",
    };
    Ok((media_type, format.write(picture, samples)?))
}

/// The picture in `upload` as a viewer shows it.
fn preview(upload: &[u8]) -> Result<(Picture, Vec<u8>), Error> {
    let (picture, samples) = nen_image::read(upload, MAX_PIXELS)?;
    nen_image::preview(picture, samples)
}

/// As PNG, which every browser shows.
fn picture(_: &Options, upload: &[u8]) -> Result<Reply, Error> {
    let (picture, samples) = preview(upload)?;
    Ok((PNG, FileFormat::Png.write(&picture, samples)?))
}

/// The errors of the quick predictor, four times over, around a middle grey.
fn residual(_: &Options, upload: &[u8]) -> Result<Reply, Error> {
    let (picture, samples) = preview(upload)?;
    let size = usize::from(picture.bits() / 8);
    let colours = if picture.channels() < 3 { 1 } else { 3 };
    let pixels = samples.chunks_exact(size * usize::from(picture.channels()));
    let high_bytes: Vec<u8> =
        pixels.flat_map(|pixel| (1..=colours).map(|channel| pixel[channel * size - 1])).collect();
    let planes = pixel_coding::prediction_errors(
        pixel_coding::Format::new(picture.width(), colours as u8, 8)?,
        &high_bytes,
    );

    let count = planes.len() / colours;
    let error = |pixel: usize, channel: usize| i32::from(planes[channel * count + pixel] as i8);
    // Red and blue are coded as their distances below green.
    let own = |pixel: usize, channel: usize| {
        if colours == 3 && channel != 1 {
            error(pixel, 1) - error(pixel, channel)
        } else {
            error(pixel, channel)
        }
    };
    let shades =
        (0..planes.len()).map(|at| (128 + 4 * own(at / colours, at % colours)).clamp(0, 255) as u8);
    let shown = Picture::new(picture.width(), picture.height(), colours as u8, 8)?
        .with_orientation(picture.orientation())?;
    Ok((PNG, FileFormat::Png.write(&shown, shades.collect())?))
}

fn csv(_: &Options, upload: &[u8]) -> Result<Reply, Error> {
    let rows: Vec<Measurement> = serde_json::from_slice(upload).map_err(Error::corrupt)?;
    let mut table = Vec::new();
    nen::write_csv(&rows, &mut table)?;
    Ok(("text/csv; charset=utf-8", table))
}

/// What a text file says, for the page to put in its field.
fn text(_: &Options, upload: &[u8]) -> Result<Reply, Error> {
    let message = Message::read(upload);
    let text = str::from_utf8(message.as_bytes()).map_err(|_| {
        Error::invalid("it is not text in UTF-8 or UTF-16; save it as one, or use `nen explain`")
    })?;
    reply(json!({ "text": text, "notice": message.notice() }))
}

fn explain(options: &Options, upload: &[u8]) -> Result<Reply, Error> {
    let mut request = Request::new(&options.spec).with_text(upload).with_decoding(options.decode);
    if let Some(weights) = &options.weights {
        request = request.with_weights(weights);
    }
    Ok(("text/plain; charset=utf-8", request.explain()?.to_html_fragment().into_bytes()))
}
