//! `nen compress`, `nen decompress` and `nen test`.

use std::{fs::Metadata, io, path::Path};

use nen::{Gap, Spec};
use nen_image::FileFormat;

use crate::{
    args::{Compress, Conversion, Decompress, Limits, Test},
    failure::{self, Failure, Status},
    input::{Input, or_stdin},
    naming,
    output::Output,
    packing::Packing,
    precious::Precious,
    removal, stdout,
    text::{self, count},
    unpacking::{Unpacking, is_z_file},
};

pub(crate) fn compress(options: &Compress, status: &mut Status) -> Result<(), Failure> {
    let packing = Packing::new(options)?;
    let options = &options.conversion;
    if options.stdout && options.files.len() > 1 && !packing.can_be_joined() {
        return Err(Failure::usage("pictures and .Z files cannot be joined, so -c takes one file"));
    }
    let mut job = Job::new(options, &Limits::NONE)?;
    or_stdin(&options.files).for_each(|path| status.record(job.compress(&packing, path)));
    Ok(())
}

pub(crate) fn decompress(options: &Decompress, status: &mut Status) -> Result<(), Failure> {
    let mut job = Job::new(&options.conversion, &options.limits)?;
    let guess = options.method.algorithm.as_deref().filter(|_| options.recover).map(str::parse);
    let recovery = options.recover.then_some(guess.transpose().map_err(Failure::usage)?);
    or_stdin(&job.options.files)
        .for_each(|path| status.record(job.restore(path, recovery.clone())));
    Ok(())
}

pub(crate) fn test(options: &Test, status: &mut Status) -> Result<(), Failure> {
    let unpacking = Unpacking::new(&options.common, &options.limits)?;
    let test_one = |path: &Path| {
        let mut input = Input::open(path)?;
        if input.is_terminal() {
            return Err(Failure::usage("name a file to test, or pipe one in"));
        } else if !options.common.quiet {
            input.show_progress();
        }
        let is_checked = !is_z_file(&mut input).map_err(|error| input.blame(&error))?;
        let caveat = if is_checked { "" } else { ", though a .Z file has no checksum" };
        let restored = unpacking.run(&mut input, None, &mut io::sink());
        let restored = restored.map_err(|error| input.blame(&error))?;
        let bytes = count(restored.bytes);
        input.hide_progress();
        if let Some(ignored) = restored.ignored {
            text::note(&format!("nen: {}: warning: {ignored}", input.name));
        }
        match options.common.quiet {
            true => Ok(()),
            false => stdout::print(format!(
                "{}: OK, {bytes} bytes{caveat}\n",
                text::printable(&input.name)
            )),
        }
    };
    or_stdin(&options.files).for_each(|path| status.record(test_one(path)));
    Ok(())
}

/// What the conversions of all the files share.
struct Job<'a> {
    options: &'a Conversion,
    unpacking: Unpacking,
    precious: Precious,
}

impl<'a> Job<'a> {
    fn new(options: &'a Conversion, limits: &Limits) -> Result<Self, Failure> {
        if options.output.is_some() && options.files.len() > 1 {
            return Err(Failure::usage("-o takes one input file; -c joins several"));
        }
        let unpacking = Unpacking::new(&options.common, limits)?;
        let precious = Precious::new(options)?;
        Ok(Self { options, unpacking, precious })
    }

    fn compress(&mut self, packing: &Packing, path: &Path) -> Result<(), Failure> {
        let mut input = Input::open(path)?;
        let destination = naming::packed(&input, packing.extension(), self.options);
        let mut output = self.start(&mut input, destination.as_deref())?;
        if output.is_terminal() && !self.options.force {
            let cause = "is a terminal, where compressed bytes do not belong; use -o, a pipe or -f";
            return Err(Failure::of(&output.name, cause));
        }
        let is_jpeg = input.is_jpeg().map_err(|error| input.blame(&error))?;
        let used = packing.run(&mut input, &mut output).map_err(|error| input.blame(&error))?;
        finish(&input, &mut output, self.removable(&input), |written| {
            removal::verify(&self.unpacking, FileFormat::Png, written, path)
        })?;
        self.precious.add_output(destination.as_deref());
        let suffix = destination.as_deref().and_then(Path::extension);
        if suffix.is_some_and(|it| it == "gz" || it == "tgz") && packing.extension() != ".gz" {
            text::note(&format!(
                "nen: {}: is not a gzip file; --format gz writes one",
                output.name
            ));
        }
        if self.options.common.verbose {
            text::note(&format!("{}: algorithm {used}", input.name));
        }
        let read = input.bytes_read;
        let written = output.bytes_written;
        let remark = match packing {
            Packing::Pixels { .. } if written > read && is_jpeg => {
                ", larger than the source file; without --pixels a JPEG file is kept, and shrinks"
                    .to_owned()
            }
            Packing::Pixels { .. } if written > read => {
                ", larger than the source file; without --pixels the file itself is kept".to_owned()
            }
            _ => format!(" ({})", text::ratio(read, written)),
        };
        self.summarise(&input, &output, &remark);
        Ok(())
    }

    /// `recovery` has the guess at the algorithm, if there is one.
    fn restore(&mut self, path: &Path, recovery: Option<Option<Spec>>) -> Result<(), Failure> {
        let mut input = Input::open(path)?;
        let naming::Restored { path: destination, format, left_out } =
            naming::restored(&mut input, self.options)?;
        let omission = (!left_out.is_empty()).then(|| {
            let format = format.extension().to_uppercase();
            format!("{format} is written without the picture's {}", left_out.join(", "))
        });
        if let Some(omission) = omission.as_ref().filter(|_| self.removable(&input).is_some()) {
            return Err(Failure::of(&input.name, format!("{omission}, which --rm would lose")));
        }
        if input.is_terminal() && !self.options.force {
            return Err(Failure::of(&input.name, "is a terminal; name a file, or pipe one in"));
        }
        let mut output = self.start(&mut input, destination.as_deref())?;
        let name = input.name.clone();
        let mut gaps = 0;
        let mut ignored = None;
        let restored = if let Some(guess) = recovery {
            // The reports would tear a progress bar.
            input.hide_progress();
            self.unpacking.recover(&mut input, format, guess, &mut output, |gap| {
                gaps += 1;
                text::note(&format!("nen: {name}: {}", describe(&gap)));
            })
        } else {
            self.unpacking.run(&mut input, Some(format), &mut output).map(|unpacked| {
                ignored = unpacked.ignored;
                false
            })
        };
        if restored.map_err(|error| input.blame(&error))? {
            text::note(&format!(
                "nen: {name}: the picture's header is damaged, so the output is its bare samples"
            ));
        }
        let removable = self.removable(&input).filter(|_| ignored.is_none());
        finish(&input, &mut output, removable, |written| {
            removal::verify(&self.unpacking, format, path, written)
        })?;
        self.precious.add_output(destination.as_deref());
        if let Some(ignored) = ignored {
            text::note(&format!("nen: {name}: warning: {ignored}"));
            if self.removable(&input).is_some() {
                let cause = format!("not removed: {} lacks those bytes", output.name);
                return Err(Failure::of(&name, cause));
            }
        }
        if let Some(omission) = omission {
            text::note(&format!("nen: {name}: {omission}"));
        }
        if gaps > 0 {
            let saved = count(output.bytes_written);
            let plural = if gaps > 1 { "s" } else { "" };
            let cause =
                format!("damaged; {} has {saved} bytes, with {gaps} gap{plural}", output.name);
            return Err(Failure::of(&name, cause));
        }
        self.summarise(&input, &output, "");
        Ok(())
    }

    fn start(&self, input: &mut Input, destination: Option<&Path>) -> Result<Output, Failure> {
        let output = Output::create(destination, input, self.options.force)?;
        self.precious.check_output(destination)?;
        self.removable(input).map_or(Ok(()), |(path, _)| self.precious.check_removal(path))?;
        if self.removable(input).is_some() && output.temporary().is_none() {
            let cause = "cannot be read back, so --rm cannot verify it; write to a file";
            return Err(Failure::usage(format!("{}: {cause}", output.name)));
        }
        if !(self.options.common.quiet || input.is_terminal() || output.is_terminal()) {
            input.show_progress();
        }
        Ok(output)
    }

    /// The input's path and state, if `--rm` is to remove it. Only a regular file is ever removed.
    fn removable<'i>(&self, input: &'i Input) -> Option<(&'i Path, &'i Metadata)> {
        input.path.as_deref().zip(input.metadata.as_ref()).filter(|_| self.options.rm)
    }

    fn summarise(&self, input: &Input, output: &Output, remark: &str) {
        if !self.options.common.quiet && !output.is_stdout() {
            let read = count(input.bytes_read);
            let written = count(output.bytes_written);
            let from = &input.name;
            let to = &output.name;
            text::note(&format!("{from} -> {to}: {read} -> {written} bytes{remark}"));
        }
    }
}

/// Gives the output its name. If the input is `removable`, that is after `verify` has passed the
/// temporary file, and the input then goes.
fn finish(
    input: &Input,
    output: &mut Output,
    removable: Option<(&Path, &Metadata)>,
    verify: impl FnOnce(&Path) -> io::Result<()>,
) -> Result<(), Failure> {
    let blame = |error| input.blame(&error);
    if let Some(written) = removable.and(output.temporary()) {
        output.sync().map_err(blame)?;
        verify(written).map_err(|error| {
            let cause = failure::cause(&error);
            Failure::of(&input.name, format!("kept, since the output failed its check: {cause}"))
        })?;
    }
    output.commit(input.metadata.as_ref(), true).map_err(blame)?;
    input.hide_progress();
    removable.map_or(Ok(()), |(path, opened)| {
        output.sync().map_err(blame)?;
        removal::remove(path, opened)
    })
}

fn describe(gap: &Gap) -> String {
    let start = gap.input.start;
    let at = gap.output;
    let damage = match gap.input.end - start {
        0 => format!("something is missing at byte {start}"),
        len => format!("{len} bytes from byte {start} are damaged"),
    };
    match (gap.zeros, gap.is_exact) {
        (0, true) => format!("{damage}; nothing of the original is lost there"),
        (0, false) => format!("{damage}; the output has a gap of unknown length at byte {at}"),
        (len, is_exact) => {
            let caveat = if is_exact { "" } else { ", and lacks more if files were joined there" };
            format!("{damage}; the output has a gap of {len} zeros from byte {at}{caveat}")
        }
    }
}
