// `npx apib`: the native command's main part, for people who have only Node.

import '../node-module.js';

import { isatty } from 'node:tty';

import manifest from '../../package.json' with { type: 'json' };
import { Blueprint, refusalOf } from './blueprint.js';
import { Failure, jsonString, printable } from './failure.js';
import { FileLoader } from './file-loader.js';
import { findCommand, help, readFlags } from './flags.js';
import { Target, tell } from './target.js';
import { kindOf, walk } from './walk.js';

/**
 * @import { Request } from '../engine.js'
 * @import { Values } from './flags.js'
 */

const [VALID, INVALID, FAILED] = [0, 1, 2];
const JSON_FORMATS = ['json', 'compact', 'arrays', 'objects'];

/** @param {unknown} error Any but a `Failure` is a bug, and is thrown again. */
function report(error) {
  if (!(error instanceof Failure)) throw error;
  tell(`apib: ${printable(error.message)}\n`);
  return FAILED;
}

/**
 * @param {string} command
 * @param {Values} values
 * @param {string[]} inputs
 * @param {boolean} isMany
 */
function checkUsage(command, values, inputs, isMany) {
  /** @type {(isWrong: unknown, message: string) => void} */
  const refuse = (isWrong, message) => {
    if (isWrong) throw new Failure(message);
  };
  const stdinCount = inputs.filter((path) => path === '-').length;
  refuse(isMany && findCommand(command).isSingle, 'this command reads one file');
  refuse(values.fix && !values.diff && stdinCount, '--fix cannot replace standard input; name a file, or add --diff');
  refuse(values.root && kindOf(values.root) !== 'folder', `--root ${values.root} is not a folder`);
  for (const folder of values['include-dir'] ?? []) refuse(kindOf(folder) !== 'folder', `-I ${folder} is not a folder`);
  refuse(stdinCount > 1, 'standard input (-) can be read only once');
  refuse(isMany && values.pretty, 'several inputs give JSON Lines, which --pretty cannot indent');
  refuse(isMany && values.format === 'yaml', 'several inputs give JSON Lines; for --format yaml, name one file');
  if (stdinCount && isatty(0)) tell('apib: reading standard input; name a file instead, or end the text with Ctrl-D\n');
}

/**
 * @param {string} command
 * @param {Values} values
 * @param {boolean} isTerminal
 * @param {boolean} isMany
 * @returns {Request}
 */
function requestOf(command, values, isTerminal, isMany) {
  /** @type {(flag: string) => string[]} */
  const rules = (flag) => (values[flag] ?? []).join(',').split(',').filter(Boolean);
  const { NO_COLOR, CLICOLOR, TERM } = process.env;
  return {
    command: /** @type {Request['command']} */ (values.diff ? 'diff' : command),
    dialect: values.dialect,
    encoding: values.encoding,
    maxSize: values['max-size'],
    noBodies: values['no-bodies'],
    // The converter makes its own schemas from the named types.
    noSchemas: values['no-schemas'] || command === 'openapi',
    requireName: values['require-name'],
    tolerant: values.tolerant,
    format: values.format,
    layout: values.format,
    pretty: values.pretty || (isTerminal && !isMany),
    sourceMaps: values.sourcemap,
    offsets: values.offsets,
    version: values['openapi-version']?.slice(0, 3),
    noInferredSchemas: values['no-inferred-schemas'],
    allow: rules('allow'),
    deny: rules('deny'),
    isCommandLine: true,
    isTerminal,
    hasColour: isTerminal && !NO_COLOR && CLICOLOR !== '0' && TERM !== 'dumb',
  };
}

/**
 * @param {Blueprint} blueprint
 * @param {Request} request
 * @param {Values} values
 */
function work(blueprint, request, values) {
  if (request.command === 'check' || request.command === 'diff') {
    request = { ...request, settings: blueprint.settings() };
  }
  const original = blueprint.read(values['max-size']);
  const isFixing = values.fix && !values.diff;
  const { bytes, failure } = isFixing ? blueprint.fix(request, original) : { bytes: original, failure: undefined };
  const { output, errors, warnings, messages = '' } = blueprint.answer(request, bytes);
  tell(messages);
  if (failure) return { output, status: report(failure) };
  return { output, status: errors > 0 || (warnings > 0 && values['deny-warnings']) ? INVALID : VALID };
}

/**
 * @param {string} command
 * @param {Values} values
 * @param {string[]} paths
 */
function runCommand(command, values, paths) {
  /** @type {(path: string) => boolean} */
  const isFolder = (path) => path !== '-' && kindOf(path) === 'folder';
  const isMany = paths.length > 1 || isFolder(paths[0]);
  checkUsage(command, values, paths, isMany);
  const target = new Target(values.output);
  const request = requestOf(command, values, target.isTerminal, isMany);
  const refusal = refusalOf(request);
  if (refusal) throw new Failure(refusal);

  const inputs = paths.flatMap((path) => {
    if (!isFolder(path)) return [{ path }];
    return walk(path, new FileLoader(path, values.root, [...(values['include-dir'] ?? []), path]));
  });
  const isJson = JSON_FORMATS.includes(values.format);
  const read = [];
  let status = VALID;
  for (const { path, failure } of inputs) {
    const blueprint = new Blueprint(path, values);
    const opening = `{"file":${jsonString(blueprint.name)},`;
    let parts;
    try {
      if (failure) throw failure;
      const done = work(blueprint, request, values);
      status = Math.max(status, done.status);
      parts = isJson && isMany ? [`${opening}"result":`, done.output, '}\n'] : [done.output, isJson ? '\n' : ''];
    } catch (error) {
      status = report(error);
      // The only input gave no result, so an earlier output file stays as it is.
      if (!isMany) return status;
      parts = isJson ? [`${opening}"error":${jsonString(/** @type {Failure} */ (error).message)}}\n`] : [];
    }
    for (const part of parts) target.write(part);
    read.push(path, ...blueprint.loader.read);
    if (target.isClosed) break;
  }
  target.finish(read);
  return status;
}

/** @param {string[]} args */
function main([command, ...args]) {
  /** @type {(text: string) => number} */
  const print = (text) => {
    new Target().write(text);
    return VALID;
  };
  if (command === undefined) {
    tell(help());
    return FAILED;
  }
  if (command === '-V' || command === '--version') return print(`apib ${manifest.version}\n`);
  if (command === '-h' || command === '--help') return print(help());
  if (command === 'help') return print(help(args[0]));
  const { values, inputs } = readFlags(command, args);
  if (values.help) return print(help(command));
  return runCommand(command, values, inputs.length > 0 ? inputs : ['-']);
}

try {
  process.exitCode = main(process.argv.slice(2));
} catch (error) {
  process.exitCode = report(error);
}
