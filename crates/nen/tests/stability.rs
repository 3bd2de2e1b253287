//! Every instruction set writes the recorded bytes, and reads what the others have written.
//!
//! One run covers the sets of this processor. To meet other processors' sets, runs share the folder
//! that `NEN_STREAMS` names: each leaves its streams there, and reads all that it finds.
//! `.ci/emulated.sh` does so with NEON, a 32-bit target and a big-endian one. An emulator is slow, so
//! those runs have shorter inputs, and are held to each other in place of the record.

use std::{collections::BTreeMap, env, fs, path::Path};

use codec_core::varint;
use codec_testkit::inputs;
use nen::Isa;
use twox_hash::XxHash3_64;

/// For each codec, a digest of its streams for all the test kit's named inputs.
const DIGESTS: &str = include_str!("stability.txt");

/// The specs that begin so are given only the start of an input.
const SLOW: [&str; 5] = ["cm", "ppm", "pixels", "bwt+r", "deflate:level=9"];

/// What one instruction set has written: for each spec, a stream for each input.
type Streams = Vec<Vec<Vec<u8>>>;

struct Suite {
    specs: Vec<String>,
    inputs: Vec<Vec<u8>>,
    slow_len: usize,
}

impl Suite {
    fn new(is_short: bool) -> Self {
        let presets = ["fast", "default", "best"];
        let mut specs = nen::Registry::standard().lineup();
        specs.extend(presets.map(|preset| format!("pixels:preset={preset},width=40,channels=3")));
        specs.extend(["deflate:level=1", "deflate:level=9"].map(String::from));
        let mut inputs: Vec<_> = inputs::named().into_iter().map(|(_, input)| input).collect();
        if is_short {
            // The last keeps its several segments.
            inputs.iter_mut().rev().skip(1).for_each(|input| input.truncate(36_000));
        }
        inputs.extend([300, 4096, 9000].map(|len| inputs::text(len, 8)));
        Self { specs, inputs, slow_len: if is_short { 5000 } else { 12_000 } }
    }

    fn inputs_of(&self, spec: &str) -> impl Iterator<Item = &[u8]> {
        let is_slow = SLOW.iter().any(|slow| spec.starts_with(slow));
        let most = if is_slow { self.slow_len } else { usize::MAX };
        self.inputs.iter().map(move |input| &input[..input.len().min(most)])
    }

    fn write(&self) -> Streams {
        let streams_of = |spec: &String| {
            let mut codec = nen::codec(spec).unwrap();
            self.inputs_of(spec).map(|input| codec.encode_to_vec(input).unwrap()).collect()
        };
        self.specs.iter().map(streams_of).collect()
    }

    /// The streams that do not give their input back, each with its fault.
    fn misread(&self, streams: &Streams) -> Vec<String> {
        let mut faults = Vec::new();
        for (spec, streams) in self.specs.iter().zip(streams) {
            let mut codec = nen::codec(spec).unwrap();
            for (index, (input, stream)) in self.inputs_of(spec).zip(streams).enumerate() {
                match codec.decode_to_vec(stream, input.len()) {
                    Ok(decoded) if decoded == input => {}
                    Ok(_) => faults.push(format!("{spec}, input {index}: other bytes")),
                    Err(error) => faults.push(format!("{spec}, input {index}: {error}")),
                }
            }
        }
        faults
    }

    /// The lines of `stability.txt` for these streams.
    fn digests(&self, streams: &Streams) -> Vec<String> {
        let chain = |digest, stream: &Vec<u8>| XxHash3_64::oneshot_with_seed(digest, stream);
        let digests = streams.iter().map(|streams| streams.iter().fold(0, chain));
        digests.zip(&self.specs).map(|(digest, spec)| format!("{digest:016x} {spec}")).collect()
    }

    /// Undoes [`save`].
    fn load(&self, path: &Path) -> Streams {
        let file = fs::read(path).unwrap();
        let mut rest = &file[..];
        let mut next = || varint::read_with_length(&mut rest).unwrap().to_vec();
        let streams = self.specs.iter().map(|_| self.inputs.iter().map(|_| next()).collect());
        let streams = streams.collect();
        assert!(rest.is_empty(), "{} is of another suite", path.display());
        streams
    }
}

fn save(streams: &Streams, path: &Path) {
    let mut file = Vec::new();
    for stream in streams.iter().flatten() {
        varint::write(stream.len() as u64, &mut file);
        file.extend(stream);
    }
    fs::write(path, file).unwrap();
}

/// Caps the whole process, which is why this file has one test.
fn switch_to(isa: Isa) -> String {
    Isa::set_cap(isa);
    assert_eq!(Isa::active(), isa);
    format!("{}-{isa}", env::consts::ARCH)
}

#[test]
fn every_instruction_set_writes_the_recorded_bytes_and_reads_those_of_the_others() {
    let shared = env::var_os("NEN_STREAMS");
    let suite = Suite::new(shared.is_some());
    let mut by_writer: BTreeMap<String, Streams> =
        Isa::available().map(|isa| (switch_to(isa), suite.write())).collect();

    if let Some(folder) = &shared {
        let folder = Path::new(folder);
        by_writer.iter().for_each(|(writer, streams)| save(streams, &folder.join(writer)));
        for file in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            by_writer.insert(file.file_name().into_string().unwrap(), suite.load(&file.path()));
        }
    }

    // Bytes that several writers agree on need one reading by each set.
    let mut writers_of: BTreeMap<&Streams, Vec<&str>> = BTreeMap::new();
    for (writer, streams) in &by_writer {
        writers_of.entry(streams).or_default().push(writer);
    }
    for reader in Isa::available().map(switch_to) {
        for (streams, writers) in &writers_of {
            let faults = suite.misread(streams);
            assert!(faults.is_empty(), "{reader} misreads {writers:?}:\n{}", faults.join("\n"));
            println!("{reader} reads {}", writers.join(", "));
        }
    }

    if shared.is_some() {
        return assert_eq!(writers_of.len(), 1, "these differ: {:?}", writers_of.values());
    }
    assert!(!DIGESTS.is_empty());
    for (streams, writers) in &writers_of {
        let today = suite.digests(streams);
        let holds = DIGESTS.lines().all(|line| today.iter().any(|it| it == line));
        assert!(holds, "the digests of {writers:?} are\n{}", today.join("\n"));
    }
}
