// The commands and their flags, which are those of the native command.

import { parseArgs } from 'node:util';

import { Failure } from './failure.js';

/**
 * @typedef {object} Flag
 * @property {string} help
 * @property {string} [short]
 * @property {string} [value] The name of its value, if it takes one.
 * @property {string[]} [choices] The same, if only these will do.
 * @property {boolean} [multiple]
 *
 * @typedef {Record<string, any>} Values By the long names of the flags.
 */

const NATIVE = 'needs the native apib, which cargo or pip can install; the npm package does not have it';
const NATIVE_COMMANDS = ['drafter', 'crafter', 'lsp', 'completions'];
const NATIVE_FLAGS = ['--out-dir', '--files-from'];

/** @type {(...choices: string[]) => Flag} */
const format = (...choices) => ({ short: 'f', choices, help: 'The form of the result' });
const pretty = { help: 'Indent JSON, as is done on a terminal' };
const requireName = { help: 'Make it an error for the API to have no name' };
const jobs = { short: 'j', value: 'N', help: 'Has no effect here: files are read one at a time' };

/** @type {Record<string, Flag>} */
const COMMON = {
  output: { short: 'o', value: 'FILE', help: 'Write to this file instead of standard output' },
  dialect: { choices: ['standard', 'crafter'], help: 'The flavour of API Blueprint, and the shape of the result' },
  root: { value: 'DIR', help: 'Imports and includes must stay inside this folder' },
  'include-dir': { short: 'I', value: 'DIR', multiple: true, help: 'Look here too for imported and included files' },
  encoding: { value: 'NAME', help: 'The encoding of files without a byte order mark [default: UTF-8]' },
  'max-size': { value: 'BYTES', help: 'Refuse a larger blueprint; K, M or G may follow the number [default: 256M]' },
  help: { short: 'h', help: 'Print help' },
};

/** @type {Record<string, {about: string, isSingle?: boolean, flags: Record<string, Flag>}>} */
export const COMMANDS = {
  parse: {
    about: 'Print the API Elements of blueprints, with generated bodies and schemas',
    flags: {
      format: format('json', 'yaml', 'compact'),
      pretty,
      sourcemap: { short: 's', help: 'Say for each element where in the blueprint it was written' },
      offsets: { choices: ['bytes', 'chars', 'utf16'], help: 'The unit of all source maps' },
      'no-bodies': { help: 'Do not generate JSON bodies from Attributes' },
      'no-schemas': { help: 'Do not generate JSON Schemas from Attributes' },
      'require-name': requireName,
      tolerant: { help: 'For editors: accept unknown names and unfinished lines, and generate nothing' },
      jobs,
    },
  },
  check: {
    about: 'Show the errors and warnings of blueprints, and with --fix fix what is safe to fix',
    flags: {
      format: format('human', 'short', 'json'),
      'deny-warnings': { help: 'Exit with status 1 for warnings too' },
      allow: { value: 'RULE', multiple: true, help: 'Leave out the warnings of this rule; wins over apib.toml' },
      deny: { value: 'RULE', multiple: true, help: 'Make the warnings of this rule errors; wins over apib.toml' },
      fix: { help: 'Apply the safe fixes in place' },
      diff: { help: 'With --fix: change no file, and only print the change as a unified diff' },
      'require-name': requireName,
      jobs,
    },
  },
  openapi: {
    about: 'Convert blueprints to OpenAPI 3.1',
    flags: {
      format: format('json', 'yaml'),
      pretty,
      'openapi-version': { choices: ['3.1', '3.0', '3.1.0', '3.0.3'], help: 'The version of OpenAPI to write' },
      'no-inferred-schemas': { help: 'Give no schema to a JSON or form body that has no Attributes or Schema' },
      jobs,
    },
  },
  index: { about: 'List what blueprints define, where, and where it is used', flags: { pretty, jobs } },
  tokens: {
    about: 'Print the tokens of a blueprint as a table, in JSON or as a web page',
    isSingle: true,
    flags: { format: format('arrays', 'objects', 'html'), pretty },
  },
  tree: {
    about: 'Print the lossless syntax tree of a blueprint',
    isSingle: true,
    flags: { format: format('json', 'source'), pretty },
  },
};

/** @param {string} name */
export function findCommand(name) {
  if (Object.hasOwn(COMMANDS, name)) return COMMANDS[name];
  if (NATIVE_COMMANDS.includes(name)) throw new Failure(`the command '${name}' ${NATIVE}`);
  throw new Failure(`a command must come first, and '${name}' is none of ${Object.keys(COMMANDS).join(', ')}`);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {{values: Values, inputs: string[]}} `format` is always set.
 */
export function readFlags(command, args) {
  const flags = { ...findCommand(command).flags, ...COMMON };
  /** @type {NonNullable<import('node:util').ParseArgsConfig['options']>} */
  const options = {};
  for (const [name, { value, choices, short }] of Object.entries(flags)) {
    options[name] = { type: value || choices ? 'string' : 'boolean', ...(short && { short }) };
  }
  /** @type {Values} */
  const values = {};
  const inputs = [];
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') inputs.push(token.value);
    if (token.kind !== 'option') continue;
    const { name, rawName } = token;
    if (NATIVE_FLAGS.includes(rawName)) throw new Failure(`${rawName} ${NATIVE}`);
    if (!Object.hasOwn(flags, name)) throw new Failure(`there is no option ${rawName}; see apib ${command} --help`);
    const value = valueOf(flags[name], token);
    if (flags[name].multiple) (values[name] ??= []).push(value);
    else if (name in values) throw new Failure(`${rawName} can be given only once`);
    else values[name] = value;
  }
  if (values.diff && (!values.fix || values.format)) throw new Failure('--diff needs --fix, and has no --format');
  if (values.jobs !== undefined && !/^\d+$/.test(values.jobs)) throw new Failure('--jobs needs a number');
  values.format ??= flags.format?.choices?.[0] ?? 'json';
  values['max-size'] = sizeOf(values['max-size'] ?? '256M');
  return { values, inputs };
}

/**
 * @param {Flag} flag
 * @param {{rawName: string, value?: string, inlineValue?: boolean}} token
 */
function valueOf({ value: valueName, choices }, { rawName, value, inlineValue }) {
  if (!valueName && !choices) {
    if (value !== undefined) throw new Failure(`${rawName} takes no value`);
    return true;
  }
  // As in `-f=yaml`.
  if (inlineValue && !rawName.startsWith('--')) value = value?.replace(/^=/, '');
  if (!value || (!inlineValue && /^-./.test(value))) throw new Failure(`${rawName} needs a value`);
  if (choices?.includes('human') && value === 'sarif') throw new Failure(`--format sarif ${NATIVE}`);
  if (choices && !choices.includes(value)) throw new Failure(`${rawName} must be one of ${choices.join(', ')}`);
  return value;
}

/** @param {string} text */
function sizeOf(text) {
  const [, digits, unit] = /^(\d+)\s*(?:([kmg])(?:i?b)?|b)?$/i.exec(text) ?? [];
  if (!digits) throw new Failure('--max-size needs a number of bytes, such as 500000, 64K, 10M or 1G');
  const power = unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0;
  return Math.min(Number(digits) * 1024 ** power, 1 << 30);
}

/** @param {string} [command] */
export function help(command) {
  if (command === undefined) {
    const rows = Object.entries(COMMANDS).map(([name, { about }]) => `  ${name.padEnd(9)}${about}\n`);
    return `Parse, check and convert API Blueprint files

Usage: apib <COMMAND>

Commands:
${rows.join('')}
Exit status: 0, no errors; 1, a blueprint has errors; 2, bad usage, or a file cannot be read or written.
Run \`apib help COMMAND\` for the options of a command.
Only the native apib has ${[...NATIVE_COMMANDS, ...NATIVE_FLAGS].join(', ')} and --format sarif.
`;
  }
  const { about, isSingle, flags } = findCommand(command);
  let text = `${about}\n\nUsage: apib ${command} [OPTIONS] ${isSingle ? '[FILE]' : '[FILE or FOLDER]...'}\n\nOptions:\n`;
  for (const [name, flag] of Object.entries({ ...flags, ...COMMON })) {
    const words = [flag.short ? `-${flag.short},` : '   ', `--${name}`, flag.choices?.join('|') ?? flag.value ?? ''];
    text += `  ${words.join(' ').trimEnd()}\n          ${flag.help}\n`;
  }
  return `${text}\nNo input, or -, is standard input.\n`;
}
