//! Which rules are allowed and which denied: by the nearest `apib.toml`, and over that by the flags.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use apib::{CheckOptions, Rule};

use crate::read::Source;
use crate::status::Failure;
use crate::text::path_name;

const MAX_FILE_BYTES: u64 = 1 << 20;

#[derive(clap::Args)]
pub struct LevelArgs {
    /// Leave out the warnings of this rule, and do not fix them; wins over apib.toml
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = Rule::warning_named)]
    allow: Vec<Rule>,

    /// Make the warnings of this rule errors; wins over apib.toml
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = Rule::named)]
    deny: Vec<Rule>,
}

pub struct Levels {
    flags: LevelArgs,
    /// The folder of the last input, and its options. Inputs mostly come folder by folder.
    last: Mutex<Option<(PathBuf, CheckOptions)>>,
}

impl Levels {
    pub fn new(flags: LevelArgs) -> Result<Self, Failure> {
        if let Some(rule) = flags.allow.iter().find(|rule| flags.deny.contains(rule)) {
            return Err(Failure::new(format!("'{}' is given to both --allow and --deny", rule.name())));
        }
        Ok(Self { flags, last: Mutex::default() })
    }

    /// For standard input, the search starts in the working directory.
    pub fn options_for(&self, source: &Source) -> Result<CheckOptions, Failure> {
        let folder = source.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, options)) = last.as_ref().filter(|(known, _)| known == folder) {
            return Ok(options.clone());
        }
        let failure = |cause| Failure::new(format!("cannot check {}: {cause}", source.name()));
        let options = self.with_flags(file_options(folder).map_err(failure)?);
        *last = Some((folder.to_owned(), options.clone()));
        Ok(options)
    }

    pub fn with_flags(&self, options: CheckOptions) -> CheckOptions {
        let options = self.flags.allow.iter().copied().fold(options, CheckOptions::allow);
        self.flags.deny.iter().copied().fold(options, CheckOptions::deny)
    }
}

/// What the `apib.toml` that is nearest to a folder says now, or what is wrong with it.
pub fn file_options(folder: &Path) -> Result<CheckOptions, String> {
    nearest_file(folder).map_or_else(|| Ok(CheckOptions::default()), |path| read(&path))
}

fn nearest_file(folder: &Path) -> Option<PathBuf> {
    let folder = Path::new(".").join(folder).canonicalize().ok()?;
    folder.ancestors().map(|folder| folder.join(CheckOptions::FILE_NAME)).find(|path| path.is_file())
}

fn read(path: &Path) -> Result<CheckOptions, String> {
    let working = std::env::current_dir().unwrap_or_default();
    let shown = path.strip_prefix(working).unwrap_or(path);
    let text = text_of(path).map_err(|error| Failure::reading(shown, &error).message().to_owned())?;
    CheckOptions::from_toml(&text).map_err(|error| format!("{}:{error}", path_name(shown)))
}

fn text_of(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other("it is larger than 1 MiB"));
    }
    String::from_utf8(bytes).map_err(|_| io::Error::other("it is not UTF-8, as TOML must be"))
}
