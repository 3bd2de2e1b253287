//! The steps of a text's stream, or of a gzip file as it is. Both are what the decoder reads: [`walk`]
//! takes the stream apart with the decoder's own functions, and [`figures`] draws the parts.

mod figures;
mod walk;

use alloc::{format, string::String, vec, vec::Vec};

use codec_core::{
    Settings,
    trace::{Figure, Subject, Trace},
};

use self::{
    figures::Painter,
    walk::{Block, Detail, End, Token, Walk},
};
use crate::{
    Codec, Deflate, Error, GZIP_MAGIC, Wrapper,
    alphabet::{FIXED, STORED},
};

pub(crate) const OPTIONS: &[(&str, &str)] =
    &[("block", "the one block to show, from 1 (default the first four)")];

/// Of several blocks, how many are shown, and with how many tokens. Together they make the 100 steps
/// that `nen explain` shows unless it is told otherwise.
const SHOWN_BLOCKS: u32 = 4;
const TOKENS_OF_SEVERAL: usize = 25;

pub(crate) fn explain(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let chosen = settings.has("block").then(|| settings.number("block", 1..=u32::MAX, 1));
    let chosen = chosen.transpose()?;
    let shown = chosen.map_or(1..=SHOWN_BLOCKS, |number| number..=number);
    let bytes = subject.bytes()?;
    let coded;
    let mut wrapper = Wrapper::Raw;
    let walk = if bytes.starts_with(&GZIP_MAGIC) {
        if settings.has("level") {
            return Err(Error::invalid("a gzip file is shown as it is, so it takes no level"));
        }
        settings.choice("wrapper", &["gzip"], "gzip")?;
        Walk::of_gzip(bytes, shown, trace)
    } else {
        let codec = Deflate::from_settings(settings)?;
        wrapper = codec.settings.wrapper;
        coded = codec.with_wrapper(Wrapper::Raw).encode_to_vec(bytes)?;
        Walk::of_raw(&coded, shown, trace)
    };
    let count = walk.block_count;
    if let (Some(number), End::Sound) = (chosen.filter(|&number| number > count), &walk.end) {
        return Err(Error::invalid(format!("there is no block {number}; the last is {count}")));
    }

    let painter = Painter { subject, walk: &walk };
    let most_tokens = if chosen.is_none() && count > 1 { TOKENS_OF_SEVERAL } else { usize::MAX };
    let mut member = None;
    for (block, detail) in &walk.shown {
        if let Some(header) = detail.gzip.as_ref().filter(|_| member != Some(block.member)) {
            member = Some(block.member);
            let caption = format!("Member {} of the file begins with gzip's header.", block.member);
            trace.milestone(caption, vec![painter.gzip_header(header)]);
        }
        show_block(&painter, block, detail, most_tokens, trace);
    }
    if count > 1 {
        let left_out = count as usize - walk.shown.len();
        let mut caption = format!("The bits of the {count} blocks.");
        if left_out > 0 {
            caption += &format!(
                " The codes and tokens of {left_out} are left out; deflate:block=N shows any one."
            );
        }
        trace.milestone(caption, vec![painter.all_blocks()]);
    }
    trace.milestone(last_caption(&walk, wrapper), Vec::new());

    if trace.begin_decoding() {
        for (block, detail) in &walk.shown {
            let caption = format!(
                "block {}. Read a codeword. Write a literal; after a length, read a distance and \
                 copy from what has been written.",
                block.number
            );
            steps_of_tokens(block, detail, most_tokens, trace, |token| {
                (caption.clone(), vec![painter.decoded_token(token)])
            });
        }
    }
    Ok(())
}

fn show_block(
    painter: &Painter<'_>,
    block: &Block,
    detail: &Detail,
    most_tokens: usize,
    trace: &mut Trace,
) {
    let number = block.number;
    let how = match block.kind {
        STORED => "stored: after its length, its bytes follow as they are",
        FIXED => "fixed: it uses the codes that the standard gives, and sends no table",
        _ => "dynamic: it sends two codes of its own, as the lengths of their codewords",
    };
    let caption =
        format!("Block {number} is {how}. Bits are shown in the order in which they are read.");
    trace.milestone(caption, vec![painter.block_header(block, detail)]);

    if let Some(precode) = &detail.precode {
        trace.milestone(
            "The lengths are themselves coded, in the code-length code. Its own lengths take 3 \
             bits each.",
            vec![figures::precode(precode)],
        );
        trace.milestone(
            "In that code come the lengths of the literal/length code, and then those of the \
             distance code. 0 marks a symbol that is not used.",
            vec![painter.code_lengths(precode)],
        );
    }
    if let Some(codes) = &detail.codes {
        let which = if block.kind == FIXED { " These are the ones that are used." } else { "" };
        trace.milestone(
            format!(
                "The literal/length code and the distance code. The codewords are canonical: they \
                 rise with their length, and then with their symbol.{which}"
            ),
            painter.codes(codes, detail, block.kind == FIXED),
        );
        let caption = format!(
            "The tokens of block {number}. A match is a length's codeword and extra bits, and then \
             a distance's."
        );
        steps_of_tokens(block, detail, most_tokens, trace, |token| {
            (caption.clone(), vec![painter.token(token)])
        });
    }
    let extent = if block.is_whole { "" } else { ", as far as it is read" };
    let caption = format!(
        "Where the bits of block {number} go{extent}, and what its {} bytes would take otherwise.",
        block.bytes
    );
    trace.milestone(caption, vec![figures::account(block)]);
}

fn steps_of_tokens(
    block: &Block,
    detail: &Detail,
    most: usize,
    trace: &mut Trace,
    step: impl Fn(&Token) -> (String, Vec<Figure>),
) {
    let shown = &detail.tokens[..detail.tokens.len().min(most)];
    shown.iter().for_each(|token| trace.step(|| step(token)));
    (shown.len()..block.tokens).for_each(|_| trace.skip());
}

fn last_caption(walk: &Walk<'_>, wrapper: Wrapper) -> String {
    let original = walk.original.len();
    let coded = walk.stream.len();
    match &walk.end {
        End::Sound if walk.members > 0 => {
            let members = match walk.members {
                1 => "Its CRC-32 and its length hold".into(),
                count => format!("It has {count} members, and each one's CRC-32 and length hold"),
            };
            format!("The file has {coded} bytes, for an original of {original}. {members}.")
        }
        End::Sound => {
            let added = match wrapper {
                Wrapper::Raw => "",
                Wrapper::Zlib => " zlib adds 2 bytes of header and 4 of Adler-32.",
                Wrapper::Gzip => " gzip adds 10 bytes of header, 4 of CRC-32 and 4 of length.",
            };
            format!("With its last byte padded, the stream has {coded} bytes.{added}")
        }
        End::LeftOut => format!(
            "The rest is left out: these are the first {original} bytes of the original. The \
             checksum that covers the last of them is not reached."
        ),
        End::Damaged(cause) => format!(
            "The decoder stops after {original} bytes of the original: {cause}. Damage may lie \
             before the place where it shows."
        ),
    }
}
