//! The originals of the stored files. They depend on no other crate, and never change.

pub(crate) const STORY: &[u8] = include_bytes!("originals/story.txt");
pub(crate) const BASELINE: &[u8] = include_bytes!("originals/baseline.jpg");
pub(crate) const PROGRESSIVE: &[u8] = include_bytes!("originals/progressive.jpg");

/// Numbers of 16 bits from a linear congruential generator.
fn dice() -> impl FnMut() -> usize {
    let mut state = 1u32;
    move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) as usize
    }
}

pub(crate) fn noise(len: usize) -> Vec<u8> {
    let mut roll = dice();
    (0..len).map(|_| roll() as u8).collect()
}

/// The story's lines in a drawn order, up to `len` bytes.
pub(crate) fn retold(len: usize) -> Vec<u8> {
    let lines: Vec<_> = STORY.split_inclusive(|&byte| byte == b'\n').collect();
    let mut roll = dice();
    (0..).flat_map(|_| lines[roll() % lines.len()]).copied().take(len).collect()
}

/// Spaces, with one byte of the story in about every `gap`. It is long, and small once coded.
pub(crate) fn sparse(len: usize, gap: usize) -> Vec<u8> {
    let mut roll = dice();
    (0..len)
        .map(|at| if roll().is_multiple_of(gap) { STORY[at % STORY.len()] } else { b' ' })
        .collect()
}

/// Two letters in turn and a rare third, so that none has over half of the bytes.
pub(crate) fn even(len: usize) -> Vec<u8> {
    (0..len).map(|at| if at % 97 == 0 { b'c' } else { b"ab"[at % 2] }).collect()
}

/// Crossing ripples with some grain, 64 pixels wide and 48 high.
pub(crate) fn ripples(channels: usize, bits: usize) -> Vec<u8> {
    // Two parabolas, which are nearly a sine.
    let wave = |phase: usize| {
        let arch = (phase % 32 * (32 - phase % 32)) as i32;
        if phase % 64 < 32 { arch } else { -arch }
    };
    let mut roll = dice();
    let mut sample = |at: usize| {
        let channel = at % channels;
        let x = at / channels % 64;
        let y = at / channels / 64;
        let height = wave(9 * x + 7 * y + channel) + wave(4 * x + 53 * y) * (x as i32 / 32);
        (32_768 + 50 * height + (roll() % 200) as i32) as u16
    };
    let bytes = (0..64 * 48 * channels).map(|at| sample(at).to_le_bytes());
    bytes.flat_map(|[low, high]| [low, high].into_iter().skip(usize::from(bits == 8))).collect()
}

/// RGB bands and bricks of `colours` flat colours, of the same size.
pub(crate) fn drawing(colours: usize) -> Vec<u8> {
    let colour = |at: usize| (at % 64 / 2 + at / 64 / 2 * 29) % colours;
    (0..64 * 48)
        .map(colour)
        .flat_map(|it| [it * 7, it / 3, 255 - it % 200].map(|it| it as u8))
        .collect()
}
