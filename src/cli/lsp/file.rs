//! Files as the editor names them, and as the file system does.

use std::path::{Path, PathBuf};

use crate::project::Disk;
use crate::project::report::uri::{encode, without_dots};
use crate::project::text::path_from_bytes;

/// The same for every name of one file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FileId {
    /// With its symbolic links resolved.
    Path(PathBuf),
    /// An untitled buffer, or another that is on no disk.
    Uri(String),
}

#[derive(Clone)]
pub struct File {
    pub id: FileId,
    pub uri: String,
    pub path: Option<PathBuf>,
}

impl File {
    pub fn of_uri(uri: &str) -> Self {
        let path = path_of(uri);
        let id = path.as_deref().map_or_else(|| FileId::Uri(uri.to_owned()), |path| FileId::Path(resolved(path)));
        Self { id, uri: uri.to_owned(), path }
    }

    pub fn of_path(path: &Path) -> Self {
        let path = without_dots(&Disk, path);
        Self { id: FileId::Path(resolved(&path)), uri: encode(&path), path: Some(path) }
    }

    pub fn name(&self) -> String {
        let name = self.path.as_deref().and_then(Path::file_name);
        name.map_or_else(|| "<untitled>".into(), |name| name.to_string_lossy().into_owned())
    }

    pub fn has_blueprint_extension(&self) -> bool {
        self.path.as_deref().and_then(Path::extension).is_some_and(|extension| extension == "apib")
    }
}

/// As far as it exists, since a buffer may not have been saved yet.
pub fn resolved(path: &Path) -> PathBuf {
    let whole = path.ancestors().find_map(|known| {
        let mut whole = known.canonicalize().ok()?;
        whole.extend(path.strip_prefix(known).ok()?);
        Some(whole)
    });
    whole.unwrap_or_else(|| path.to_owned())
}

pub fn path_of(uri: &str) -> Option<PathBuf> {
    Some(without_dots(&Disk, &path_from_bytes(&path_bytes(uri, cfg!(windows))?)))
}

/// Editors differ in what they percent-encode, and in the case of a drive's letter.
fn path_bytes(uri: &str, is_windows: bool) -> Option<Vec<u8>> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", Some(rest).filter(|path| path.starts_with('/'))?),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    let mut bytes = if is_local { decoded(path) } else { decoded(&format!("//{host}{path}")) };
    if !is_windows {
        return is_local.then_some(bytes);
    }
    match bytes[..] {
        [b'/', drive, b':', ..] => drop(bytes.splice(..2, [drive.to_ascii_uppercase()])),
        // Some editors leave out two of the slashes before a drive.
        [b'/', b'/', drive, b':', ..] => drop(bytes.splice(..3, [drive.to_ascii_uppercase()])),
        _ => {}
    }
    Some(bytes.into_iter().map(|byte| if byte == b'/' { b'\\' } else { byte }).collect())
}

fn decoded(text: &str) -> Vec<u8> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, after @ ..] = rest {
        rest = after;
        if let (b'%', [high, low, later @ ..]) = (first, after)
            && let Some((high, low)) = digit(high).zip(digit(low))
        {
            bytes.push((high * 16 + low) as u8);
            rest = later;
        } else {
            bytes.push(*first);
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::path_bytes;

    fn path(uri: &str, is_windows: bool) -> Option<String> {
        path_bytes(uri, is_windows).map(|bytes| String::from_utf8(bytes).unwrap())
    }

    #[test]
    fn every_spelling_of_a_unix_path_is_read() {
        for uri in ["file:///a%20b/%C3%a9%25", "file:///a b/é%", "FILE://localhost/a%20b/é%25", "file:/a%20b/é%"] {
            assert_eq!(path(uri, false).as_deref(), Some("/a b/é%"), "{uri}");
        }
        for uri in ["untitled:Untitled-1", "git:/a.apib?ref", "file://host/a", "file://", "file:a", ""] {
            assert_eq!(path(uri, false), None, "{uri}");
        }
    }

    #[test]
    fn every_spelling_of_a_windows_path_is_read() {
        for uri in ["file:///c%3A/a%20b/c", "file:///C:/a%20b/c", "file:/c:/a b/c", "file://c:/a b/c"] {
            assert_eq!(path(uri, true).as_deref(), Some(r"C:\a b\c"), "{uri}");
        }
        assert_eq!(path("file://server/share/a", true).as_deref(), Some(r"\\server\share\a"));
    }
}
