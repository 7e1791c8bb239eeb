// Finds the blueprints in a folder, as the native command does.

import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

import ignore from 'ignore';

import { cannotRead } from './failure.js';
import { append, contains, realPath } from './file-loader.js';

/**
 * @typedef {{path: string, failure?: Error}} Input
 * @typedef {{folder: string, patterns: ignore.Ignore}} Rules
 */

/** Later files overrule earlier ones. */
const IGNORE_FILES = ['.gitignore', '.ignore'];

const NO_BLUEPRINT =
  'it has no blueprint; in a folder, only *.apib files count, unless they are hidden or ignored. ' +
  'Name a file that has another extension, such as .md';

/** @param {string} path */
export function kindOf(path) {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return 'folder';
    return stats.isFile() ? 'file' : 'other';
  } catch {
    return 'missing';
  }
}

/** The folder and all above it, nearest first. @param {string} folder */
export function ancestors(folder) {
  const all = [folder];
  while (dirname(folder) !== folder) all.push((folder = dirname(folder)));
  return all;
}

/** @type {(folder: string, names: string[]) => Rules} */
function readRules(folder, names) {
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
  for (const file of names.map((name) => join(folder, name))) {
    if (kindOf(file) === 'file') patterns.add(readFileSync(file, 'utf8'));
  }
  return { folder, patterns };
}

/**
 * Those of the folders above, up to the top of the repository or else to the working directory.
 * @param {string} top
 */
function outerRules(top) {
  const outermost = ancestors(top).find((folder) => existsSync(join(folder, '.git'))) ?? realPath('.') ?? top;
  if (!contains(outermost, top)) return [];
  const above = ancestors(top).filter((folder) => folder !== top && contains(outermost, folder));
  const all = [...above.map((folder) => readRules(folder, IGNORE_FILES)), readRules(outermost, ['.git/info/exclude'])];
  for (const { folder, patterns } of all) {
    // A folder that is named is read even if it is ignored, and so is what it holds.
    const way = ancestors(top).filter((step) => step !== folder && contains(folder, step));
    patterns.add(way.map((step) => `!/${pathIn(folder, step).replace(/[\\*?[\] ]/g, '\\$&')}/`));
  }
  return all;
}

/** @type {(folder: string, path: string) => string} */
const pathIn = (folder, path) => relative(folder, path).replaceAll(sep, '/');

/** @type {(rules: Rules[], path: string, isFolder: boolean) => boolean} */
function isIgnored(rules, path, isFolder) {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(pathIn(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/**
 * @param {string} top
 * @param {import('./file-loader.js').FileLoader} loader Knows the roots, which no symbolic link may lead out of.
 * @returns {Input[]}
 */
export function walk(top, loader) {
  /** @type {Input[]} */
  const found = [];
  /** @type {(path: string, work: () => void) => void} */
  function attempt(path, work) {
    try {
      work();
    } catch (error) {
      found.push({ path, failure: cannotRead(path, error) });
    }
  }

  /** @type {(folder: string, real: string, outer: Rules[]) => void} */
  function enter(folder, real, outer) {
    const rules = [readRules(real, IGNORE_FILES), ...outer];
    const entries = readdirSync(folder, { withFileTypes: true });
    entries.sort((one, other) => Buffer.compare(Buffer.from(one.name), Buffer.from(other.name)));
    for (const entry of entries) {
      const { name } = entry;
      if (name.startsWith('.') || !(entry.isDirectory() || name.endsWith('.apib'))) continue;
      if (isIgnored(rules, join(real, name), entry.isDirectory())) continue;
      const path = append(folder, name);
      attempt(path, () => {
        if (entry.isDirectory()) return enter(path, join(real, name), rules);
        if (!entry.isFile() && loader.confine(path) && kindOf(path) !== 'file') {
          throw new Error('it is not a regular file');
        }
        found.push({ path });
      });
    }
  }

  const real = realPath(top) ?? top;
  attempt(top, () => enter(top, real, outerRules(real)));
  return found.length > 0 ? found : [{ path: top, failure: cannotRead(top, NO_BLUEPRINT) }];
}
