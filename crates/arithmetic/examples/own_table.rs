//! Range coding with a table of one's own, and an index from which any chapter can be read alone.

use arithmetic::{Error, RangeDecoder, RangeEncoder, distribution::Categorical};

fn main() -> Result<(), Error> {
    let chapters = ["it was a dark and stormy night", "the rain fell in torrents", "the end"];
    let mut counts = [0; 128];
    chapters.concat().bytes().for_each(|byte| counts[usize::from(byte)] += 1);
    let table = Categorical::from_counts(&counts)?;

    let mut encoder = RangeEncoder::new();
    let mut index = Vec::new();
    for chapter in chapters {
        index.push((encoder.position(), chapter.len()));
        encoder.encode_slice(&table, chapter.as_bytes())?;
    }
    let bytes = encoder.finish();

    let (position, len) = index[1];
    let mut decoder = RangeDecoder::new(&bytes);
    let mut chapter = vec![0u8; len];
    decoder.seek(position)?;
    decoder.decode_slice(&table, &mut chapter)?;
    assert_eq!(chapter, chapters[1].as_bytes());
    println!("{} letters took {} bytes", chapters.concat().len(), bytes.len());
    Ok(())
}
