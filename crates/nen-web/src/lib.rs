//! The local page behind `nen serve`: compare the codecs on a file, and step through how they work.
//!
//! ```no_run
//! let server = nen_web::Server::bind(0)?;
//! println!("http://{}/", server.address()?);
//! server.run()?;
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! It listens on the loopback address alone, answers only its own page, and keeps nothing between
//! requests. An upload is at most 64 MiB, what is decoded from one at most 256 MiB, and two jobs run
//! at a time.

#![forbid(unsafe_code)]

mod api;
mod assets;
mod http;

use std::{
    io,
    net::{Ipv4Addr, SocketAddr, TcpListener},
};

/// A server that has its port, and has not begun to answer.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
}

impl Server {
    /// Takes `port` of 127.0.0.1, or any free one for 0.
    pub fn bind(port: u16) -> io::Result<Self> {
        Ok(Self { listener: TcpListener::bind((Ipv4Addr::LOCALHOST, port))? })
    }

    /// Where it listens.
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }

    /// Answers until the process ends.
    pub fn run(self) -> io::Result<()> {
        let router = http::router(self.address()?.port());
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        })
    }
}
