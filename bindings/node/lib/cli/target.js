// Where results go. A file is written beside its place and then renamed, so it is never half written.

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isatty } from 'node:tty';

import { cannotWrite } from './failure.js';
import { realPath, whenReady } from './file-loader.js';

/**
 * @param {number} descriptor
 * @param {string | Uint8Array} data
 */
function writeAll(descriptor, data) {
  // Only Node's own streams write text properly to a Windows console.
  if (descriptor <= 2 && isatty(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(Buffer.from(data));
    return;
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) done += whenReady(() => fs.writeSync(descriptor, bytes, done));
}

/** Writes to standard error. If that fails, there is nowhere left to say so. @param {string} text */
export function tell(text) {
  try {
    writeAll(2, text);
  } catch {
    return;
  }
}

/**
 * Follows symbolic links, also to a file that does not exist yet.
 * @param {string} path
 * @returns {string}
 */
function placeOf(path) {
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return realPath(path) ?? (isLink ? placeOf(resolve(dirname(path), fs.readlinkSync(path))) : path);
}

/**
 * @param {string} path
 * @param {Uint8Array[]} parts
 * @param {() => void} [confirm] May throw, just before the file is replaced.
 */
export function writeFile(path, parts, confirm) {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return fs.writeFileSync(path, Buffer.concat(parts));
  if (old) fs.accessSync(path, fs.constants.W_OK);
  const place = placeOf(path);
  const temporary = join(dirname(place), `.apib-${randomUUID()}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      for (const part of parts) writeAll(descriptor, part);
      if (old) keepOwnerAndMode(descriptor, old);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    confirm?.();
    fs.renameSync(temporary, place);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** @type {(descriptor: number, old: fs.Stats) => void} */
function keepOwnerAndMode(descriptor, old) {
  try {
    fs.fchownSync(descriptor, old.uid, old.gid);
  } catch {
    // Most users may not give a file away.
  }
  fs.fchmodSync(descriptor, old.mode);
}

/** Standard output, or the file that `-o` names. */
export class Target {
  /** @type {Uint8Array[]} */
  parts = [];
  /** The reader of the pipe has gone away. */
  isClosed = false;

  /** @param {string} [path] */
  constructor(path) {
    this.path = path === '-' || path === '/dev/stdout' ? undefined : path;
    this.isTerminal = this.path === undefined && isatty(1);
  }

  /** @param {string | Uint8Array} data */
  write(data) {
    if (this.path !== undefined) {
      this.parts.push(Buffer.from(data));
      return;
    }
    try {
      if (!this.isClosed) writeAll(1, data);
    } catch (error) {
      this.isClosed = /** @type {NodeJS.ErrnoException} */ (error).code === 'EPIPE';
      if (!this.isClosed) throw cannotWrite('to standard output', error);
    }
  }

  /** @param {string[]} read The files that the run has read, none of which may be replaced. */
  finish(read) {
    if (this.path === undefined) return;
    try {
      const old = fs.statSync(this.path, { throwIfNoEntry: false, bigint: true });
      for (const path of old?.isFile() ? read : []) {
        const input = path === '-' ? fs.fstatSync(0, { bigint: true }) : statOf(path);
        if (input && input.dev === old?.dev && input.ino === old.ino) throw new Error('it is also an input');
      }
      writeFile(this.path, this.parts);
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }
}

/** @param {string} path */
const statOf = (path) => (fs.existsSync(path) ? fs.statSync(path, { bigint: true }) : undefined);
