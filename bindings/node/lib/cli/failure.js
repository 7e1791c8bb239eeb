// Why something cannot be done, in the words of the native command.

import { getSystemErrorMap } from 'node:util';

import { messageOf } from '../engine.js';

/** Its message is a sentence for the user, and the exit status is 2. */
export class Failure extends Error {}

/** Where Node's words are not the system's. @type {Record<string, string>} */
const CAUSES = { EISDIR: 'Is a directory', ELOOP: 'Too many levels of symbolic links', EIO: 'Input/output error' };

/** @param {unknown} error */
function cause(error) {
  const { code = '', errno = 0 } = /** @type {NodeJS.ErrnoException} */ (error);
  const words = CAUSES[code] ?? getSystemErrorMap().get(errno)?.[1];
  return words ? words[0].toUpperCase() + words.slice(1) : messageOf(error);
}

/** @type {(path: string, error: unknown) => Failure} */
export const cannotRead = (path, error) => new Failure(`cannot read ${path}: ${cause(error)}`);

/** @type {(path: string, error: unknown) => Failure} */
export const cannotWrite = (path, error) => new Failure(`cannot write ${path}: ${cause(error)}`);

/** What a terminal might act on instead of showing it. */
const CONTROL = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** @param {string} text */
export function printable(text) {
  return text.replace(CONTROL, (character) => {
    const code = character.charCodeAt(0);
    if (code < 0x20) return String.fromCharCode(0x2400 + code);
    return code === 0x7f ? '\u2421' : '\ufffd';
  });
}

/** @param {string} text */
export function jsonString(text) {
  return JSON.stringify(text).replace(CONTROL, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
