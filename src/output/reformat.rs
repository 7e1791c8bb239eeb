//! Turns a stream of one-line JSON into indented JSON or into YAML. Only a string may be fed in pieces, which end between
//! two characters.

/// YAML reads a key without `?` only up to 1,024 characters.
const MAX_SIMPLE_KEY: usize = 1000;

pub(super) struct Reformatter {
    is_yaml: bool,
    /// The opening bracket of each open container.
    open: Vec<u8>,
    /// Whether the innermost container has no items yet.
    is_empty: bool,
    is_after_key: bool,
    /// Whether the line so far ends in `- `, so that the first key or item of a container goes on it.
    is_after_dash: bool,
    /// Set while a string is unfinished: whether it is a key in YAML.
    open_string: Option<bool>,
}

impl Reformatter {
    pub fn indented() -> Self {
        Self {
            is_yaml: false,
            open: Vec::new(),
            is_empty: false,
            is_after_key: false,
            is_after_dash: false,
            open_string: None,
        }
    }

    pub fn yaml() -> Self {
        Self { is_yaml: true, ..Self::indented() }
    }

    pub fn feed(&mut self, mut json: &[u8], out: &mut Vec<u8>) {
        if let Some(is_key) = self.open_string {
            let length = string_length(json, 0);
            let piece;
            (piece, json) = json.split_at(length.unwrap_or(json.len()));
            if self.is_yaml {
                yaml_text(piece, out)
            } else {
                out.extend_from_slice(piece)
            }
            self.open_string = self.open_string.filter(|_| length.is_none());
            if is_key && length.is_some() {
                self.end_long_key(out);
            }
        }
        while !json.is_empty() {
            let (length, token) = (token_length(json), json);
            let token = &token[..length.unwrap_or(json.len())];
            (json, self.open_string) = (&json[token.len()..], length.is_none().then_some(false));
            if self.is_yaml { self.yaml_token(token, out) } else { self.json_token(token, out) }
        }
    }

    fn json_token(&mut self, token: &[u8], out: &mut Vec<u8>) {
        let was_empty = std::mem::take(&mut self.is_empty);
        let is_closer = matches!(token, b"}" | b"]");
        if is_closer {
            self.open.pop();
        }
        if was_empty != is_closer {
            new_line(out, self.open.len());
        }
        out.extend_from_slice(token);
        match token {
            b"{" | b"[" => {
                self.open.push(token[0]);
                self.is_empty = true;
            }
            b"," => new_line(out, self.open.len()),
            b":" => out.push(b' '),
            _ => {}
        }
    }

    fn yaml_token(&mut self, token: &[u8], out: &mut Vec<u8>) {
        match token {
            b"," | b":" => return,
            b"}" | b"]" => {
                let opener = self.open.pop().unwrap_or(b'[');
                if std::mem::take(&mut self.is_empty) {
                    self.space_before_value(out);
                    out.extend_from_slice(&[opener, token[0]]);
                }
            }
            _ if self.open.last() == Some(&b'{') && !self.is_after_key => {
                self.start_item(out);
                self.key(token, out);
                self.is_after_key = true;
            }
            _ => {
                if !std::mem::take(&mut self.is_after_key) && !self.open.is_empty() {
                    self.start_item(out);
                    out.extend_from_slice(b"- ");
                    self.is_after_dash = true;
                }
                if matches!(token, b"{" | b"[") {
                    self.open.push(token[0]);
                    self.is_empty = true;
                } else {
                    self.space_before_value(out);
                    yaml_scalar(token, out);
                }
            }
        }
        if self.open.is_empty() {
            out.push(b'\n');
        }
    }

    fn start_item(&mut self, out: &mut Vec<u8>) {
        let is_first_line = std::mem::take(&mut self.is_empty) && self.open.len() == 1;
        if !std::mem::take(&mut self.is_after_dash) && !is_first_line {
            new_line(out, self.open.len() - 1);
        }
    }

    fn space_before_value(&mut self, out: &mut Vec<u8>) {
        if !std::mem::take(&mut self.is_after_dash) && !self.open.is_empty() {
            out.push(b' ');
        }
    }

    fn key(&mut self, token: &[u8], out: &mut Vec<u8>) {
        if let Some(is_key) = &mut self.open_string {
            *is_key = true;
            out.extend_from_slice(b"? ");
            return yaml_text(token, out);
        }
        let (text, start) = (&token[1..token.len() - 1], out.len());
        let is_word = text.first().is_some_and(|first| first.is_ascii_alphabetic() || matches!(first, b'$' | b'/'))
            && text.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_-/$.".contains(byte));
        let means_other = text.len() <= 5
            && ["y", "n", "yes", "no", "on", "off", "true", "false", "null"]
                .iter()
                .any(|word| word.as_bytes().eq_ignore_ascii_case(text));
        if is_word && !means_other {
            out.extend_from_slice(text)
        } else {
            yaml_scalar(token, out)
        }
        if out.len() - start > MAX_SIMPLE_KEY {
            out.splice(start..start, *b"? ");
            return self.end_long_key(out);
        }
        out.push(b':');
    }

    fn end_long_key(&self, out: &mut Vec<u8>) {
        new_line(out, self.open.len() - 1);
        out.push(b':');
    }
}

/// Nothing, for a string that does not end in `json`.
fn token_length(json: &[u8]) -> Option<usize> {
    match json[0] {
        b'"' => string_length(json, 1),
        b'{' | b'}' | b'[' | b']' | b',' | b':' => Some(1),
        _ => json.iter().position(|byte| matches!(byte, b',' | b'}' | b']')).or(Some(json.len())),
    }
}

/// The length up to the first quote from `at` on that is not escaped.
fn string_length(json: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr2(b'"', b'\\', json.get(at..)?)?;
        if json[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}

fn new_line(out: &mut Vec<u8>, depth: usize) {
    out.push(b'\n');
    out.resize(out.len() + 2 * depth, b' ');
}

/// A JSON string is a YAML string, once the characters that YAML forbids or takes as line ends are escaped.
fn yaml_text(text: &[u8], out: &mut Vec<u8>) {
    if text.iter().all(|byte| *byte < 0x7F) {
        return out.extend_from_slice(text);
    }
    for c in String::from_utf8_lossy(text).chars() {
        match c {
            '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => {
                out.extend_from_slice(format!("\\u{:04x}", u32::from(c)).as_bytes());
            }
            _ => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

fn yaml_scalar(token: &[u8], out: &mut Vec<u8>) {
    match token {
        [b'"', ..] => yaml_text(token, out),
        [b'-' | b'0'..=b'9', ..] if exponent_start(token).is_some() => {
            // YAML 1.1 takes an exponent only after a decimal point, and only with a sign.
            let (mantissa, exponent) = token.split_at(exponent_start(token).unwrap_or(0));
            let point: &[u8] = if mantissa.contains(&b'.') { b"e" } else { b".0e" };
            let sign: &[u8] = if exponent.get(1).is_some_and(u8::is_ascii_digit) { b"+" } else { b"" };
            out.extend([mantissa, point, sign, &exponent[1..]].concat());
        }
        _ => out.extend_from_slice(token),
    }
}

fn exponent_start(number: &[u8]) -> Option<usize> {
    number.iter().position(|byte| matches!(byte, b'e' | b'E'))
}

#[cfg(test)]
mod tests {
    #[test]
    fn strings_may_come_in_pieces() {
        let fed = |mut reformatter: super::Reformatter| {
            let mut out = Vec::new();
            for piece in ["{\"", "a,", "b\":\"c\\\"", "\u{85}", "\",\"d\":1}"] {
                reformatter.feed(piece.as_bytes(), &mut out);
            }
            String::from_utf8(out).unwrap()
        };
        assert_eq!(fed(super::Reformatter::yaml()), "? \"a,b\"\n: \"c\\\"\\u0085\"\nd: 1\n");
        assert_eq!(fed(super::Reformatter::indented()), "{\n  \"a,b\": \"c\\\"\u{85}\",\n  \"d\": 1\n}");
    }
}
