//! The server's guards, over a plain socket to a server of the test's own.

use std::{
    io::{Read, Write},
    net::{SocketAddr, TcpStream},
};

fn start() -> SocketAddr {
    let server = nen_web::Server::bind(0).unwrap();
    let address = server.address().unwrap();
    std::thread::spawn(|| server.run());
    address
}

/// The status and the body. `head` is the request line and headers, with `HERE` for the address.
fn ask(address: SocketAddr, head: &str, body: &[u8]) -> (u16, Vec<u8>) {
    let mut stream = TcpStream::connect(address).unwrap();
    let mut reply = Vec::new();
    let head = head.replace("HERE", &address.to_string()).replace('\n', "\r\n");
    stream.write_all(&[head.as_bytes(), b"\r\nConnection: close\r\n\r\n", body].concat()).unwrap();
    stream.read_to_end(&mut reply).unwrap();
    let body = reply.windows(4).position(|it| it == b"\r\n\r\n").unwrap() + 4;
    (str::from_utf8(&reply[9..12]).unwrap().parse().unwrap(), reply[body..].to_vec())
}

fn post(address: SocketAddr, job: &str, body: &[u8]) -> (u16, Vec<u8>) {
    ask(
        address,
        &format!("POST /api/{job} HTTP/1.1\nHost: HERE\nContent-Length: {}", body.len()),
        body,
    )
}

#[test]
fn it_answers_only_its_own_page() {
    let address = start();
    assert!(address.ip().is_loopback());
    for (head, status) in [
        ("GET / HTTP/1.1\nHost: HERE", 200),
        ("GET / HTTP/1.1\nHost: other.example", 403),
        ("GET / HTTP/1.0", 403),
        ("POST /api/about HTTP/1.1\nHost: HERE\nOrigin: http://HERE", 200),
        ("POST /api/about HTTP/1.1\nHost: HERE\nOrigin: http://other.example", 403),
        ("POST /api/about HTTP/1.1\nHost: HERE\nOrigin: null", 403),
        ("GET /../Cargo.toml HTTP/1.1\nHost: HERE", 404),
        ("POST /api/inspect HTTP/1.1\nHost: HERE\nContent-Length: 67108865", 413),
    ] {
        assert_eq!(ask(address, head, b"").0, status, "{head}");
    }
}

#[test]
fn a_result_is_restored_unless_it_is_damaged_or_too_large() {
    let address = start();
    let text = b"abracadabra ".repeat(50);
    let packed = post(address, "compress?spec=lz77%2Bhuffman", &text).1;
    assert_eq!(post(address, "restore", &packed), (200, text.clone()));
    assert_eq!(post(address, "restore", &packed[..packed.len() - 1]).0, 422);
    assert_eq!(post(address, "measure?spec=cm:memory=1024", &text).0, 422);

    let mebibyte = post(address, "compress?spec=huffman", &vec![0; 1 << 20]).1;
    let (status, reason) = post(address, "restore", &mebibyte.repeat(257));
    assert!(status == 413 && String::from_utf8(reason).unwrap().contains("over the 256 MiB"));
}

#[test]
fn texts_and_weights_are_read_as_the_command_reads_them() {
    let address = start();
    let clean = post(address, "explain?spec=huffman&weights=a=1,b=3", b"abb");
    let pasted = "explain?spec=huffman&weights=a%091%0D%0Ab%093";
    assert_eq!((clean.0, post(address, pasted, b"\xfe\xff\0a\0b\0b")), (200, clean));

    let (_, reply) = post(address, "text", b"\xff\xfe\xe9\0");
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&reply).unwrap()["text"], "é");
    assert_eq!(post(address, "text", b"\x89PNG\0\xff").0, 422);
}

#[test]
fn a_picture_that_png_cannot_hold_is_shown_and_comes_back_whole() {
    let address = start();
    let plain = |channels| nen::Picture::new(2, 1, channels, 8).unwrap();
    for (picture, samples) in [
        (plain(4).with_bands(nen::Bands::Premultiplied).unwrap(), vec![1, 2, 3, 9, 4, 5, 6, 8]),
        (plain(1).with_maximum(100).unwrap(), vec![7, 100]),
    ] {
        let format = nen_image::FileFormat::for_picture(&picture);
        let file = format.write(&picture, samples).unwrap();
        for job in ["picture", "residual"] {
            assert!(post(address, job, &file).1.starts_with(b"\x89PNG"), "{job}: {picture:?}");
        }
        let packed = post(address, "compress?pixels=true&spec=fast", &file).1;
        assert_eq!(post(address, "restore", &packed), (200, file));
    }
}
