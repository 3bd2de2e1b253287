//! What `nen compress` makes of an input.

use std::io::{self, Read, Write};

use lzw::dialect::{self, Dialect};
use nen::{Registry, Spec, Writer};

use crate::{
    args::{Compress, Format},
    failure::Failure,
    gzip,
    input::Input,
    model, pictures, text,
};

pub(crate) enum Packing {
    /// With no spec, the writer chooses.
    Nen {
        spec: Option<Spec>,
        /// Whether a JPEG file is repacked in spite of the spec, since nothing makes it smaller.
        repacks_jpeg: bool,
        threads: usize,
    },
    Pixels {
        method: String,
        max_pixels: u64,
        threads: usize,
    },
    Z(Dialect),
    Gzip(gzip::Settings),
}

impl Packing {
    pub(crate) fn new(options: &Compress) -> Result<Self, Failure> {
        let method = &options.method;
        let common = &options.conversion.common;
        if method.format == Format::Gz {
            return gzip::Settings::new(options).map(Self::Gzip);
        } else if let Some(level) = method.level.0 {
            return Err(Failure::usage(format!(
                "-{level} is a level of gzip, and needs --format gz; or use --fast, --best or -a"
            )));
        }
        if method.algorithm.as_deref().is_some_and(|it| ["gz", "gzip"].contains(&it)) {
            return Err(Failure::usage("gzip is a format, and not an algorithm: use --format gz"));
        }
        let presets = method.fast.then_some("huffman").or(method.best.then_some("cm"));
        let chosen = method.algorithm.as_deref().or(presets);
        let spec: Spec = chosen.unwrap_or("lzw").parse().map_err(Failure::usage)?;
        if method.pixels {
            let preset = if method.fast {
                "fast"
            } else if method.best {
                "best"
            } else {
                "default"
            };
            let method = method.algorithm.clone().unwrap_or(preset.to_owned());
            return Ok(Self::Pixels {
                method,
                max_pixels: common.max_pixels,
                threads: common.threads(),
            });
        }
        let spec = match (method.format, common.model.as_deref()) {
            (Format::Z, Some(_)) => return Err(Failure::usage("a .Z file cannot use a model")),
            (Format::Z, None) => return unix_dialect(&spec).map(Self::Z),
            (_, None) => chosen.and(Some(spec)),
            (_, Some(path)) => {
                let model = model::load(path)?;
                let own = model.algorithm();
                if let Some(other) = chosen.filter(|name| !name.trim().eq_ignore_ascii_case(own)) {
                    return Err(Failure::usage(format!("the model is for {own}, not {other}")));
                }
                Some(model.into())
            }
        };
        Ok(Self::Nen { spec, repacks_jpeg: method.best, threads: common.threads() })
    }

    pub(crate) fn extension(&self) -> &'static str {
        match self {
            Self::Nen { .. } | Self::Pixels { .. } => ".nen",
            Self::Z(_) => ".Z",
            Self::Gzip(_) => ".gz",
        }
    }

    /// Whether outputs that are laid end to end decode as one.
    pub(crate) fn can_be_joined(&self) -> bool {
        matches!(self, Self::Nen { .. } | Self::Gzip(_))
    }

    /// Returns what it has used.
    pub(crate) fn run(&self, input: &mut Input, output: &mut impl Write) -> io::Result<String> {
        match self {
            Self::Nen { spec, repacks_jpeg, threads } => {
                let writer = match spec {
                    Some(spec) if !(*repacks_jpeg && input.is_jpeg()?) => Writer::new(output, spec),
                    _ => Writer::choosing(output),
                };
                write(writer, *threads, input)
            }
            Self::Pixels { method, max_pixels, threads } => {
                let (picture, samples) = pictures::read(input, *max_pixels)?;
                let spec = picture.spec(method, &Registry::standard())?;
                write(Writer::for_picture(output, &spec, picture), *threads, &samples[..])
            }
            Self::Z(dialect) => {
                let mut writer = dialect::Writer::new(output, *dialect);
                io::copy(&mut io::BufReader::with_capacity(128 << 10, input), &mut writer)?;
                writer.finish().map(|_| "lzw:dialect=compress".to_owned())
            }
            Self::Gzip(settings) => settings.write(input, output).map(|()| settings.spec()),
        }
    }
}

fn write(writer: Writer<impl Write>, threads: usize, source: impl Read) -> io::Result<String> {
    let mut writer = writer.with_threads(threads);
    writer.copy_from(source)?;
    writer.flush()?;
    let specs: Vec<String> = writer.specs().map(Spec::to_string).collect();
    let mut used = text::algorithms(&specs);
    if let Some(reason) = writer.why_not_repacked() {
        used += &format!("; not repacked as a JPEG: {reason}");
    }
    writer.finish().map(|_| used)
}

/// Unix `compress` with the width that `spec` names.
fn unix_dialect(spec: &Spec) -> Result<Dialect, Failure> {
    let spelled = spec.to_string().replace("dialect=native", "dialect=compress");
    let bits = spelled.strip_prefix("lzw:dialect=compress,bits=").and_then(|it| it.parse().ok());
    let bits = bits.ok_or_else(|| Failure::usage("--format z takes only -a lzw:bits=10 to 16"))?;
    Dialect::compress(bits).map_err(Failure::usage)
}
