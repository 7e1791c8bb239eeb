// The module knows only paths with `/`, which are absolute if they start with one. So on Windows, `C:\a` is `/C:/a` to it,
// and `\\host\share` is `/UNC:/host/share`.

const IS_WINDOWS = process.platform === 'win32';

/** @param {string} path */
export function modulePath(path, isWindows = IS_WINDOWS) {
  if (!isWindows) return path;
  const plain = path.replaceAll('\\', '/').replace(/^\/\/\?\/UNC\//i, '//').replace(/^\/\/\?\//, '');
  return plain.replace(/^\/\/(?!\/)/, '/UNC:/').replace(/^[a-z]:\//i, (drive) => `/${drive.toUpperCase()}`);
}

/**
 * A word of the command line. Only a path can have a backslash or a drive, alone or joined to its flag.
 * @param {string} word
 */
export function moduleWord(word, isWindows = IS_WINDOWS) {
  const flag = /^(--[\w-]+=|-[a-z]*?[oI]=?)?/.exec(word)?.[0] ?? '';
  return flag + modulePath(word.slice(flag.length), isWindows);
}

/**
 * A drive starts the path anew wherever it stands, as when the module has joined a folder to a listed `C:/a`.
 * @param {string} path
 */
export function hostPath(path, isWindows = IS_WINDOWS) {
  const [, drive, rest = ''] = (isWindows && /^(?:.*\/)?([a-z]|UNC):(?:\/(.*))?$/is.exec(path)) || [];
  if (!drive) return path;
  return drive === 'UNC' ? `//${rest}` : `${drive}:/${rest}`;
}

/**
 * The same for a path to write to. `--out-dir` mirrors an input's path, whose drive must not lead out of the folder.
 * @param {string} path
 */
export function hostTarget(path, isWindows = IS_WINDOWS) {
  return hostPath(isWindows ? path.replace(/(?<=.\/)([a-z]|UNC):(\/|$)/gis, '') : path, isWindows);
}
