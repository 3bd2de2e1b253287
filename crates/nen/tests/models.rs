//! Trained tables and their files.

use codec_testkit::{datasets, inputs};
use nen::{ErrorKind, Frequencies, Model};

const ALGORITHMS: [&str; 4] = ["huffman", "shannon", "fano", "arithmetic"];

fn train(algorithm: &str, sample: &[u8]) -> Model {
    Model::train(algorithm, &Frequencies::of_bytes(sample)).unwrap()
}

#[test]
fn unseen_bytes_encode_and_the_wrong_model_or_none_is_named() {
    let all: Vec<u8> = (0..=255).collect();
    for algorithm in ALGORITHMS {
        let model = train(algorithm, &inputs::text(5000, 1));
        let coded = model.codec().encode_to_vec(&all).unwrap();
        let loaded = Model::from_bytes(&model.to_bytes()).unwrap();
        assert_eq!(loaded.codec().decode_to_vec(&coded, 256).unwrap(), all);
        let others = [
            (train(algorithm, b"other").codec(), "wrong model"),
            (nen::codec(algorithm).unwrap(), "no model"),
        ];
        for (mut codec, cause) in others {
            let error = codec.decode_to_vec(&coded, 256).unwrap_err();
            assert!(error.kind() == ErrorKind::WrongModel && error.to_string().starts_with(cause));
        }
    }
}

#[test]
fn a_file_is_as_specified_and_any_damage_is_refused() {
    let file = train("fano", b"").to_bytes();
    let body = [&b"\x8eNEM\x01\x02\xfb\x00\x01"[..], &[8; 256]].concat();
    assert_eq!(file, [&body[..], &twox_hash::XxHash3_64::oneshot(&body).to_le_bytes()].concat());
    for at in 0..file.len() {
        let mut changed = file.clone();
        changed[at] ^= 1 << (at % 8);
        assert!(Model::from_bytes(&changed).is_err() && Model::from_bytes(&file[..at]).is_err());
    }
    let huge = b"\x8eNEM\x01\x03\xfd\xff\xff\xff\xff\xff\xff\xff\x0f";
    let sum = twox_hash::XxHash3_64::oneshot(huge).to_le_bytes();
    assert!(Model::from_bytes(&[&huge[..], &sum].concat()).is_err());
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn urls_coded_one_by_one_take_under_three_quarters() {
    let urls = datasets::read("text/urls.txt");
    let lines: Vec<&[u8]> = urls.split(|&byte| byte == b'\n').collect();
    let (sample, messages) = lines.split_at(lines.len() / 2);
    for algorithm in ["huffman", "arithmetic"] {
        let mut codec = train(algorithm, &sample.join(&b'\n')).codec();
        let mut size = 0;
        for message in messages {
            let coded = codec.encode_to_vec(message).unwrap();
            assert_eq!(&codec.decode_to_vec(&coded, message.len()).unwrap(), message);
            size += coded.len();
        }
        assert!(4 * size < 3 * messages.concat().len(), "{algorithm}: {size}");
    }
}
