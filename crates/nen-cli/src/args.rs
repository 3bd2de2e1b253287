//! The command line. The doc comments here are the help text.

use std::{env, ffi::OsString, num::NonZero, path::PathBuf, thread};

use clap::{Arg, ArgGroup, Args, Parser, Subcommand, ValueEnum};
use nen::Isa;

use crate::{
    failure::Failure,
    level::{self, Level},
};

const AFTER_HELP: &str = "With no command, nen compresses standard input, and with -d restores it, as \
                          `tar -I nen` expects.\n\nExit status: 0 success, 1 failure, 2 wrong usage.";

/// Compress, restore and compare files with the classic lossless algorithms
#[derive(Debug, Parser)]
#[command(name = "nen", version, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Compress each FILE to FILE.nen, or with --format to FILE.gz or FILE.Z
    Compress(Compress),
    /// Restore each FILE.nen, FILE.gz or FILE.Z to FILE
    Decompress(Decompress),
    /// Decode each FILE and verify its checksums, writing nothing
    Test(Test),
    /// Show the algorithm and sizes of each compressed FILE
    Info {
        /// Compressed files; - is standard input
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    /// List the algorithms and their options
    List,
    /// Measure the size and speed of the algorithms on each FILE
    Compare(Compare),
    /// Show an algorithm's steps on a text or on weights
    Explain(Explain),
    /// Serve a local page on which to compare and explain
    Serve {
        /// The port of 127.0.0.1; 0 is any free one [default: 7878, if it is free]
        #[arg(short, long)]
        port: Option<u16>,
    },
    /// Make a table from sample files, for data too short to carry its own
    Train(Train),
    /// Print the completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

impl Cli {
    /// Parses the program's arguments, supplying the command that a filter leaves out.
    pub(crate) fn from_arguments() -> Self {
        let mut arguments: Vec<OsString> = env::args_os().collect();
        let first = arguments.get(1).map(|first| first.to_string_lossy());
        let is_filter = match first.as_deref() {
            None => !std::io::IsTerminal::is_terminal(&std::io::stdin()),
            Some("-h" | "--help" | "-V" | "--version") => false,
            Some(first) => first.starts_with('-'),
        };
        if is_filter {
            let options = arguments.iter().skip(1).take_while(|&argument| argument != "--");
            let restores = options.filter_map(|option| option.to_str()).any(is_decompress_flag);
            let command = if restores { "decompress" } else { "compress" };
            arguments.insert(arguments.len().min(1), command.into());
        }
        if let Some(flag) = unquoted_list(&arguments) {
            let advice = format!("put the list after {flag} in quotes");
            clap::Error::raw(clap::error::ErrorKind::TooManyValues, advice + "\n").exit();
        }
        Self::parse_from(arguments)
    }
}

/// The flag whose list the shell has cut at its blanks: what follows the value is an entry, and no file.
fn unquoted_list(arguments: &[OsString]) -> Option<&str> {
    arguments.windows(3).find_map(|window| {
        let flag = window[0].to_str().filter(|&it| it == "--weights" || it == "--code")?;
        let next = window[2].to_str().filter(|it| !it.starts_with('-'))?;
        let is_entry =
            next.contains('=') || next.trim_end_matches([',', '%']).parse::<f64>().is_ok();
        (is_entry && !std::path::Path::new(next).exists()).then_some(flag)
    })
}

/// `-d`, alone or among flags that take no value.
fn is_decompress_flag(option: &str) -> bool {
    let letters = option.strip_prefix('-').unwrap_or_default();
    let is_switch = |letter| matches!(letter, 'c' | 'f' | 'k' | 'n' | 'q' | 'v' | '1'..='9');
    option == "--decompress" || letters.trim_start_matches(is_switch).starts_with('d')
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Any algorithm, with checksums
    Nen,
    /// The .Z of Unix compress, which `uncompress` and `gzip -d` read
    #[value(alias = "Z")]
    Z,
    /// gzip, made on every core
    #[value(alias = "gzip")]
    Gz,
}

#[derive(Debug, Args)]
pub(crate) struct Compress {
    #[command(flatten)]
    pub(crate) method: Method,
    #[command(flatten)]
    pub(crate) conversion: Conversion,
}

/// How to compress.
#[derive(Debug, Args)]
pub(crate) struct Method {
    /// The algorithm, as name or name:key=value; see `nen list` [default: chosen from the input]
    #[arg(short, long, value_name = "SPEC")]
    pub(crate) algorithm: Option<String>,
    /// The fastest: huffman, level 1 of gzip, or with --pixels the quick predictor
    #[arg(long, conflicts_with_all = ["algorithm", "best"])]
    pub(crate) fast: bool,
    /// The smallest: cm, jpeg for a JPEG file, or with --pixels the thorough predictor, all slow in
    /// both directions; or level 9 of gzip
    #[arg(long, conflicts_with = "algorithm")]
    pub(crate) best: bool,
    #[command(flatten)]
    pub(crate) level: Level,
    /// Decode a picture and code its samples. This keeps the picture, not the file: it comes back
    /// with all that decides how it looks, and no other metadata
    #[arg(long, conflicts_with_all = ["format", "model", "rm"])]
    pub(crate) pixels: bool,
    /// The kind of file to write
    #[arg(long, default_value = "nen")]
    pub(crate) format: Format,
    /// With --format gz, leave the file's name and time out of the header
    #[arg(short, long)]
    pub(crate) no_name: bool,
}

/// `tar -I 'nen -a lzw'` passes the same options in both directions, so `decompress` takes them too.
fn hide_method(option: Arg) -> Arg {
    let id = option.get_id().as_str();
    let is_method = ["algorithm", "fast", "best", "pixels", "format", "no_name"].contains(&id);
    if is_method || level::FLAGS.contains(&id) { option.hide(true) } else { option }
}

#[derive(Debug, Args)]
#[command(mut_args(hide_method))]
pub(crate) struct Decompress {
    #[arg(short, long, hide = true)]
    decompress: bool,
    #[command(flatten)]
    pub(crate) method: Method,
    /// Save the sound blocks of a damaged file, with zeros for the others, and report each gap;
    /// -a SPEC names the algorithm if the file's header is lost
    #[arg(long, conflicts_with = "rm")]
    pub(crate) recover: bool,
    #[command(flatten)]
    pub(crate) conversion: Conversion,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("input").args(["text", "weights", "file"]).required(true).multiple(true))]
#[command(group = ArgGroup::new("form").args(["json", "html", "svg"]))]
pub(crate) struct Explain {
    /// huffman, shannon, fano, fgk, vitter, arithmetic, lzw, lz78, lz77, deflate, rle, bwt or mtf
    #[arg(short, long, value_name = "SPEC", required_unless_present = "code")]
    pub(crate) algorithm: Option<String>,
    /// The message
    #[arg(long, value_name = "STRING", conflicts_with = "file", allow_hyphen_values = true)]
    pub(crate) text: Option<OsString>,
    /// Counts or probabilities, as in A=15,B=7 or "A: 70%; B: 30%", or two rows or columns from a
    /// spreadsheet
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub(crate) weights: Option<String>,
    /// A prefix code of your own, as in A=0,R=10,Y=11
    #[arg(long, value_name = "LIST", conflicts_with = "algorithm", allow_hyphen_values = true)]
    pub(crate) code: Option<String>,
    /// Show the decoder's steps too
    #[arg(long)]
    pub(crate) decode: bool,
    /// How many steps to show
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..=2000))]
    pub(crate) steps: u16,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Write one HTML page that steps forward and back
    #[arg(long, value_name = "OUT")]
    pub(crate) html: Option<PathBuf>,
    /// Write one SVG picture of the steps
    #[arg(long, value_name = "OUT")]
    pub(crate) svg: Option<PathBuf>,
    /// Overwrite OUT if it exists
    #[arg(short, long)]
    pub(crate) force: bool,
    /// A file that holds the message, in UTF-8 or UTF-16; - is standard input
    #[arg(value_name = "FILE")]
    pub(crate) file: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Train {
    /// huffman, shannon, fano or arithmetic
    #[arg(short, long, value_name = "NAME", default_value = "huffman")]
    pub(crate) algorithm: String,
    /// The model file to write
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: PathBuf,
    /// Overwrite it if it exists
    #[arg(short, long)]
    pub(crate) force: bool,
    /// Samples of the data; with none, or -, standard input
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Conversion {
    /// Write to OUT, whatever its name
    #[arg(short, long, value_name = "OUT", conflicts_with = "stdout")]
    pub(crate) output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long)]
    pub(crate) stdout: bool,
    /// Overwrite existing files, and allow compressed bytes on a terminal
    #[arg(short, long)]
    pub(crate) force: bool,
    /// Remove each FILE once its output is on the disk and has been read back and compared
    #[arg(long, conflicts_with_all = ["stdout", "keep"])]
    pub(crate) rm: bool,
    /// The input is kept anyway; this is for those used to gzip
    #[arg(short, long, hide = true)]
    keep: bool,
    #[command(flatten)]
    pub(crate) common: Common,
    /// With none, or -, standard input goes to standard output
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Test {
    #[command(flatten)]
    pub(crate) common: Common,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// With none, or -, standard input
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Common {
    /// Threads to code on; 0 is one for each core [default: up to 4, as memory suggests; for
    /// --format gz, every core]
    #[arg(short = 'T', short_alias = 'p', long, value_name = "THREADS")]
    threads: Option<u16>,
    /// A table from `nen train`; a file made with one needs it to be read
    #[arg(long, value_name = "FILE")]
    pub(crate) model: Option<PathBuf>,
    /// Refuse a picture of more pixels than this
    #[arg(long, value_name = "N", default_value_t = nen_image::MAX_PIXELS)]
    pub(crate) max_pixels: u64,
    /// When compressing, say which algorithm was used
    #[arg(short, long, conflicts_with = "quiet")]
    pub(crate) verbose: bool,
    /// Print errors only
    #[arg(short, long)]
    pub(crate) quiet: bool,
}

impl Common {
    /// As the library takes it: 0 leaves the number to it.
    pub(crate) fn threads(&self) -> usize {
        match self.threads {
            None => 0,
            Some(0) => thread::available_parallelism().map_or(1, NonZero::get),
            Some(threads) => threads.into(),
        }
    }
}

/// What a compressed file may ask for.
#[derive(Debug, Args)]
pub(crate) struct Limits {
    /// Refuse a file that holds more than this, such as 500M; K, M, G and T count in 1,024s
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub(crate) max_output: Option<u64>,
    /// Refuse a file that needs more memory than this, and use no more threads than fit [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub(crate) max_memory: Option<u64>,
}

impl Limits {
    pub(crate) const NONE: Self = Self { max_output: None, max_memory: Some(u64::MAX) };
}

fn size(text: &str) -> Result<u64, &'static str> {
    let parsed = parse_size::Config::new().with_binary().parse_size(text);
    parsed.map_err(|_| "a size is a number of bytes, or one like 64K, 500M or 1.5G")
}

#[derive(Debug, Args)]
pub(crate) struct Compare {
    /// An algorithm to measure; may be repeated, or a list of names [default: all]
    #[arg(short, long = "algorithm", value_name = "SPEC")]
    pub(crate) algorithms: Vec<String>,
    /// Decode each FILE as a picture, and measure on its samples, after prediction, against the file
    #[arg(long)]
    pub(crate) pixels: bool,
    /// Refuse a picture of more pixels than this
    #[arg(long, value_name = "N", default_value_t = nen_image::MAX_PIXELS)]
    pub(crate) max_pixels: u64,
    /// Print JSON
    #[arg(long, conflicts_with = "csv")]
    pub(crate) json: bool,
    /// Print CSV
    #[arg(long)]
    pub(crate) csv: bool,
    /// Files of up to 1 GiB; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
}

/// The library ignores a misspelt `NEN_ISA`, which would spoil a measurement unnoticed.
pub(crate) fn check_environment() -> Result<(), Failure> {
    match env::var("NEN_ISA") {
        Ok(name) if !name.is_empty() && Isa::from_name(&name).is_none() => {
            Err(Failure::usage(format!("NEN_ISA is '{name}', not portable, avx2, avx512 or neon")))
        }
        _ => Ok(()),
    }
}
