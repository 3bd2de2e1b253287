//! `nen compare`.

use std::{io::Read, path::Path, time::Duration};

use nen::{Comparison, Measurement, Picture, Registry, Spec};

use crate::{
    args::Compare,
    failure::{Failure, Status},
    input::Input,
    stdout::{self, STDOUT},
    text::{self, count},
};

/// A file is measured in memory, beside its encoding and its decoding.
const MAX_BYTES: u64 = 1 << 30;
/// How long each direction is repeated for.
const BUDGET: Duration = Duration::from_millis(20);

pub(crate) fn compare(options: &Compare, status: &mut Status) -> Result<(), Failure> {
    let chosen = chosen_names(options)?;
    let mut all = Vec::new();
    for path in &options.files {
        match measure_file(path, &chosen, options) {
            Ok(rows) => {
                if !options.json && !options.csv {
                    stdout::print(
                        if all.is_empty() { "" } else { "\n" }.to_owned() + &table(&rows),
                    )?;
                }
                all.extend(rows);
            }
            Err(failure) => status.record(Err(failure)),
        }
    }

    let mut data = Vec::new();
    if options.json {
        serde_json::to_writer_pretty(&mut data, &all)
            .map_err(|error| Failure::of(STDOUT, error))?;
        data.push(b'\n');
    } else if options.csv {
        // CSV has no escapes of its own, and may well be going to a terminal.
        let printable =
            |row: &Measurement| row.clone().named(&text::printable(&row.file), &row.codec);
        let rows: Vec<Measurement> = all.iter().map(printable).collect();
        nen::write_csv(&rows, &mut data).map_err(|error| Failure::io(STDOUT, &error))?;
    }
    stdout::print(data)
}

/// What `-a` names. Each is one spec, or else a list such as `huffman,lzw`.
fn chosen_names(options: &Compare) -> Result<Vec<String>, Failure> {
    let check = |name: &str| match options.pixels && Picture::PRESETS.contains(&name) {
        true => Ok(()),
        false => name.parse::<Spec>().map(drop),
    };
    let mut names = Vec::new();
    for text in &options.algorithms {
        let is_list = check(text).is_err() && !text.contains([':', '+']);
        let parts = text.split(|it: char| is_list && (it.is_whitespace() || ",;".contains(it)));
        let parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
        for name in if parts.is_empty() { vec![&text[..]] } else { parts } {
            check(name).map_err(Failure::usage)?;
            names.push(name.to_owned());
        }
    }
    Ok(names)
}

fn measure_file(
    path: &Path,
    chosen: &[String],
    options: &Compare,
) -> Result<Vec<Measurement>, Failure> {
    let mut input = Input::open(path)?;
    let file = read_whole(&mut input, options.pixels)?;
    let blame = |error: nen::Error| Failure::of(&input.name, error);
    let decoded = options.pixels.then(|| nen_image::read(&file, options.max_pixels));
    let decoded = decoded.transpose().map_err(blame)?;
    let comparison = match &decoded {
        Some((picture, samples)) => {
            Comparison::of_picture(&file, picture, samples).map_err(blame)?
        }
        None => Comparison::of_bytes(&file),
    };
    let registry = Registry::standard();
    let names = if chosen.is_empty() { comparison.lineup(&registry) } else { chosen.to_vec() };
    let measure = |name: &String| match comparison.measure(name, &registry, BUDGET) {
        Ok(row) => Ok(row.named(&input.name, name.trim())),
        Err(error) => Err(blame(error.at(name))),
    };
    names.iter().map(measure).collect()
}

fn read_whole(input: &mut Input, is_picture: bool) -> Result<Vec<u8>, Failure> {
    if is_picture {
        let checked = input.peek(32).and_then(|start| Ok(nen_image::check_start(start)?));
        checked.map_err(|error| input.blame(&error))?;
    }
    let mut bytes = Vec::new();
    let announced = input.metadata.as_ref().map_or(0, |file| file.len());
    if announced <= MAX_BYTES {
        input
            .by_ref()
            .take(MAX_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| input.blame(&error))?;
    }
    if announced.max(input.bytes_read) > MAX_BYTES {
        return Err(Failure::of(&input.name, "is over 1 GiB; compare on a part of it"));
    }
    Ok(bytes)
}

/// One file's measurements, smallest first.
fn table(rows: &[Measurement]) -> String {
    let mut rows: Vec<&Measurement> = rows.iter().collect();
    rows.sort_by_key(|row| row.compressed_bytes);
    match rows.first().map(|smallest| smallest.file_bytes) {
        Some(Some(file_bytes)) => picture_table(&rows, file_bytes),
        Some(None) => bytes_table(&rows),
        None => String::new(),
    }
}

fn bytes_table(rows: &[&Measurement]) -> String {
    let heading = ["codec", "bytes", "ratio", "saving", "bits/byte", "encode MB/s", "decode MB/s"];
    let line = |row: &&Measurement| {
        cells(row, [format!("{:.3}", row.ratio), format!("{:.1}%", 100.0 * row.saving)])
    };
    let lines: Vec<_> =
        [heading.map(str::to_owned)].into_iter().chain(rows.iter().map(line)).collect();
    format!(
        "{}: {} bytes, order-0 entropy {:.3} bits a byte\n{}",
        text::printable(&rows[0].file),
        count(rows[0].original_bytes),
        rows[0].entropy,
        text::table(&lines)
    )
}

/// The user's file comes first: the samples are many times its size, so any ratio to them flatters.
fn picture_table(rows: &[&Measurement], file_bytes: u64) -> String {
    let heading = [
        "codec",
        "bytes",
        "against the file",
        "ratio to samples",
        "bits/byte",
        "encode MB/s",
        "decode MB/s",
    ];
    let change = |row: &Measurement| {
        let kept_bytes = row.ratio_to_file.map(|ratio| (file_bytes as f64 / ratio).round() as u64);
        text::change(file_bytes, kept_bytes.unwrap_or(row.compressed_bytes))
    };
    let line = |row: &&Measurement| cells(row, [change(row), format!("{:.3}", row.ratio)]);
    let lines: Vec<_> =
        [heading.map(str::to_owned)].into_iter().chain(rows.iter().map(line)).collect();
    let ratio = |row: &Measurement| row.ratio_to_file.unwrap_or_default();
    let smallest =
        rows.iter().fold(rows[0], |best, &row| if ratio(row) > ratio(best) { row } else { best });
    format!(
        "{}: {} bytes. The smallest result, {}, is {}.\n\
         Its samples take {} bytes. Their residuals have an order-0 entropy of {:.3} bits a byte.\n{}",
        text::printable(&smallest.file),
        count(file_bytes),
        text::printable(&smallest.codec),
        change(smallest),
        count(smallest.original_bytes),
        smallest.entropy,
        text::table(&lines)
    )
}

fn cells(row: &Measurement, [first_figure, second_figure]: [String; 2]) -> [String; 7] {
    [
        text::printable(&row.codec),
        count(row.compressed_bytes),
        first_figure,
        second_figure,
        format!("{:.3}", row.bits_per_symbol),
        text::speed(row.encode_mb_per_s),
        text::speed(row.decode_mb_per_s),
    ]
}
