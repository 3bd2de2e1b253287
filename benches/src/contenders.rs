//! The peers and nen's codecs, by name.

use nen::{Codec, Error, Picture, Registry};

use crate::{lepton::Lepton, peers, pieces::Pieces};

/// The peer or nen codec with this name.
///
/// The peers are `huff0`, `weezl`, `constriction`, `zlib-rs`, `lepton`, `memcpy` and, with the feature of that name,
/// `openzl`, `htscodecs-0`, `htscodecs-1` and `htscodecs-rans`.
pub fn contender(name: &str) -> Result<Box<dyn Codec>, Error> {
    Ok(match name {
        "huff0" => Box::new(Pieces::new(Box::new(peers::Huff0::new()), peers::Huff0::BLOCK)),
        "weezl" => Box::new(peers::Weezl::new()),
        "constriction" => Box::new(peers::Constriction::default()),
        "zlib-rs" => Box::new(peers::ZlibRs::new()),
        "lepton" => Box::new(Lepton),
        "memcpy" => Box::new(peers::Memcpy),
        #[cfg(feature = "htscodecs")]
        "htscodecs-0" => Box::new(peers::Htscodecs::adaptive(0)),
        #[cfg(feature = "htscodecs")]
        "htscodecs-1" => Box::new(peers::Htscodecs::adaptive(1)),
        #[cfg(feature = "htscodecs")]
        "htscodecs-rans" => Box::new(peers::Htscodecs::rans()),
        #[cfg(feature = "openzl")]
        "openzl" => Box::new(Pieces::new(Box::new(peers::OpenZl::new()?), peers::Huff0::BLOCK)),
        spec => return nen::codec(spec),
    })
}

/// The peer `qoi`, or what [`Picture::spec`] makes of `name`, for the samples of `picture`.
pub fn contender_on_picture(name: &str, picture: &Picture) -> Result<Box<dyn Codec>, Error> {
    match name {
        "qoi" => Ok(Box::new(peers::Qoi::new(picture))),
        method => picture.spec(method, &Registry::standard())?.codec(),
    }
}

/// [`contender`], given `len` bytes at a time.
pub fn contender_on_pieces(name: &str, len: usize) -> Result<Box<dyn Codec>, Error> {
    let whole = if name == "huff0" { Box::new(peers::Huff0::new()) } else { contender(name)? };
    Ok(Box::new(Pieces::new(whole, len)))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use codec_testkit::inputs;

    #[test]
    fn every_peer_compresses_and_restores() {
        let input =
            [inputs::text(300_000, 1), vec![0; 300_000], inputs::random(300_000, 2)].concat();
        let system: &[&str] = if cfg!(feature = "htscodecs") {
            &["htscodecs-0", "htscodecs-1", "htscodecs-rans"]
        } else {
            &[]
        };
        for name in ["huff0", "weezl", "constriction", "zlib-rs"].iter().chain(system) {
            let mut peer = super::contender(name).unwrap();
            assert!(
                nen::measure(&mut *peer, &input, Duration::ZERO).unwrap().ratio > 1.2,
                "{name}"
            );
        }
    }
}
