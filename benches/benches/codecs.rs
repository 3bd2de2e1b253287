//! Every registered codec and the peers, both ways, on 1 MiB of generated text, or on the file that
//! `NEN_BENCH_FILE` names.

use std::{env, fs, time::Duration};

use criterion::{Criterion, Throughput};

fn main() {
    let input = match env::var_os("NEN_BENCH_FILE") {
        Some(path) => fs::read(path).expect("NEN_BENCH_FILE must be readable"),
        None => codec_testkit::inputs::text(1 << 20, 0),
    };
    let mut names = nen::Registry::standard().lineup();
    names.extend(["huff0", "weezl", "constriction"].map(String::from));

    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for direction in ["encode", "decode"] {
        let mut group = criterion.benchmark_group(direction);
        group.throughput(Throughput::BytesDecimal(input.len() as u64));
        for name in &names {
            let mut codec = nen_benches::contender(name).expect("the name is registered");
            let coded = codec.encode_to_vec(&input).expect("encoding");
            let mut out = Vec::new();
            group.bench_function(name, |bencher| {
                bencher.iter(|| {
                    out.clear();
                    match direction {
                        "encode" => codec.encode(&input, &mut out).expect("encoding"),
                        _ => codec.decode(&coded, input.len(), &mut out).expect("decoding"),
                    }
                });
            });
        }
        group.finish();
    }
    criterion.final_summary();
}
