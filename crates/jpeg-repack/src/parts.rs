//! A JPEG file taken apart, and put together again.

use alloc::{vec, vec::Vec};

use crate::{
    Error,
    frame::{Frame, Planes},
    markers::Walker,
    scan::Habits,
};

#[derive(Debug, Default)]
pub(crate) struct Parts {
    /// The file without its entropy-coded data.
    pub(crate) skeleton: Vec<u8>,
    pub(crate) habits: Habits,
    pub(crate) planes: Planes,
}

impl Parts {
    pub(crate) fn of(file: &[u8]) -> Result<Self, Error> {
        let (mut walker, mut parts, mut copied) = (Walker::new(file)?, Self::default(), 0);
        while let Some(scan) = walker.next_scan()? {
            if parts.planes.is_empty() {
                let frame = walker.frame()?;
                frame.checked_blocks(file.len())?;
                parts.planes = vec![Vec::new(); frame.components.len()];
                for (plane, component) in parts.planes.iter_mut().zip(&frame.components) {
                    let blocks = component.size[0] * component.size[1];
                    plane.try_reserve_exact(blocks).map_err(|_| Error::out_of_memory())?;
                    plane.resize(blocks, [0; 64]);
                }
            }
            parts.skeleton.extend_from_slice(&file[copied..walker.at]);
            walker.at += scan.read(&file[walker.at..], &mut parts.planes, &mut parts.habits)?;
            copied = walker.at;
        }
        parts.skeleton.extend_from_slice(&file[copied..]);
        if parts.planes.is_empty() { Err(Error::truncated()) } else { Ok(parts) }
    }

    /// The frame, and the quantisation tables that are in force at the first scan.
    pub(crate) fn layout(&self) -> Result<(Frame, [[u16; 64]; 4]), Error> {
        let mut walker = Walker::new(&self.skeleton)?;
        walker.next_scan()?;
        Ok((walker.frame()?.clone(), walker.quantisers))
    }

    /// Appends the file, which must come to `len` bytes.
    pub(crate) fn rebuild(&self, len: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        let (mut walker, mut copied, end) =
            (Walker::new(&self.skeleton)?, 0, out.len().saturating_add(len));
        let (mut paddings, mut cuts) = (&self.habits.paddings[..], &self.habits.cuts[..]);
        while let Some(scan) = walker.next_scan()? {
            out.extend_from_slice(
                &self.skeleton[core::mem::replace(&mut copied, walker.at)..walker.at],
            );
            scan.write(&self.planes, &mut paddings, &mut cuts, end, out)?;
        }
        out.extend_from_slice(&self.skeleton[copied..]);
        if out.len() == end {
            Ok(())
        } else {
            Err(Error::corrupt("the rebuilt file has another length"))
        }
    }
}
