// A file that appears whole or not at all.

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';

import { write } from './streams.js';

/** As many symbolic links as Linux follows. */
const MAX_LINKS = 40;

/**
 * Unlike `path.join`, this leaves `..` to the system, for which it depends on symbolic links.
 * @type {(path: string, name: string) => string}
 */
const beside = (path, name) => (isAbsolute(name) ? name : dirname(path) + sep + name);

/**
 * Where a write to `path` ends up, and what is there now.
 * @param {string} path
 */
function followLinks(path) {
  for (let count = 0; count < MAX_LINKS; count++) {
    const old = statUnlessMissing(path);
    // These links stand for open descriptors, which a rename would not reach.
    if (!old?.isSymbolicLink() || /^\/(dev\/fd|proc)\//.test(path)) return { place: path, old };
    path = beside(path, fs.readlinkSync(path));
  }
  throw new Error('its symbolic links form a cycle');
}

/** `throwIfNoEntry` would also hide that a folder on the way is a file. @param {string} path */
function statUnlessMissing(path) {
  try {
    return fs.lstatSync(path);
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** Node cannot clean up after a signal while the module runs, so the content waits in memory until it is complete. */
export class Draft {
  /** @type {Uint8Array[]} */
  #parts = [];
  /** @type {number | undefined} */
  #descriptor;
  /** @type {string | undefined} */
  #temporary;
  #place;
  #old;
  /** Devices and pipes cannot be replaced, and are written directly. */
  #isDirect;

  /** @param {string} path */
  constructor(path) {
    const { place, old } = followLinks(path);
    this.#place = place;
    this.#old = old;
    this.#isDirect = old !== undefined && !old.isFile();
    if (this.#isDirect) {
      this.#descriptor = fs.openSync(place, 'a');
      return;
    }
    // A rename would get round the file's own write protection.
    if (old) fs.accessSync(place, fs.constants.W_OK);
    fs.accessSync(dirname(place), fs.constants.W_OK);
    /** The real path of the file that a commit would replace. */
    this.replaced = old && fs.realpathSync.native(place);
  }

  /** @param {Uint8Array} bytes */
  append(bytes) {
    if (this.#descriptor === undefined) this.#parts.push(bytes.slice());
    else write(this.#descriptor, bytes);
  }

  sync() {
    if (this.#isDirect) return;
    const descriptor = this.#stage();
    try {
      fs.fsyncSync(descriptor);
    } catch (error) {
      // Some file systems have no way to do it.
      const { code = '' } = /** @type {NodeJS.ErrnoException} */ (error);
      if (!['EINVAL', 'ENOSYS', 'ENOTSUP'].includes(code)) throw error;
    }
  }

  commit() {
    this.#stage();
    this.#close();
    if (this.#temporary !== undefined) fs.renameSync(this.#temporary, this.#place);
    this.#temporary = undefined;
  }

  /** Leaves no trace of what was not committed. */
  release() {
    try {
      this.#close();
    } finally {
      if (this.#temporary !== undefined) fs.rmSync(this.#temporary, { force: true });
    }
  }

  /** Puts the content so far into a file beside its place. */
  #stage() {
    if (this.#descriptor !== undefined) return this.#descriptor;
    const temporary = beside(this.#place, `.apib-${randomUUID()}.tmp`);
    const descriptor = fs.openSync(temporary, 'wx', this.#old ? 0o600 : 0o666);
    [this.#descriptor, this.#temporary] = [descriptor, temporary];
    for (const part of this.#parts.splice(0)) write(descriptor, part);
    if (this.#old) keepOwnerAndMode(descriptor, this.#old);
    return descriptor;
  }

  #close() {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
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
