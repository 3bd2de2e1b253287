//! `components` accepts what is legal, and nothing that has lost a block.

use jpeg_repack::{ErrorKind, components};

#[test]
fn the_shared_cases_are_told_apart() {
    let kind = |file: &[u8]| components(file).map_err(|error| error.kind());
    assert_eq!(kind(include_bytes!("cases/lost_restarts.jpg")), Err(ErrorKind::Corrupt));
    assert_eq!(kind(include_bytes!("cases/truncated.jpg")), Err(ErrorKind::Truncated));
    assert_eq!(kind(include_bytes!("cases/fill_before_restart.jpg")), Ok(3));
    assert_eq!(kind(include_bytes!("cases/mjpeg_no_dht.jpg")), Ok(3));
    assert_eq!(kind(include_bytes!("cases/two_pictures.mpo")), Ok(3));
    assert_eq!(kind(include_bytes!("cases/zero_run_before_eob.jpg")), Ok(1));
}
