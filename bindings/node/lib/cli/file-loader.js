// Reads imports from disk, with the rules of the native command's loader.

import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, posix, relative, resolve, sep } from 'node:path';

/** @param {string} path */
export function realPath(path) {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** @type {(folder: string, path: string) => boolean} */
export const contains = (folder, path) => path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/**
 * Unlike `path.join`, this leaves `..` to the system, for which it depends on symbolic links.
 * @type {(folder: string, path: string) => string}
 */
export const append = (folder, path) => (isAbsolute(path) ? path : folder + (folder.endsWith(sep) ? '' : sep) + path);

/**
 * Reads to the end, or to one byte past the limit.
 * @param {number} descriptor
 * @param {number} limit
 */
export function readUpTo(descriptor, limit) {
  let buffer = Buffer.allocUnsafe(Math.min(Math.max(fstatSync(descriptor).size, 1 << 16), limit) + 1);
  let length = 0;
  while (length <= limit) {
    if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(2 * length, limit + 1));
    const count = whenReady(() => readSync(descriptor, buffer, length, buffer.length - length, null));
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}

/**
 * A parent process may hand over a pipe that does not block.
 * @param {() => number} transfer
 */
export function whenReady(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      // That is how a pipe ends on Windows.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * @param {string} path
 * @param {number} limit
 */
export function readFileUpTo(path, limit) {
  const descriptor = openSync(path, 'r');
  try {
    return readUpTo(descriptor, limit);
  } finally {
    closeSync(descriptor);
  }
}

export class FileLoader {
  /** The real paths of the files that have been read. @type {string[]} */
  read = [];

  /**
   * @param {string} folder That of the entry file.
   * @param {string | undefined} root
   * @param {string[]} includeFolders
   */
  constructor(folder, root, includeFolders) {
    this.folder = folder;
    this.root = root;
    this.includeFolders = includeFolders;
  }

  roots() {
    const [working, folder] = [realPath('.'), realPath(this.folder)];
    const usual = working && folder && contains(working, folder) ? working : folder;
    return [this.root === undefined ? usual : realPath(this.root), ...this.includeFolders.map(realPath)];
  }

  /**
   * The real path, or nothing for a missing file. It throws for a path that is under no root.
   * @param {string} path
   */
  confine(path) {
    // The nearest folder that exists decides for a missing file, so that no error tells what exists outside.
    let existing = path;
    while (!realPath(existing) && dirname(existing) !== existing) existing = dirname(existing);
    const nearest = realPath(existing);
    if (!nearest || !this.roots().some((root) => root && contains(root, nearest))) {
      throw new Error('it lies outside the root; name a wider one with --root');
    }
    return existing === path ? nearest : undefined;
  }

  /** @type {(path: string, maxSize: number) => Uint8Array} */
  load = (path, maxSize) => {
    const real = this.confine(append(this.folder, path));
    if (!real) {
      const further = this.includeFolders.length > 0 ? ' or in an include folder (-I)' : '';
      throw new Error(`there is no such file under the root (--root)${further}`);
    }
    // Opening a named pipe would wait for a writer.
    if (!statSync(real).isFile()) throw new Error('it is not a regular file');
    this.read.push(real);
    return readFileUpTo(real, maxSize);
  };

  /** @type {(path: string, target: string) => string | undefined} */
  findElsewhere = (path, target) => {
    if (this.includeFolders.length === 0 || this.lookFor(append(this.folder, path)) !== 'missing') return undefined;
    for (const folder of this.includeFolders) {
      const file = append(folder, posix.normalize(target.replaceAll('\\', '/')));
      if (this.lookFor(file) !== 'file') continue;
      const named = relative(resolve(this.folder), resolve(file));
      // From a folder that is a symbolic link, `..` does not lead where its name suggests.
      const found = realPath(append(this.folder, named)) === realPath(file) ? named : realPath(file);
      return found?.replaceAll(sep, '/');
    }
    return undefined;
  };

  /** @param {string} path */
  lookFor(path) {
    try {
      const real = this.confine(path);
      if (!real) return 'missing';
      return statSync(real).isFile() ? 'file' : 'other';
    } catch {
      return 'other';
    }
  }
}
