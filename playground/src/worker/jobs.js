// What the page can ask of the worker. `read` gives it a blueprint, and most others are about that one.

import * as apib from 'apib';

import { outlineOf } from './outline.js';
import { packTokens } from './tokens.js';

/** @import { Analysis, Blueprint } from '../types.js' */

/** More would only slow the page down. */
const MOST_PROBLEMS = 1000;

/** @type {{text: string, options: apib.ReadOptions, problems: apib.Diagnostic[]}} */
let current = { text: '', options: {}, problems: [] };

/**
 * @param {Blueprint} blueprint
 * @returns {Analysis}
 */
export function read(blueprint) {
  // The parser sees a lone surrogate as U+FFFD, and so must the search for its tokens.
  const text = blueprint.text.toWellFormed();
  const options = optionsFor(blueprint);
  const started = performance.now();
  const problems = apib.check(text, options);
  const milliseconds = performance.now() - started;
  current = { text, options, problems };
  const errors = problems.filter((problem) => problem.severity === 'error').length;
  return {
    file: blueprint.name,
    problems: firstOf(problems),
    errors,
    warnings: problems.length - errors,
    fixable: problems.some((problem) => problem.fix?.every((edit) => edit.file === blueprint.name)),
    tokens: packTokens(text, apib.tokens(text, options)),
    milliseconds,
  };
}

/**
 * @param {'json' | 'yaml'} format
 * @param {'3.1' | '3.0' | '3.2'} version
 * @param {boolean} editable
 */
export function openApi(format, version, editable) {
  /** @param {apib.Diagnostic} problem */
  const key = (problem) => `${problem.file}:${problem.start.offset}:${problem.rule}`;
  const known = new Set(current.problems.map(key));
  /** @type {apib.Diagnostic[]} */
  const losses = [];
  /** @param {apib.Diagnostic} problem */
  const onDiagnostic = (problem) => known.has(key(problem)) || losses.push(problem);
  const options = { ...current.options, format, version, editable, pretty: true, onDiagnostic };
  const text = apib.toOpenApi(current.text, options);
  return { text, losses: firstOf(losses), lossCount: losses.length };
}

/**
 * @param {'json' | 'yaml'} format
 * @param {boolean} generateSourceMap
 */
export function elements(format, generateSourceMap) {
  return apib.parseSync(current.text, { ...current.options, format, generateSourceMap, pretty: true });
}

export function outline() {
  return outlineOf(current.text, current.options.name ?? '', apib.index(current.text, current.options).symbols);
}

/** @param {Blueprint} blueprint */
export function fix(blueprint) {
  return apib.fix(blueprint.text, optionsFor(blueprint));
}

/**
 * The blueprint as one text, with its imports in place.
 * @param {Blueprint} blueprint
 */
export function bundle({ name, text, dialect, parts }) {
  return apib.bundle(new Map([...parts, [name, text]]), { paths: [name], dialect, ignoreFolders: true });
}

/**
 * The name of the file for the editor. Of several entries, it is the one that imports the most, or the first `*.apib`.
 * @param {Map<string, string>} parts
 */
export function entryOf(parts) {
  const entries = apib.findEntries(parts, { paths: [...parts.keys()], ignoreFolders: true });
  if (entries.length === 1) return entries[0];
  const scores = entries.map((name) => {
    const text = parts.get(name) ?? '';
    const { includes } = apib.index(text, optionsFor({ name, text, parts, dialect: 'standard' }));
    return 2 * includes.length + (name.endsWith('.apib') ? 1 : 0);
  });
  return entries[scores.indexOf(Math.max(...scores))];
}

/**
 * A browser does not tell the folder of a file, so an import is found by its last name.
 * @param {Blueprint} blueprint
 */
function optionsFor({ name, dialect, parts }) {
  /** @param {string} path */
  function loader(path) {
    const text = parts.get(path.slice(path.lastIndexOf('/') + 1));
    if (text === undefined) throw new Error('open it together with the blueprint');
    return text;
  }
  return { name, dialect, loader };
}

/**
 * Errors are kept before warnings, and all stay in their order.
 * @param {apib.Diagnostic[]} problems
 */
function firstOf(problems) {
  const errors = problems.filter((problem) => problem.severity === 'error');
  const warnings = problems.filter((problem) => problem.severity !== 'error');
  const kept = new Set([...errors, ...warnings].slice(0, MOST_PROBLEMS));
  return problems.filter((problem) => kept.has(problem));
}
