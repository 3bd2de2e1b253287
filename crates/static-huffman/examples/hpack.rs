//! The Huffman code of HTTP/2's and HTTP/3's header strings (RFC 7541, section 5.2).

use static_huffman::{CodeTable, Error, MSB_FIRST, Padding};

/// The code of appendix B is canonical, so its lengths define it: those of the 256 bytes, then EOS.
#[rustfmt::skip]
const LENGTHS: [u8; 257] = [
    13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28,
    28, 28, 28, 28, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 28,
     6, 10, 10, 12, 13,  6,  8, 11, 10, 10,  8, 11,  8,  6,  6,  6,
     5,  5,  5,  6,  6,  6,  6,  6,  6,  6,  7,  8, 15,  6, 12, 10,
    13,  6,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,
     7,  7,  7,  7,  7,  7,  7,  7,  8,  7,  8, 13, 19, 13, 14,  6,
    15,  5,  6,  5,  6,  5,  6,  6,  6,  5,  7,  7,  6,  6,  6,  5,
     6,  7,  6,  5,  5,  6,  7,  7,  7,  7,  7, 15, 11, 14, 13, 28,
    20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23,
    24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24,
    22, 21, 20, 22, 22, 23, 23, 21, 23, 22, 22, 24, 21, 22, 23, 23,
    21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23,
    26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25,
    19, 21, 26, 27, 27, 26, 27, 24, 21, 21, 26, 26, 28, 27, 27, 27,
    20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23,
    26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26,
    30,
];

/// EOS is never sent, and is an error to receive. Only its first bits, all ones, serve as padding.
pub(crate) fn table() -> Result<CodeTable<u8, MSB_FIRST>, Error> {
    let with_eos = CodeTable::<u16, MSB_FIRST>::from_lengths((0..).zip(LENGTHS))?;
    with_eos.with_padding(Padding::Ones).filter_map(|symbol| u8::try_from(symbol).ok())
}

pub(crate) fn main() -> Result<(), Error> {
    let table = table()?;
    let mut coded = [0; 64];
    let mut plain = [0; 64];
    for text in ["www.example.com", "no-cache", "Mon, 21 Oct 2013 20:13:21 GMT"] {
        let len = table.encode(text.as_bytes(), &mut coded)?;
        let count = table.decode(&coded[..len], &mut plain)?;
        assert_eq!(&plain[..count], text.as_bytes());
        let hex: String = coded[..len].iter().map(|byte| format!("{byte:02x}")).collect();
        println!("{text}: {hex}");
    }

    // `a` is 00011. Here zeros follow it, then 11 ones, then EOS.
    for bad in [&[0x18][..], &[0x1f, 0xff], &[0x1f, 0xff, 0xff, 0xff, 0xff]] {
        println!("{bad:02x?}: {}", table.decode(bad, &mut plain).expect_err("invalid"));
    }
    Ok(())
}
