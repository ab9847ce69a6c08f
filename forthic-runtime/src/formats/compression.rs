//! Input that is compressed, which its first bytes show whatever its name is.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;

const GZIP: &[u8] = b"\x1f\x8b";

/// Containers that are not read, and what to do about each.
const OTHERS: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", "it is a zip archive or a workbook: unpack it, or save the sheet as CSV"),
    (b"\x28\xb5\x2f\xfd", "it is compressed with zstd: pipe it in through `zstd -dc`"),
    (b"\xfd7zXZ\0", "it is compressed with xz: pipe it in through `xz -dc`"),
    (b"BZh91AY&SY", "it is compressed with bzip2: pipe it in through `bzip2 -dc`"),
];

/// As much as one read may give, since those who read on judge the encoding by their first read.
const START: usize = 64 << 10;

/// The bytes that `source` stands for. It waits for the first of them.
pub(super) fn unpacked(mut source: impl Read, is_named_gzip: bool) -> io::Result<impl Read> {
    let mut start = vec![0; START];
    let mut length = source.read(&mut start)?;
    if start[..length] == GZIP[..1] {
        length += source.read(&mut start[1..])?;
    }
    start.truncate(length);
    if let Some((_, remedy)) = OTHERS.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(io::Error::new(io::ErrorKind::InvalidData, *remedy));
    }
    // Browsers unpack a download and keep its name, so that alone says little.
    let is_gzip = start.starts_with(GZIP) || (is_named_gzip && GZIP.starts_with(&start));
    // A terminal must not be asked again after it has said that it has ended.
    let whole = Cursor::new(start).chain(source.take(if length == 0 { 0 } else { u64::MAX }));
    Ok(if is_gzip {
        Unpacked::Gzip(Box::new(MultiGzDecoder::new(whole)))
    } else {
        Unpacked::Plain(whole)
    })
}

enum Unpacked<R> {
    Plain(R),
    Gzip(Box<MultiGzDecoder<R>>),
}

/// Says in plain words why unpacking failed.
impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let decoder = match self {
            Self::Plain(source) => return source.read(out),
            Self::Gzip(decoder) => decoder,
        };
        decoder.read(out).map_err(|cause| {
            let message = match cause.kind() {
                io::ErrorKind::UnexpectedEof => "its gzip data is truncated".to_owned(),
                io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                    format!("its gzip data is corrupt ({cause})")
                }
                _ => return cause,
            };
            io::Error::new(cause.kind(), message)
        })
    }
}
