//! What the name of a row says about it.

/// Before a spec or a preset, this says that it is given the picture and not mere bytes.
pub(crate) const PIXELS: &str = "--pixels ";
/// The codec that `--only` always adds, to compare with.
pub(crate) const BASELINE: &str = "huffman";
pub(crate) const JPEG: &str = "jpeg";

// The references: well-known formats, which `xtask-formats` measures.
pub(crate) const FOR_ANY_FILE: [&str; 4] = ["gzip -9", "bzip2 -9", "xz -9", "zstd -3"];
pub(crate) const FOR_PICTURES: [&str; 2] = ["PNG", "WebP"];
pub(crate) const LEPTON: &str = "Lepton";

pub(crate) fn is_reference(name: &str) -> bool {
    FOR_ANY_FILE.contains(&name) || FOR_PICTURES.contains(&name) || name == LEPTON
}

/// The first algorithm of a spec, or the preset or format.
pub(crate) fn family(name: &str) -> &str {
    name.trim_start_matches(PIXELS).split(['+', ':', ' ']).next().unwrap_or_default()
}

/// Those that code a few megabytes a second at most.
pub(crate) fn is_slow(name: &str) -> bool {
    ["cm", "ppm", "xz", "best"].contains(&family(name))
}
