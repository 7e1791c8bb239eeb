//! Names a file as SARIF wants it: by one URI, with no `.` or `..` in it, however the file was reached.

use std::path::{Component, Path, PathBuf};

use crate::project::{FileKind, FileSystem};

/// It is relative for a file under the working directory, which is how code scanning services find it in a repository.
pub fn of(files: &dyn FileSystem, path: &Path) -> String {
    let working = without_verbatim_prefix(files.working_folder());
    let whole = without_dots(files, &working.join(path));
    encode(whole.strip_prefix(&working).unwrap_or(&whole))
}

/// Windows gives a real path as `\\?\C:\…`, which no user writes.
fn without_verbatim_prefix(path: PathBuf) -> PathBuf {
    let plain = path.to_str().and_then(|text| text.strip_prefix(r"\\?\")).filter(|rest| !rest.starts_with("UNC"));
    plain.map(PathBuf::from).unwrap_or(path)
}

/// A `file:` URI for an absolute path, and a relative one for any other.
pub fn encode(path: &Path) -> String {
    let is_absolute = path.has_root();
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

pub fn without_dots(files: &dyn FileSystem, path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                // The parent of a symbolic link is that of the folder to which it leads.
                if files.kind(&plain).is_ok_and(|kind| kind == FileKind::Link) {
                    plain = files.real_path(&plain).unwrap_or(plain);
                }
                plain.pop();
            }
            name => plain.push(name),
        }
    }
    plain
}
