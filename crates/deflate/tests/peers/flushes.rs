//! Flushes in both directions, and WebSocket's use of them.

use codec_testkit::inputs;
use deflate::{Decoder, Deflate, Encoder, Flush, Incremental, Wrapper};
use libz_sys::{Z_BLOCK, Z_FINISH, Z_FULL_FLUSH, Z_PARTIAL_FLUSH, Z_SYNC_FLUSH};

use crate::{
    PARSERS, WRAPPERS, assert_we_read, assert_zlib_reads, drain, feed, ours,
    zlib::{Verdict, Zlib},
};

/// The end of an empty stored block.
const MARKER: [u8; 4] = [0, 0, 0xff, 0xff];

/// Messages that repeat one another, and in all pass the window.
fn messages() -> Vec<Vec<u8>> {
    let text = inputs::text(30_000, 1);
    let of_text = [0, 1, 2, 300, 0, 300, 30_000, 7, 4000, 300].map(|len| text[..len].to_vec());
    [&of_text[..], &[inputs::random(500, 2), vec![0; 1000], vec![0; 1000]]].concat()
}

fn send(encoder: &mut Encoder, message: &[u8], flush: Flush, room: usize) -> Vec<u8> {
    let sent = [feed(encoder, message), drain(room, |room| encoder.flush(flush, room))].concat();
    assert!(sent.ends_with(&MARKER) || message.is_empty() && sent.is_empty());
    sent
}

#[test]
fn every_flush_of_zlib_delivers_what_it_delivers_to_zlib() {
    let messages = messages();
    for flush in [Z_PARTIAL_FLUSH, Z_SYNC_FLUSH, Z_FULL_FLUSH, Z_BLOCK] {
        for (wrapper, level) in WRAPPERS.into_iter().zip([6, 1, 0]) {
            let zlib = Zlib { level, ..Zlib::new(wrapper) };
            let name = format!("{zlib:?}, flush {flush}");
            let mut deflater = zlib.deflater();
            let mut decoder = Decoder::new(ours(wrapper, 6));
            let mut received = Vec::new();
            for (index, message) in messages.iter().enumerate() {
                let sent = deflater.out.len();
                deflater.write(message, flush);
                received.extend(feed(&mut decoder, &deflater.out[sent..]));
                assert!(received == zlib.inflate(&deflater.out).0, "{name}, message {index}");
                // `Z_BLOCK` may hold up to seven bits back.
                assert!(flush == Z_BLOCK || received == messages[..=index].concat(), "{name}");
            }
            deflater.write(&[], Z_FINISH);
            assert_we_read(&name, &ours(wrapper, 6), &deflater.out, &messages.concat());
        }
    }
}

#[test]
fn our_flushes_deliver_everything_to_zlib() {
    let messages = messages();
    for flush in [Flush::Sync, Flush::Full] {
        for (level, &wrapper) in (1..=9).zip(WRAPPERS.iter().cycle()) {
            let name = format!("level {level}, {flush:?}");
            let zlib = Zlib::new(wrapper);
            let mut encoder = Encoder::new(ours(wrapper, level));
            let mut stream = Vec::new();
            for (index, message) in messages.iter().enumerate() {
                stream.extend(send(&mut encoder, message, flush, 1 + index % 7));
                let expected = (messages[..=index].concat(), Verdict::NeedsInput);
                assert!(zlib.inflate(&stream) == expected, "{name}, message {index}");
            }
            stream.extend(drain(3, |room| encoder.finish(room)));
            assert_zlib_reads(&name, zlib, &stream, &messages.concat());
        }
    }
}

#[test]
fn the_room_for_a_flush_does_not_change_its_bytes() {
    let flushed = |room| {
        let mut encoder = Encoder::new(Deflate::new());
        [b"one", b"two"].map(|message| send(&mut encoder, message, Flush::Sync, room))
    };
    for room in 1..20 {
        assert_eq!(flushed(room), flushed(1000), "{room} bytes of room");
    }
}

#[test]
fn a_full_flush_forgets_the_past_and_a_sync_flush_keeps_it() {
    let message = inputs::text(2000, 3);
    let zlib = Zlib::new(Wrapper::Raw);
    for level in 1..=9 {
        let mut encoder = Encoder::new(ours(Wrapper::Raw, level).with_dictionary(&message));
        let mut send = |message: &[u8], flush| send(&mut encoder, message, flush, 100);
        assert!(send(&message, Flush::Full).len() < 200, "level {level}");
        let afresh = send(&message, Flush::Sync);
        assert!(zlib.inflate(&afresh) == (message.clone(), Verdict::NeedsInput), "level {level}");
        assert!(send(&message, Flush::Sync).len() < 200, "level {level}");
        // With nothing new to code, a full flush must still forget.
        send(&[], Flush::Full);
        let afresh = send(&message, Flush::Sync);
        assert!(zlib.inflate(&afresh) == (message.clone(), Verdict::NeedsInput), "level {level}");
    }
}

/// RFC 7692 sends a message as a sync flush without its marker, which the receiver puts back.
fn receive(decoder: &mut Decoder, frames: &[&[u8]]) -> Vec<u8> {
    frames.iter().chain([&&MARKER[..]]).flat_map(|frame| feed(decoder, frame)).collect()
}

#[test]
fn the_examples_of_rfc_7692_say_hello() {
    let hello: &[u8] = &[0xf2, 0x48, 0xcd, 0xc9, 0xc9, 0x07, 0x00];
    let stored: &[u8] = &[0x00, 0x05, 0x00, 0xfa, 0xff, 0x48, 0x65, 0x6c, 0x6c, 0x6f, 0x00];
    let last_block: &[u8] = &[0xf3, 0x48, 0xcd, 0xc9, 0xc9, 0x07, 0x00, 0x00];
    let two_blocks: &[u8] =
        &[0xf2, 0x48, 0x05, 0x00, 0x00, 0x00, 0xff, 0xff, 0xca, 0xc9, 0xc9, 0x07, 0x00];
    let fragments = [&hello[..3], &hello[3..]];
    for frames in [&[hello][..], &fragments, &[stored], &[last_block], &[two_blocks]] {
        assert_eq!(receive(&mut Decoder::new(Deflate::new()), frames), b"Hello");
    }

    let mut decoder = Decoder::new(Deflate::new());
    let shared_window: &[u8] = &[0xf2, 0x00, 0x11, 0x00, 0x00];
    assert_eq!(receive(&mut decoder, &[hello]), b"Hello");
    assert_eq!(receive(&mut decoder, &[&[0x00]]), b"");
    assert_eq!(receive(&mut decoder, &[shared_window]), b"Hello");
}

#[test]
fn websocket_messages_keep_to_the_agreed_window() {
    let messages = messages();
    for (level, window) in PARSERS.into_iter().zip([8, 11, 9]) {
        let settings = ours(Wrapper::Raw, level).with_window(window).unwrap();
        let mut encoder = Encoder::new(settings.clone());
        let mut decoder = Decoder::new(settings);
        let mut stream = Vec::new();
        for message in &messages {
            let sent = send(&mut encoder, message, Flush::Sync, 100);
            // An empty message may add no bytes. The RFC then has the sender supply an empty block.
            let payload = sent.strip_suffix(&MARKER).unwrap_or(&[0]);
            assert!(receive(&mut decoder, &[payload]) == *message);
            stream.extend(sent);
        }
        let zlib = Zlib { window, ..Zlib::new(Wrapper::Raw) };
        let expected = (messages.concat(), Verdict::NeedsInput);
        assert!(zlib.inflate_by(1, &stream, usize::MAX) == expected, "level {level}");
    }
}
