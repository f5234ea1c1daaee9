//! Undoes gzip and UTF-16, each recognised by its first bytes.

use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

pub(super) type Source<'a> = Box<dyn Read + Send + 'a>;

/// The first four bytes, or all if there are fewer, and the source with them put back.
fn peek(mut source: Source<'_>) -> io::Result<(Vec<u8>, Source<'_>)> {
    let mut head = Vec::with_capacity(4);
    source.by_ref().take(4).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(source))))
}

/// A source of bytes in an encoding that extends ASCII.
pub(super) fn decoded(source: Source<'_>) -> io::Result<Source<'_>> {
    let (mut head, mut source) = peek(source)?;
    if head.starts_with(&[0x1f, 0x8b]) {
        (head, source) = peek(Box::new(MultiGzDecoder::new(source)))?;
    }
    let encoding = match head[..] {
        [0xff, 0xfe, 0, 0] => return Ok(source),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f] => UTF_16BE,
        _ => return Ok(source),
    };
    Ok(Box::new(
        DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(source),
    ))
}
