// The work on one input.

import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

import { messageOf, run } from '../engine.js';
import { Failure, cannotRead, cannotWrite, printable } from './failure.js';
import { FileLoader, contains, readFileUpTo, readUpTo, realPath } from './file-loader.js';
import { tell, writeFile } from './target.js';
import { ancestors, kindOf } from './walk.js';

/** @import { Request } from '../engine.js' */

const MAX_SETTINGS_BYTES = 1 << 20;

export class Blueprint {
  /**
   * @param {string} path
   * @param {import('./flags.js').Values} values
   */
  constructor(path, values) {
    this.path = path;
    this.name = path === '-' ? '<stdin>' : path;
    this.loader = new FileLoader(dirname(path), values.root, values['include-dir'] ?? []);
  }

  /** @param {number} limit */
  read(limit) {
    try {
      const bytes = this.path === '-' ? readUpTo(0, limit) : readFileUpTo(this.path, limit);
      if (bytes.length > limit) throw new Error(`it is larger than the size limit of ${limit} bytes (--max-size)`);
      return bytes;
    } catch (error) {
      throw cannotRead(this.name, error);
    }
  }

  /** The text of the nearest `apib.toml`. */
  settings() {
    const folder = realPath(dirname(this.path));
    const places = folder ? ancestors(folder).map((above) => join(above, 'apib.toml')) : [];
    const path = places.find((place) => kindOf(place) === 'file');
    if (!path) return undefined;
    const shown = contains(process.cwd(), path) ? relative('.', path) : path;
    let text;
    try {
      text = readSettings(path);
    } catch (error) {
      throw new Failure(`cannot check ${this.name}: ${cannotRead(shown, error).message}`);
    }
    const refusal = refusalOf({ command: 'check', settings: text });
    if (refusal) throw new Failure(`cannot check ${this.name}: ${shown}:${refusal}`);
    return text;
  }

  /**
   * @param {Request} request
   * @param {Uint8Array} bytes
   */
  answer(request, bytes) {
    let answer;
    try {
      answer = run({ ...request, name: this.name }, bytes, this.loader, (output, report) => ({
        output: output.slice(),
        ...report,
      }));
    } catch (error) {
      throw new Failure(withoutPrefix(error));
    }
    if (answer.tooLarge) throw cannotRead(this.name, answer.tooLarge);
    return answer;
  }

  /**
   * Replaces the file, if it needs a fix.
   * @param {Request} request
   * @param {Uint8Array} original
   * @returns {{bytes: Uint8Array, failure?: Failure}} What the file now holds.
   */
  fix(request, original) {
    const { output, repairs } = this.answer({ ...request, command: 'fix' }, original);
    if (!repairs) return { bytes: original };
    try {
      if (kindOf(this.path) !== 'file' || /^\/(dev\/(fd\/|stdin$)|proc\/)/.test(this.path)) {
        throw new Error('it is not a regular file; --diff prints the change instead');
      }
      writeFile(this.path, [output], () => {
        const present = readFileSync(this.path);
        if (!present.equals(original) && !present.equals(output)) throw new Error('it has changed since it was read');
      });
    } catch (error) {
      return { bytes: original, failure: cannotWrite(this.path, error) };
    }
    tell(`${printable(this.name)}: fixed ${repairs} ${repairs === 1 ? 'problem' : 'problems'}\n`);
    return { bytes: output };
  }
}

/** @param {string} path */
function readSettings(path) {
  const bytes = readFileUpTo(path, MAX_SETTINGS_BYTES);
  if (bytes.length > MAX_SETTINGS_BYTES) throw new Error('it is larger than 1 MiB');
  const text = bytes.toString();
  if (!bytes.equals(Buffer.from(text))) throw new Error('it is not UTF-8, as TOML must be');
  return text;
}

/** @param {unknown} error */
const withoutPrefix = (error) => messageOf(error).replace(/^apib: /, '');

/**
 * What is wrong with a request's rules, encoding or settings, which only the module can tell.
 * @param {Request} request
 */
export function refusalOf(request) {
  try {
    return run({ ...request, command: 'check' }, '', undefined, () => undefined);
  } catch (error) {
    return withoutPrefix(error);
  }
}
