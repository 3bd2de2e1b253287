//! zlib itself, behind safe calls. The fuzz targets use this file too.

#![allow(unsafe_code)]

use std::{
    ffi::{CStr, c_int},
    mem::MaybeUninit,
};

use deflate::Wrapper;
use libz_sys as z;

/// `deflate` or `inflate`.
type Step = unsafe extern "C" fn(*mut z::z_stream, c_int) -> c_int;
/// `deflateEnd` or `inflateEnd`.
type End = unsafe extern "C" fn(*mut z::z_stream) -> c_int;

const STREAM_SIZE: c_int = size_of::<z::z_stream>() as c_int;

/// An initialised `z_stream`. Its state points back to it, so it stays in one place on the heap.
struct Stream {
    raw: *mut z::z_stream,
    step: Step,
    end: End,
}

impl Stream {
    /// `init` is given zeros, which ask for zlib's own allocator.
    fn new(init: impl FnOnce(*mut z::z_stream) -> c_int, step: Step, end: End) -> Self {
        let raw = Box::into_raw(Box::new(MaybeUninit::<z::z_stream>::zeroed())).cast();
        assert_eq!(init(raw), z::Z_OK, "zlib refuses the settings");
        Self { raw, step, end }
    }

    /// One call, which advances `input` and appends what it writes in `room` to `out`.
    fn step(
        &mut self,
        input: &mut &[u8],
        room: &mut [u8],
        flush: c_int,
        out: &mut Vec<u8>,
    ) -> c_int {
        // SAFETY: the stream is initialised, and both slices outlive the call. zlib keeps to their
        // lengths and only reads the input.
        let (code, unread, unused) = unsafe {
            (*self.raw).next_in = input.as_ptr().cast_mut();
            (*self.raw).avail_in = input.len().try_into().unwrap();
            (*self.raw).next_out = room.as_mut_ptr();
            (*self.raw).avail_out = room.len().try_into().unwrap();
            let code = (self.step)(self.raw, flush);
            (code, (*self.raw).avail_in as usize, (*self.raw).avail_out as usize)
        };
        *input = &input[input.len() - unread..];
        out.extend_from_slice(&room[..room.len() - unused]);
        code
    }

    fn message(&self) -> String {
        // SAFETY: the stream is initialised.
        let message = unsafe { (*self.raw).msg };
        assert!(!message.is_null(), "zlib gives no cause");
        // SAFETY: zlib's messages are C string literals.
        unsafe { CStr::from_ptr(message) }.to_string_lossy().into_owned()
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // SAFETY: the stream is initialised, came from a box, and is not used again.
        unsafe {
            (self.end)(self.raw);
            drop(Box::from_raw(self.raw));
        }
    }
}

/// The arguments of `deflateInit2`. Inflating reads the wrapper, the window and the dictionary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zlib<'a> {
    pub(crate) wrapper: Wrapper,
    pub(crate) level: c_int,
    pub(crate) window: u8,
    pub(crate) mem_level: c_int,
    pub(crate) strategy: c_int,
    /// Empty for none.
    pub(crate) dictionary: &'a [u8],
}

/// Why `inflate` stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The stream ends after this many bytes.
    Ends(usize),
    NeedsInput,
    NeedsDictionary,
    OverLimit,
    /// With zlib's message.
    Refused(String),
}

impl Zlib<'_> {
    /// zlib's defaults.
    pub(crate) fn new(wrapper: Wrapper) -> Self {
        let strategy = z::Z_DEFAULT_STRATEGY;
        Self { wrapper, level: 6, window: 15, mem_level: 8, strategy, dictionary: &[] }
    }

    fn window_bits(&self) -> c_int {
        let bits = c_int::from(self.window);
        match self.wrapper {
            Wrapper::Raw => -bits,
            Wrapper::Zlib => bits,
            Wrapper::Gzip => bits + 16,
        }
    }

    pub(crate) fn deflater(&self) -> Deflater {
        // SAFETY: `raw` is a zeroed stream of the size that is passed.
        let init = |raw| unsafe {
            z::deflateInit2_(
                raw,
                self.level,
                z::Z_DEFLATED,
                self.window_bits(),
                self.mem_level,
                self.strategy,
                z::zlibVersion(),
                STREAM_SIZE,
            )
        };
        let stream = Stream::new(init, z::deflate, z::deflateEnd);
        if !self.dictionary.is_empty() {
            let len = self.dictionary.len().try_into().unwrap();
            // SAFETY: the stream is initialised, and zlib copies the slice.
            let code =
                unsafe { z::deflateSetDictionary(stream.raw, self.dictionary.as_ptr(), len) };
            assert_eq!(code, z::Z_OK);
        }
        Deflater { stream, out: Vec::new() }
    }

    pub(crate) fn deflate(&self, input: &[u8]) -> Vec<u8> {
        let mut deflater = self.deflater();
        deflater.write(input, z::Z_FINISH);
        deflater.out
    }

    /// The output of one stream or member, up to its end or its defect.
    pub(crate) fn inflate(&self, stream: &[u8]) -> (Vec<u8>, Verdict) {
        self.inflate_by(1 << 14, stream, usize::MAX)
    }

    /// [`inflate`](Self::inflate), `piece` bytes of output at a time. A match can reach the window
    /// and the piece so far, so only pieces of one byte hold a stream to its window exactly.
    pub(crate) fn inflate_by(
        &self,
        piece: usize,
        stream: &[u8],
        limit: usize,
    ) -> (Vec<u8>, Verdict) {
        // SAFETY: `raw` is a zeroed stream of the size that is passed.
        let init = |raw| unsafe {
            z::inflateInit2_(raw, self.window_bits(), z::zlibVersion(), STREAM_SIZE)
        };
        let mut inflater = Stream::new(init, z::inflate, z::inflateEnd);
        if self.wrapper == Wrapper::Raw {
            self.give_dictionary(&mut inflater);
        }
        let mut rest = stream;
        let mut room = vec![0; piece];
        let mut out = Vec::new();
        let verdict = loop {
            match inflater.step(&mut rest, &mut room, z::Z_NO_FLUSH, &mut out) {
                _ if out.len() > limit => break Verdict::OverLimit,
                z::Z_OK => {}
                z::Z_NEED_DICT if self.give_dictionary(&mut inflater) => {}
                z::Z_NEED_DICT => break Verdict::NeedsDictionary,
                z::Z_STREAM_END => break Verdict::Ends(stream.len() - rest.len()),
                z::Z_BUF_ERROR => break Verdict::NeedsInput,
                _ => break Verdict::Refused(inflater.message()),
            }
        };
        (out, verdict)
    }

    /// Whether there is one, and `inflater` takes it.
    fn give_dictionary(&self, inflater: &mut Stream) -> bool {
        let len = self.dictionary.len().try_into().unwrap();
        let bytes = self.dictionary.as_ptr();
        // SAFETY: the stream is initialised, and zlib copies the slice.
        len > 0 && unsafe { z::inflateSetDictionary(inflater.raw, bytes, len) } == z::Z_OK
    }
}

pub(crate) struct Deflater {
    stream: Stream,
    /// The stream so far.
    pub(crate) out: Vec<u8>,
}

impl Deflater {
    /// Codes all of `input`, and completes `flush`.
    pub(crate) fn write(&mut self, mut input: &[u8], flush: c_int) {
        let mut room = [0; 4096];
        loop {
            let before = self.out.len();
            let code = self.stream.step(&mut input, &mut room, flush, &mut self.out);
            assert_ne!(code, z::Z_STREAM_ERROR);
            if self.out.len() - before < room.len() {
                return assert!(input.is_empty());
            }
        }
    }
}

pub(crate) fn crc32(bytes: &[u8]) -> u32 {
    // SAFETY: zlib reads the slice and no more.
    unsafe { z::crc32(0, bytes.as_ptr(), bytes.len().try_into().unwrap()) as u32 }
}

pub(crate) fn adler32(bytes: &[u8]) -> u32 {
    // SAFETY: zlib reads the slice and no more.
    unsafe { z::adler32(1, bytes.as_ptr(), bytes.len().try_into().unwrap()) as u32 }
}

/// The shortest header of `wrapper`.
pub(crate) fn header(wrapper: Wrapper) -> &'static [u8] {
    match wrapper {
        Wrapper::Raw => &[],
        Wrapper::Zlib => &[0x78, 0x9c],
        Wrapper::Gzip => &[0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255],
    }
}

pub(crate) fn trailer(wrapper: Wrapper, original: &[u8]) -> Vec<u8> {
    match wrapper {
        Wrapper::Raw => Vec::new(),
        Wrapper::Zlib => adler32(original).to_be_bytes().to_vec(),
        Wrapper::Gzip => [crc32(original), original.len() as u32].map(u32::to_le_bytes).concat(),
    }
}
