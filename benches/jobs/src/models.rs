//! constriction's jobs: entropy coding with probabilities of one's own.

use std::rc::Rc;

use arithmetic::{
    RangeDecoder, RangeEncoder,
    distribution::{Categorical, CategoricalRows, Gaussian},
};
use constriction::stream::{
    Decode, Encode,
    model::{
        DefaultContiguousCategoricalEntropyModel, DefaultLazyContiguousCategoricalEntropyModel,
        DefaultLeakyQuantizer, SmallContiguousCategoricalEntropyModel,
    },
    queue::{DefaultRangeDecoder, DefaultRangeEncoder, SmallRangeDecoder, SmallRangeEncoder},
    stack::DefaultAnsCoder,
};
use rans::{AnsDecoder, AnsEncoder};

use crate::job::{Field, Job, Side};

pub(crate) const JOBS: &[Job] = &[
    job("table", "range coding with a table of one's own", 1.5, table),
    job("rows-8", "new weights for each symbol, of 8", 1.2, |file| rows(file, 8, false)),
    job("rows-32", "new weights for each symbol, of 32", 1.2, |file| rows(file, 32, false)),
    job("rows-256", "new weights for each symbol, of 256", 1.2, |file| rows(file, 256, false)),
    job("rows-256-ans", "the same, by rANS", 1.2, |file| rows(file, 256, true)),
    job("gaussian", "a quantised Gaussian for each symbol", 1.5, |file| gaussian(file, false)),
    job("gaussian-ans", "the same, by rANS", 1.5, |file| gaussian(file, true)),
];

const fn job(
    name: &'static str,
    label: &'static str,
    target: f64,
    field: fn(&[u8]) -> Field,
) -> Job {
    Job { name, label, peer: "constriction", targets: [Some(target); 2], field }
}

/// A library that turns symbols into words, and those back.
struct Library<S, W, E, D> {
    symbols: Vec<S>,
    coded: Vec<W>,
    restored: Vec<S>,
    encode: E,
    decode: D,
}

impl<S: PartialEq, W, E: Fn(&[S]) -> Vec<W>, D: Fn(&[W], &mut [S])> Side for Library<S, W, E, D> {
    fn encode(&mut self) -> usize {
        self.coded = (self.encode)(&self.symbols);
        size_of_val(&self.coded[..])
    }

    fn decode(&mut self) {
        (self.decode)(&self.coded, &mut self.restored);
    }

    fn is_restored(&self) -> bool {
        self.restored == self.symbols
    }
}

fn side<S: Clone + Default + PartialEq + 'static, W: 'static, M: 'static>(
    model: &Rc<M>,
    symbols: &[S],
    encode: impl Fn(&M, &[S]) -> Vec<W> + 'static,
    decode: impl Fn(&M, &[W], &mut [S]) + 'static,
) -> Box<dyn Side> {
    let [for_encoder, for_decoder] = [model; 2].map(Rc::clone);
    Box::new(Library {
        symbols: symbols.to_vec(),
        coded: Vec::new(),
        restored: vec![S::default(); symbols.len()],
        encode: move |symbols: &[S]| encode(&for_encoder, symbols),
        decode: move |coded: &[W], symbols: &mut [S]| decode(&for_decoder, coded, symbols),
    })
}

/// Our range coder or rANS, under the distribution that `$make` gives for the parameters.
macro_rules! ours {
    ($is_ans:expr, $parameters:expr, $symbols:expr, |$name:ident| $make:expr) => {
        if $is_ans {
            ours!(AnsEncoder, |it| AnsDecoder::new(it).unwrap(); $parameters, $symbols, $name, $make)
        } else {
            ours!(RangeEncoder, RangeDecoder::new; $parameters, $symbols, $name, $make)
        }
    };
    ($encoder:ty, $decoder:expr; $parameters:expr, $symbols:expr, $name:ident, $make:expr) => {
        side(
            $parameters,
            $symbols,
            move |$name, symbols| {
                let mut encoder = <$encoder>::new();
                encoder.encode_slice($make, symbols).unwrap();
                encoder.finish()
            },
            move |$name, coded, symbols| $decoder(coded).decode_slice($make, symbols).unwrap(),
        )
    };
}

/// constriction's range coder or ANS, with the model that `$make` gives for an index.
macro_rules! theirs {
    ($is_ans:expr, $parameters:expr, $symbols:expr, |$name:ident, $index:ident| $make:expr) => {
        if $is_ans {
            side(
                $parameters,
                $symbols,
                move |$name, symbols| {
                    let mut coder = DefaultAnsCoder::new();
                    let pairs = symbols.iter().enumerate().map(|($index, symbol)| (symbol, $make));
                    coder.encode_symbols_reverse(pairs).unwrap();
                    coder.into_compressed().unwrap()
                },
                move |$name, coded, symbols| {
                    let mut coder = DefaultAnsCoder::from_compressed_slice(coded).unwrap();
                    let decoded = coder.decode_symbols((0..symbols.len()).map(|$index| $make));
                    symbols.iter_mut().zip(decoded).for_each(|(place, it)| *place = it.unwrap());
                },
            )
        } else {
            side(
                $parameters,
                $symbols,
                move |$name, symbols| {
                    let mut encoder = DefaultRangeEncoder::new();
                    let pairs = symbols.iter().enumerate().map(|($index, symbol)| (symbol, $make));
                    encoder.encode_symbols(pairs).unwrap();
                    encoder.into_compressed().unwrap()
                },
                move |$name, coded, symbols| {
                    let mut decoder = DefaultRangeDecoder::from_compressed(coded).unwrap();
                    let decoded = decoder.decode_symbols((0..symbols.len()).map(|$index| $make));
                    symbols.iter_mut().zip(decoded).for_each(|(place, it)| *place = it.unwrap());
                },
            )
        }
    };
}

/// The first 256 KiB of the file, under the table of their own counts. Each side makes its table
/// beforehand. The peer has both its 24-bit coder, and its 12-bit one with a look-up decoder.
fn table(file: &[u8]) -> Field {
    let symbols: Vec<usize> = file.iter().take(256 << 10).map(|&byte| byte.into()).collect();
    let mut weights = vec![0.0; symbols.iter().fold(1, |most, &it| it.max(most)) + 1];
    symbols.iter().for_each(|&symbol| weights[symbol] += 1.0);

    let table = Rc::new(Categorical::from_weights(&weights).unwrap());
    let wide = DefaultContiguousCategoricalEntropyModel::from_floating_point_probabilities_perfect;
    let wide = Rc::new(wide(&weights).unwrap());
    let small = SmallContiguousCategoricalEntropyModel::from_floating_point_probabilities_perfect;
    let small = small(&weights).unwrap();
    let small = side(
        &Rc::new((small.to_lookup_decoder_model(), small)),
        &symbols,
        |(_, model), symbols| {
            let mut encoder = SmallRangeEncoder::new();
            encoder.encode_iid_symbols(symbols, model.as_view()).unwrap();
            encoder.into_compressed().unwrap()
        },
        |(lookup, _), coded, symbols| {
            let mut decoder = SmallRangeDecoder::from_compressed(coded).unwrap();
            let decoded = decoder.decode_iid_symbols(symbols.len(), lookup.as_view());
            symbols.iter_mut().zip(decoded).for_each(|(place, symbol)| *place = symbol.unwrap());
        },
    );
    Field {
        symbols: symbols.len(),
        ours: ours!(false, &table, &symbols, |table| table),
        peers: vec![theirs!(false, &wide, &symbols, |model, _index| model.as_view()), small],
    }
}

/// The low bits of each byte, with a row of `f32` for each as a network would give it: here, how often
/// each symbol follows the one before. The rows take 4 MiB at most.
fn rows(file: &[u8], row_len: usize, is_ans: bool) -> Field {
    let bytes = file.iter().take((1 << 20) / row_len);
    let symbols: Vec<usize> = bytes.map(|&byte| usize::from(byte) % row_len).collect();
    let contexts = || [0].iter().chain(&symbols).zip(&symbols);
    let mut followers = vec![vec![0.01f32; row_len]; row_len];
    contexts().for_each(|(&context, &symbol)| followers[context][symbol] += 1.0);
    let matrix = contexts().flat_map(|(&context, _)| &followers[context]);
    let matrix: Rc<Vec<f32>> = Rc::new(matrix.copied().collect());
    Field {
        symbols: symbols.len(),
        ours: ours!(is_ans, &matrix, &symbols, |it| &CategoricalRows::new(it, row_len).unwrap()),
        peers: vec![theirs!(is_ans, &matrix, &symbols, |matrix, index| {
            DefaultLazyContiguousCategoricalEntropyModel::from_floating_point_probabilities_fast(
                &matrix[index * row_len..][..row_len],
                None,
            )
            .unwrap()
        })],
    }
}

/// The latents of a learned picture coder, drawn with the file's length as the seed: means within 20
/// of zero, and scales from 0.2 to 25.
fn gaussian(file: &[u8], is_ans: bool) -> Field {
    let mut rng = fastrand::Rng::with_seed(file.len() as u64);
    let len = file.len().min(1 << 16);
    let means: Vec<f64> = (0..len).map(|_| 40.0 * rng.f64() - 20.0).collect();
    let scales: Vec<f64> = (0..len).map(|_| 0.2 * 125f64.powf(rng.f64())).collect();
    let draw = |(mean, scale): (&f64, &f64)| {
        // Box and Muller's transform.
        let radius = (-2.0 * (1.0 - rng.f64()).ln()).sqrt();
        (mean + scale * radius * (std::f64::consts::TAU * rng.f64()).cos()).round() as i32
    };
    let symbols: Vec<i32> = means.iter().zip(&scales).map(draw).collect();
    let model = Rc::new((means, scales, DefaultLeakyQuantizer::new(-255..=255)));
    Field {
        symbols: len,
        ours: ours!(is_ans, &model, &symbols, |it| &Gaussian::new(-255..=255, &it.0, &it.1)
            .unwrap()),
        peers: vec![theirs!(is_ans, &model, &symbols, |it, index| {
            it.2.quantize(probability::distribution::Gaussian::new(it.0[index], it.1[index]))
        })],
    }
}
