//! Names a file as SARIF wants it: by one URI, with no `.` or `..` in it, however the file was reached.

use std::path::{Component, Path, PathBuf};

/// It is relative for a file under the working directory, which is how code scanning services find it in a repository.
pub fn of(path: &Path) -> String {
    let working = std::env::current_dir().unwrap_or_default();
    let whole = without_dots(&working.join(path));
    encode(whole.strip_prefix(&working).unwrap_or(&whole))
}

/// A `file:` URI for an absolute path, and a relative one for any other.
pub fn encode(path: &Path) -> String {
    let is_absolute = path.is_absolute();
    let bytes = path.as_os_str().as_encoded_bytes();
    let mut uri = String::from(match is_absolute {
        true if cfg!(windows) && bytes.starts_with(br"\\") => "file:",
        true => "file:///",
        false => "",
    });
    for byte in bytes.strip_prefix(b"/").unwrap_or(bytes).iter().copied() {
        if std::path::is_separator(char::from(byte)) {
            uri.push('/');
        } else if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) || (byte == b':' && is_absolute) {
            uri.push(char::from(byte));
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                // The parent of a symbolic link is that of the folder to which it leads.
                if plain.is_symlink() {
                    plain = plain.canonicalize().unwrap_or(plain);
                }
                plain.pop();
            }
            name => plain.push(name),
        }
    }
    plain
}
