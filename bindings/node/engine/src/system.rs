//! The machine, as `npx apib` reaches it through `lib/cli/system.js`.

use std::ffi::OsStr;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use apib::cli::{NewFile, Standard, System};
use apib::project::{FileKind, FileSystem, OpenFile};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::host;

/// `lib/glue.d.ts` describes these.
#[wasm_bindgen(js_namespace = system)]
extern "C" {
    #[wasm_bindgen(catch, js_name = realPath)]
    fn real_path(path: &str) -> Result<String, JsValue>;
    #[wasm_bindgen(catch)]
    fn kind(path: &str) -> Result<String, JsValue>;
    #[wasm_bindgen(catch)]
    fn list(folder: &str) -> Result<Vec<String>, JsValue>;
    #[wasm_bindgen(catch)]
    fn open(path: &str) -> Result<u32, JsValue>;
    #[wasm_bindgen(catch)]
    fn size(descriptor: u32) -> Result<Option<f64>, JsValue>;
    #[wasm_bindgen(catch)]
    fn read(descriptor: u32, room: &mut [u8]) -> Result<usize, JsValue>;
    #[wasm_bindgen(catch)]
    fn write(descriptor: u32, bytes: &[u8]) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    fn close(descriptor: u32) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = createFolders)]
    fn create_folders(path: &str) -> Result<(), JsValue>;

    #[wasm_bindgen(catch)]
    fn create(path: &str) -> Result<u32, JsValue>;
    fn replaced(draft: u32) -> Option<String>;
    #[wasm_bindgen(catch)]
    fn append(draft: u32, bytes: &[u8]) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    fn sync(draft: u32) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    fn commit(draft: u32) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    fn release(draft: u32) -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = isTerminal)]
    fn is_terminal(descriptor: u32) -> bool;
    #[wasm_bindgen(js_name = hasColour)]
    fn has_colour(descriptor: u32) -> bool;
    #[wasm_bindgen(js_name = codeOf)]
    fn code_of(error: &JsValue) -> String;
    #[wasm_bindgen(js_name = wordsOf)]
    fn words_of(error: &JsValue) -> String;
}

/// Keeps the kinds on which the commands act.
fn io_error(error: JsValue) -> io::Error {
    let kind = match code_of(&error).as_str() {
        "ENOENT" => ErrorKind::NotFound,
        "EACCES" | "EPERM" => ErrorKind::PermissionDenied,
        "EPIPE" => ErrorKind::BrokenPipe,
        "EINTR" => ErrorKind::Interrupted,
        "EISDIR" => ErrorKind::IsADirectory,
        "ENOTDIR" => ErrorKind::NotADirectory,
        "ENOSPC" => ErrorKind::StorageFull,
        "EDQUOT" => ErrorKind::QuotaExceeded,
        _ => ErrorKind::Other,
    };
    io::Error::new(kind, words_of(&error))
}

fn kind_named(name: &str) -> FileKind {
    match name {
        "file" => FileKind::File,
        "folder" => FileKind::Folder,
        "link" => FileKind::Link,
        _ => FileKind::Other,
    }
}

fn descriptor(stream: Standard) -> u32 {
    match stream {
        Standard::Input => 0,
        Standard::Output => 1,
        Standard::Error => 2,
    }
}

pub struct Node;

impl FileSystem for Node {
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        real_path(&path.to_string_lossy()).map(PathBuf::from).map_err(io_error)
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        Ok(kind_named(&kind(&path.to_string_lossy()).map_err(io_error)?))
    }

    fn list(&self, folder: &Path, visit: &mut dyn FnMut(&OsStr, FileKind)) -> io::Result<()> {
        for [name, kind] in list(&folder.to_string_lossy()).map_err(io_error)?.as_chunks().0 {
            visit(OsStr::new(name), kind_named(kind));
        }
        Ok(())
    }

    fn open(&self, path: &Path) -> io::Result<OpenFile<'_>> {
        let file = File(Stream(open(&path.to_string_lossy()).map_err(io_error)?));
        let size = size(file.0.0).ok().flatten().map(|bytes| bytes as u64);
        Ok((Box::new(file), size))
    }

    fn standard_input(&self) -> Box<dyn Read + Send + '_> {
        Box::new(Stream(descriptor(Standard::Input)))
    }
}

impl System for Node {
    fn files(&self) -> &dyn FileSystem {
        self
    }

    fn output(&self) -> io::Result<Box<dyn Write + Send + '_>> {
        Ok(Box::new(Stream(descriptor(Standard::Output))))
    }

    fn tell(&self, text: &str) {
        let _ = write(descriptor(Standard::Error), text.as_bytes());
    }

    fn is_terminal(&self, stream: Standard) -> bool {
        is_terminal(descriptor(stream))
    }

    fn has_colour(&self, stream: Standard) -> bool {
        has_colour(descriptor(stream))
    }

    fn now(&self) -> Duration {
        host::time()
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn NewFile + '_>> {
        Ok(Box::new(Draft(create(&path.to_string_lossy()).map_err(io_error)?)))
    }

    fn create_folders(&self, path: &Path) -> io::Result<()> {
        create_folders(&path.to_string_lossy()).map_err(io_error)
    }
}

/// A descriptor that stays open.
struct Stream(u32);

impl Read for Stream {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        read(self.0, room).map_err(io_error)
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(self.0, bytes).map(|()| bytes.len()).map_err(io_error)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// One that is closed after use.
struct File(Stream);

impl Read for File {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.0.read(room)
    }
}

impl Drop for File {
    fn drop(&mut self) {
        let _ = close(self.0.0);
    }
}

/// The number of a `Draft` in `lib/cli/draft.js`.
struct Draft(u32);

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        append(self.0, bytes).map(|()| bytes.len()).map_err(io_error)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl NewFile for Draft {
    fn replaced(&self) -> Option<PathBuf> {
        replaced(self.0).map(PathBuf::from)
    }

    fn sync(&mut self) -> io::Result<()> {
        sync(self.0).map_err(io_error)
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        commit(self.0).map_err(io_error)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = release(self.0);
    }
}
