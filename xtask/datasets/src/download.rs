//! One file over HTTP, with retries and time-outs.

use std::{io::Read, thread, time::Duration};

use anyhow::Result;
use indicatif::ProgressBar;
use ureq::{Agent, Proxy, http::Uri};

/// How long to keep trying.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    pub(crate) attempts: u32,
    /// Before the second attempt. It doubles after each.
    pub(crate) pause: Duration,
    /// For finding the host, and again for connecting.
    pub(crate) connect: Duration,
    /// For the answer to begin. The body gets as long again for each [`SLOWEST`] bytes.
    pub(crate) answer: Duration,
}

const SLOWEST: u64 = 256 << 10;

impl Default for Patience {
    fn default() -> Self {
        let seconds = Duration::from_secs;
        Self { attempts: 3, pause: seconds(1) / 2, connect: seconds(5), answer: seconds(15) }
    }
}

/// The body at `url`, cut one byte after `expected_len`.
pub fn get(
    url: &str,
    expected_len: u64,
    patience: Patience,
    progress: &ProgressBar,
) -> Result<Vec<u8>> {
    // ring builds much faster than ureq's own choice. Only the first call installs it.
    #[allow(deprecated, reason = "it lacks post-quantum secrecy, which public files do not need")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let uri: Uri = url.parse()?;
    let local = matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]"));
    let agent: Agent = Agent::config_builder()
        .proxy(Proxy::try_from_env().filter(|_| !local))
        .timeout_resolve(Some(patience.connect))
        .timeout_connect(Some(patience.connect))
        .timeout_recv_response(Some(patience.answer))
        .timeout_recv_body(Some(patience.answer * (expected_len / SLOWEST + 1) as u32))
        .build()
        .into();
    let attempt = || -> Result<Vec<u8>, ureq::Error> {
        progress.set_position(0);
        let body = agent.get(&uri).call()?.into_body().into_reader();
        let mut bytes = Vec::new();
        progress.wrap_read(body).take(expected_len + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    for retry in 1..patience.attempts {
        match attempt() {
            Err(error) if may_pass(&error) => thread::sleep(patience.pause * (1 << (retry - 1))),
            Ok(short) if (short.len() as u64) < expected_len => {}
            settled => return Ok(settled?),
        }
    }
    Ok(attempt()?)
}

/// A refusal by the server will only be repeated, unless it says that it is busy.
fn may_pass(error: &ureq::Error) -> bool {
    match error {
        ureq::Error::StatusCode(status) => matches!(status, 408 | 429 | 500..),
        _ => true,
    }
}
