//! Model files, and the messages that are coded with them. An input is the length of a message, the
//! message, and a model file without its checksum.

use codec_testkit::inputs;
use nen::{Frequencies, Model};
use twox_hash::XxHash3_64;

use crate::codecs;

pub(crate) fn run(data: &[u8]) {
    let Some((&len, rest)) = data.split_first() else { return };
    let Some((message, body)) = rest.split_at_checked(len.into()) else { return };
    let _ = Model::read(body);
    let file = [body, &XxHash3_64::oneshot(body).to_le_bytes()].concat();
    let Ok(model) = Model::from_bytes(&file) else { return };
    assert_eq!(Model::from_bytes(&model.to_bytes()).as_ref(), Ok(&model), "it cannot be saved");
    let codec = &mut *model.codec();
    let stream = codecs::round_trip(codec, message).expect("a model codes every byte");
    let _ = codecs::decode(codec, &[&stream[..3], message].concat(), 4000);
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let seed = |algorithm: &str, sample: &[u8]| {
        let model = Model::train(algorithm, &Frequencies::of_bytes(sample));
        let file = model.expect("it can be trained").to_bytes();
        [&[20], &sample[..20], &file[..file.len() - 8]].concat()
    };
    let samples = [inputs::text(2000, 1), inputs::fibonacci(20, 1), vec![7; 20]];
    let of = |algorithm| samples.iter().map(move |sample| seed(algorithm, sample));
    ["huffman", "shannon", "fano", "arithmetic"].into_iter().flat_map(of).collect()
}
