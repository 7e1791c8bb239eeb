//! Gives a new file what the one that it replaces has besides its content.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// Copies as much as this user may. At no step is `new` open to anyone to whom `old` is closed.
#[cfg(unix)]
pub fn copy(path: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use xattr::FileExt;

    const ACCESS_LIST: &str = "system.posix_acl_access";
    const SET_USER: u32 = 0o4000;
    const SET_GROUP: u32 = 0o2000;
    const GROUP: u32 = 0o070;
    const OTHERS: u32 = 0o007;

    // Only a privileged user may give a file away. Anyone else can at best keep the group.
    let keeps_owner = fchown(new, Some(old.uid()), None).is_ok();
    let keeps_group = fchown(new, None, Some(old.gid())).is_ok();
    // A new file inherits its folder's access list, which the old one may not have had.
    let _ = new.remove_xattr(ACCESS_LIST);
    for name in xattr::list(path).into_iter().flatten() {
        if (keeps_group || name != ACCESS_LIST)
            && let Ok(Some(value)) = xattr::get(path, &name)
        {
            // Some attributes are the system's to set.
            let _ = new.set_xattr(&name, &value);
        }
    }
    let mut mode = old.mode();
    if !keeps_owner {
        mode &= !SET_USER;
    }
    if !keeps_group {
        // The members of the new group could do only what everyone could.
        mode &= !(SET_GROUP | GROUP) | (mode & OTHERS) << 3;
    }
    new.set_permissions(std::fs::Permissions::from_mode(mode))
}

#[cfg(not(unix))]
pub fn copy(_: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    new.set_permissions(old.permissions())
}
