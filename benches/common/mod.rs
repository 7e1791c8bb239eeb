//! The input that the benchmarks share.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// The folder to measure when none is named: `$APIB_BENCH_DIR`, else the project's corpus.
pub fn default_folder() -> PathBuf {
    std::env::var_os("APIB_BENCH_DIR").map_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus"), Into::into)
}

/// The text of every `*.apib` file under `folder`, in path order.
pub fn load_blueprints(folder: &Path) -> io::Result<Vec<String>> {
    let mut paths = Vec::new();
    collect_paths(folder, &mut paths)?;
    if paths.is_empty() {
        return Err(io::Error::new(io::ErrorKind::NotFound, format!("no .apib file under {}", folder.display())));
    }
    paths.sort();
    // Lossy, because the yardsticks take only UTF-8 and one stray byte should not end a run.
    paths.iter().map(|path| Ok(String::from_utf8_lossy(&fs::read(path)?).into_owned())).collect()
}

/// The size that throughput is counted in.
pub fn total_bytes(texts: &[String]) -> u64 {
    texts.iter().map(|text| text.len() as u64).sum()
}

fn collect_paths(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            collect_paths(&path, paths)?;
        } else if path.extension().is_some_and(|extension| extension == "apib") {
            paths.push(path);
        }
    }
    Ok(())
}
