// The functions for several files in memory. `index.d.ts` describes them.

import { BOOLEAN, NAMES, READING, RULES, checkOptions, describe } from './arguments.js';
import { decode, encode, run } from './engine.js';
import { withLoneSurrogates } from './surrogates.js';

/** @import * as Api from './index.js' */

const PROJECT = { dialect: READING.dialect, paths: NAMES, ignoreFolders: BOOLEAN };
const CHECK = { ...PROJECT, ...RULES };

/** @type {typeof Api.findEntries} */
export function findEntries(files, options) {
  const project = new Project('findEntries', files);
  /** @type {string[]} */
  const entries = project.ask('entries', checkOptions('findEntries', options, PROJECT));
  const missing = entries.find((path) => !project.has(path));
  if (missing !== undefined) throw new Error(`apib: cannot read ${missing}: there is no such file`);
  return entries.map((path) => project.find(path).name);
}

/** @type {typeof Api.checkProject} */
export function checkProject(files, options) {
  const project = new Project('checkProject', files);
  /** @type {Api.Diagnostic[]} */
  const diagnostics = project.ask('check', checkOptions('checkProject', options, CHECK)).flat();
  for (const diagnostic of diagnostics) {
    for (const range of [diagnostic, ...(diagnostic.fix ?? [])]) range.file = project.find(range.file).name;
  }
  return diagnostics;
}

/** @type {typeof Api.fixProject} */
export function fixProject(files, options) {
  const project = new Project('fixProject', files);
  /** @type {[string, string][]} */
  const changes = project.ask('fix', checkOptions('fixProject', options, CHECK));
  return Object.fromEntries(
    changes.map(([path, fixed]) => {
      const { name, text } = project.find(path);
      return [name, withLoneSurrogates(text, fixed)];
    }),
  );
}

/** @type {typeof Api.bundle} */
export function bundle(files, options) {
  return new Project('bundle', files).ask('bundle', checkOptions('bundle', options, PROJECT));
}

/** The caller's files. The module may spell a path otherwise than the caller has, as with `./` before it. */
class Project {
  /** By their plain paths. @type {Map<string, {name: string, text: string}>} */
  #files = new Map();

  /**
   * @param {string} caller
   * @param {unknown} files
   */
  constructor(caller, files) {
    const type = Object.prototype.toString.call(files);
    if (type !== '[object Map]' && type !== '[object Object]') {
      throw new TypeError(`apib: ${caller} needs the files as an object or a Map, and got ${describe(files)}`);
    }
    const all = /** @type {Map<unknown, unknown>} */ (files);
    for (const [name, text] of type === '[object Map]' ? all : Object.entries(all)) {
      if (typeof name !== 'string' || !plainPath(name)) {
        throw new TypeError(`apib: ${caller} needs a path for each file, and got ${describe(name)}`);
      }
      if (typeof text !== 'string') {
        throw new TypeError(`apib: ${caller} needs the file '${name}' as a string, and got ${describe(text)}`);
      }
      const twin = this.#files.get(plainPath(name));
      if (twin) throw new TypeError(`apib: '${twin.name}' and '${name}' are the same path`);
      this.#files.set(plainPath(name), { name, text });
    }
  }

  /**
   * The file that a path in a result means. Only with `ignoreFolders` can its last name be all that fits.
   * @param {string} path
   */
  #lookUp(path) {
    return this.#files.get(plainPath(path)) ?? this.#files.get(path.slice(path.lastIndexOf('/') + 1));
  }

  /** @param {string} path */
  has(path) {
    return this.#lookUp(path) !== undefined;
  }

  /** @param {string} path */
  find(path) {
    return this.#lookUp(path) ?? { name: path, text: '' };
  }

  /**
   * @param {import('./engine.js').Request['command']} command
   * @param {Api.ProjectCheckOptions} options
   */
  ask(command, { paths = ['.'], requireBlueprintName: requireName, ...options }) {
    const nested = options.ignoreFolders && [...this.#files.keys()].find((path) => path.includes('/'));
    if (nested) throw new TypeError(`apib: with ignoreFolders, no file can be in a folder, as '${nested}' is`);

    const contents = [...this.#files].map(([path, { text }]) => ({ path, bytes: encode(text) }));
    const joined = new Uint8Array(contents.reduce((sum, { bytes }) => sum + bytes.length, 0));
    let end = 0;
    for (const { bytes } of contents) {
      joined.set(bytes, end);
      end += bytes.length;
    }
    const request = {
      ...options,
      command,
      requireName,
      isProject: true,
      name: 'this project',
      // There is no standard input here.
      paths: paths.map((path) => (path === '-' ? './-' : path)),
      files: contents.map(({ path, bytes }) => [path, bytes.length]),
    };
    return run(request, joined, undefined, (output) => JSON.parse(decode(output)));
  }
}

/** With no `.`, `..` or needless `/`. @param {string} path */
function plainPath(path) {
  const names = [];
  for (const name of path.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names.join('/');
}
