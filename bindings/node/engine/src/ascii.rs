//! JavaScript decodes ASCII three times as fast as other UTF-8, and one character is enough to slow a whole result.

use std::io::Write;

/// So many bytes are checked at once.
const BLOCK: usize = 64;

fn ascii_length(bytes: &[u8]) -> usize {
    let is_ascii = |block: &&[u8; BLOCK]| {
        let words = block.as_chunks().0.iter().map(|word| u64::from_ne_bytes(*word));
        words.fold(0, |all, word| all | word) & 0x8080_8080_8080_8080 == 0
    };
    let whole = BLOCK * bytes.as_chunks().0.iter().take_while(is_ascii).count();
    whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii()).count()
}

/// Gives the same JSON with `\u` escapes for all but ASCII. `spare` is only a buffer.
pub fn escape(json: &mut Vec<u8>, spare: &mut Vec<u8>) -> Result<(), Box<dyn std::error::Error>> {
    let mut length = ascii_length(json);
    if length == json.len() {
        return Ok(());
    }
    spare.clear();
    let mut rest = json.as_slice();
    while !rest.is_empty() {
        let (plain, after) = rest.split_at(length);
        let (other, after) = after.split_at(after.iter().take_while(|byte| !byte.is_ascii()).count());
        spare.write_all(plain)?;
        for unit in str::from_utf8(other)?.encode_utf16() {
            let digit = |shift: u16| b"0123456789abcdef"[usize::from(unit >> shift & 15)];
            spare.write_all(&[b'\\', b'u', digit(12), digit(8), digit(4), digit(0)])?;
        }
        (rest, length) = (after, ascii_length(after));
    }
    std::mem::swap(json, spare);
    Ok(())
}
