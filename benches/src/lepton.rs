//! `lepton_jpeg` on one thread, without its verifying pass.

use std::io::Cursor;

use lepton_jpeg::{EnabledFeatures, SingleThreadPool};
use nen::{Codec, Error};

pub(crate) struct Lepton;

fn on_one_thread(features: EnabledFeatures) -> EnabledFeatures {
    EnabledFeatures { max_partitions: 1, max_processor_threads: 1, ..features }
}

impl Codec for Lepton {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let features = on_one_thread(EnabledFeatures::compat_lepton_vector_write());
        let mut coded = Cursor::new(Vec::new());
        lepton_jpeg::encode_lepton(
            &mut Cursor::new(input),
            &mut coded,
            &features,
            &SingleThreadPool::default(),
        )
        .map_err(Error::corrupt)?;
        out.extend(coded.into_inner());
        Ok(())
    }

    fn decode(&mut self, mut input: &[u8], _: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        let features = on_one_thread(EnabledFeatures::compat_lepton_vector_read());
        lepton_jpeg::decode_lepton(&mut input, out, &features, &SingleThreadPool::default())
            .map(drop)
            .map_err(Error::corrupt)
    }
}
