//! Sorts more byte strings than memory holds: in runs that go to a temporary file, and are merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::thread::JoinHandle;

/// A sorter holds two runs: one is filled while another thread sorts the other.
const RUN_BYTES: usize = 6 << 20;
const BUFFER_BYTES: usize = 32 << 10;

pub struct Sorter {
    run_bytes: usize,
    run: Run,
    /// It hands back the file, and the run to be filled again.
    writing: Option<JoinHandle<io::Result<(Runs, Run)>>>,
}

#[derive(Default)]
struct Run {
    bytes: Vec<u8>,
    slots: Vec<Slot>,
}

/// Most comparisons end with the head, and need not fetch the string.
struct Slot {
    head: Head,
    start: u32,
    end: u32,
}

type Head = (u64, u64);

struct Runs {
    file: File,
    /// Where each starts, and how many strings it has.
    places: Vec<(u64, usize)>,
}

impl Default for Sorter {
    fn default() -> Self {
        Self { run_bytes: RUN_BYTES, run: Run::default(), writing: None }
    }
}

impl Sorter {
    /// Adds the string that these pieces make.
    pub fn add(&mut self, pieces: &[&[u8]]) -> io::Result<()> {
        let Run { bytes, slots } = &mut self.run;
        let start = bytes.len();
        for piece in pieces {
            bytes.extend_from_slice(piece);
        }
        let narrow = |at| u32::try_from(at).map_err(io::Error::other);
        let head = head(&bytes[start..]);
        slots.push(Slot { head, start: narrow(start)?, end: narrow(bytes.len())? });
        if bytes.len() + size_of_val(slots.as_slice()) >= self.run_bytes {
            let (mut runs, spare) = match self.writing.take() {
                Some(writing) => joined(writing)?,
                None => (Runs { file: tempfile::tempfile()?, places: Vec::new() }, Run::default()),
            };
            let mut full = std::mem::replace(&mut self.run, spare);
            let write = move || runs.write(&mut full).map(|()| (runs, full));
            self.writing = Some(std::thread::Builder::new().spawn(write)?);
        }
        Ok(())
    }

    /// Visits the strings in order, and equal ones once.
    pub fn each<E>(
        mut self,
        failed: impl Fn(io::Error) -> E,
        mut visit: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(writing) = self.writing else { return self.run.sorted().try_for_each(visit) };
        let (mut runs, _) = joined(writing).map_err(&failed)?;
        runs.write(&mut self.run).map_err(&failed)?;
        drop(self.run);

        let mut readers: Vec<_> = (runs.places.iter())
            .map(|&(at, left)| {
                (BufReader::with_capacity(BUFFER_BYTES, Stretch { file: &runs.file, at }), left)
            })
            .collect();
        let mut fronts = BinaryHeap::new();
        for (run, (reader, _)) in readers.iter_mut().enumerate().filter(|it| it.1.1 > 0) {
            let mut string = Vec::new();
            fronts.push(Reverse((read(reader, &mut string).map_err(&failed)?, string, run)));
        }
        let mut last: Option<Vec<u8>> = None;
        while let Some(mut first) = fronts.peek_mut() {
            let Reverse((head, string, run)) = &mut *first;
            if last.as_ref() != Some(string) {
                visit(string)?;
                std::mem::swap(last.get_or_insert_default(), string);
            }
            let (reader, left) = &mut readers[*run];
            *left -= 1;
            if *left == 0 {
                PeekMut::pop(first);
            } else {
                *head = read(reader, string).map_err(&failed)?;
            }
        }
        Ok(())
    }
}

impl Run {
    fn sorted(&mut self) -> impl Iterator<Item = &[u8]> {
        let bytes = &self.bytes;
        let string = |slot: &Slot| &bytes[slot.start as usize..slot.end as usize];
        self.slots
            .sort_unstable_by_key(|slot| u128::from(slot.head.0) << 64 | u128::from(slot.head.1));
        for alike in self.slots.chunk_by_mut(|one, other| one.head == other.head) {
            alike.sort_unstable_by_key(string);
        }
        self.slots.dedup_by(|one, other| one.head == other.head && string(one) == string(other));
        self.slots.iter().map(string)
    }
}

impl Runs {
    /// Empties the run.
    fn write(&mut self, run: &mut Run) -> io::Result<()> {
        let start = self.file.stream_position()?;
        let mut out = BufWriter::with_capacity(8 * BUFFER_BYTES, &self.file);
        for string in run.sorted() {
            out.write_all(&u32::try_from(string.len()).map_err(io::Error::other)?.to_le_bytes())?;
            out.write_all(string)?;
        }
        self.places.push((start, run.slots.len()));
        run.bytes.clear();
        run.slots.clear();
        out.flush()
    }
}

/// One of several places at which a file is read in turn.
struct Stretch<'a> {
    file: &'a File,
    at: u64,
}

impl Read for Stretch<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.at))?;
        self.file.read(buffer).inspect(|length| self.at += *length as u64)
    }
}

fn read(from: &mut impl Read, string: &mut Vec<u8>) -> io::Result<Head> {
    let mut length = [0; 4];
    from.read_exact(&mut length)?;
    string.resize(u32::from_le_bytes(length) as usize, 0);
    from.read_exact(string)?;
    Ok(head(string))
}

fn head(string: &[u8]) -> Head {
    let number = |bytes: &[u8]| match bytes.first_chunk() {
        Some(whole) => u64::from_be_bytes(*whole),
        None => (bytes.iter().zip((0..8).rev()))
            .fold(0, |number, (byte, place)| number | u64::from(*byte) << (8 * place)),
    };
    (number(string), number(string.get(8..).unwrap_or_default()))
}

fn joined<T>(thread: JoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn strings_come_in_order_and_once_however_many_runs_they_fill() {
        let strings = (0..3_000_usize).map(|number| {
            let tail = (number * 7_919 % 401).to_string().replace('1', "\0");
            format!("{}{tail}", "7".repeat(number % 5 * 5)).into_bytes()
        });
        let strings: Vec<_> = strings.chain([Vec::new(), vec![b'7'; 3 * BUFFER_BYTES]]).collect();
        let expected: Vec<_> =
            strings.iter().cloned().collect::<BTreeSet<_>>().into_iter().collect();
        for run_bytes in [500, 20_000, RUN_BYTES] {
            let (mut sorter, mut visited) = (Sorter { run_bytes, ..Sorter::default() }, Vec::new());
            for string in &strings {
                sorter.add(&[string]).unwrap();
            }
            let keep = |string: &[u8]| {
                visited.push(string.to_vec());
                Ok(())
            };
            sorter.each(|error| error, keep).unwrap();
            assert_eq!(visited, expected);
        }
    }
}
