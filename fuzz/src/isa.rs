//! Every instruction set gives the same bytes, or the same error.

use nen::Isa;

use crate::codecs::Family;

/// The codecs that have kernels, or loops that are compiled for each set.
const WITH_KERNELS: [Family; 2] = [
    Family {
        most: 70_000,
        specs: &[
            "huffman",
            "shannon",
            "arithmetic",
            "arithmetic:order=0",
            "arithmetic:order=1",
            "rans",
            "rle",
            "lz77",
            "lzw:bits=12",
        ],
    },
    Family {
        most: 1000,
        specs: &[
            "pixels:preset=fast,width=16,channels=3",
            "pixels:preset=best,width=16,channels=3",
            "bwt+recency",
            "ppm:memory=1",
            "cm:memory=1",
            "jpeg",
        ],
    },
];

pub(crate) fn run(data: &[u8]) {
    let Some((&family, data)) = data.split_first() else { return };
    let Some(case) = WITH_KERNELS[usize::from(family == 1)].case(data) else { return };
    let portable = case.run(Isa::Portable);
    for isa in Isa::available().skip(1) {
        let outcome = case.run(isa);
        let errors = [&outcome, &portable].map(|it| it.as_ref().err());
        assert!(outcome == portable, "{} differs under {isa}: {errors:?}", case.spec);
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let tagged = |(tag, family): (u8, &Family)| {
        family.seeds().into_iter().map(move |seed| [vec![tag], seed].concat())
    };
    (0..).zip(&WITH_KERNELS).flat_map(tagged).collect()
}
