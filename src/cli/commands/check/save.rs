//! Puts a fixed blueprint in the place of its file.

use std::io::{self, Write};

use crate::cli::System;
use crate::project::text::{Printable, counted, path_name};
use crate::project::{Change, Failure};

/// Gives the line that tells the user.
pub fn save(system: &dyn System, change: &Change) -> Result<String, Failure> {
    replace(system, change).map_err(|error| Failure::writing(change.path(), &error))?;
    Ok(format!("{}: fixed {}\n", Printable(path_name(change.path())), counted(change.fixed().repairs(), "problem")))
}

fn replace(system: &dyn System, change: &Change) -> io::Result<()> {
    let (path, old, new) = (change.path(), change.old(), change.fixed().bytes());
    // Opening a named pipe would wait for a reader, and `/dev/stdin` can look like a file without being replaceable.
    let file = system.files().is_file(path).then(|| system.create(path)).transpose()?;
    let Some(mut file) = file.filter(|file| file.replaced().is_some()) else {
        return Err(io::Error::other("it is not a regular file; --diff prints the change instead"));
    };
    file.write_all(new)?;
    file.sync()?;
    let present = system.files().read(path, old.len().max(new.len()))?;
    if present != old && present != new {
        return Err(io::Error::other("it has changed since it was read"));
    }
    file.commit()
}
