use std::io::{Read, Write};

use flate2::write::GzEncoder;
use hypergraph_io::Format::List;
use hypergraph_io::{ReadOptions, read_from};

use crate::{assert_has, parse};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Gives one byte a call, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

#[test]
fn every_encoding_line_end_and_packing_reads_alike() {
    let text = format!("{}café €5 : 2\n", "a b : 1\n".repeat(40));
    let clean = parse(&text, List);
    for end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        let legacy = text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
        let mut files: Vec<(Vec<u8>, usize)> = vec![(legacy, 1)];
        for text in [&text, &marked] {
            files.push((text.clone().into(), 0));
            files.push((text.encode_utf16().flat_map(u16::to_le_bytes).collect(), 0));
            files.push((text.encode_utf16().flat_map(u16::to_be_bytes).collect(), 0));
        }
        for (bytes, warnings) in files {
            let members = [gzip(&bytes[..7]), gzip(&bytes[7..])].concat();
            for bytes in [bytes, members] {
                let options = ReadOptions::new();
                for loaded in
                    [read_from(&bytes[..], &options), read_from(Trickle(&bytes), &options)]
                {
                    let loaded = loaded.unwrap();
                    assert_eq!((loaded.document(), loaded.warnings().len()), (&clean, warnings));
                }
            }
        }
    }
}

#[test]
fn a_gzip_cut_anywhere_is_refused() {
    let packed = gzip(b"a b\nb c\n");
    for length in 2..packed.len() {
        let error = read_from(&packed[..length], &ReadOptions::new()).unwrap_err();
        assert_has(&error.to_string(), "truncated");
    }
}

#[test]
fn a_gzip_that_expands_without_end_is_refused() {
    for unit in ["a", "\n", "1 2 3 4\n"] {
        let packed = gzip(unit.repeat((1 << 20) / unit.len()).as_bytes()).repeat(1000);
        let error = read_from(&packed[..], &ReadOptions::new()).unwrap_err();
        assert_has(&error.to_string(), "expands past the limit");
    }
}
