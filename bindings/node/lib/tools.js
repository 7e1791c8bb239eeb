// The functions that drafter.js does not have. `index.d.ts` describes them.

import { BOOLEAN, FUNCTION, READING, RULES, WRITING, checkArguments, oneOf } from './arguments.js';
import { call } from './call.js';
import { withLoneSurrogates } from './surrogates.js';

/** @import * as Api from './index.js' */

const CHECK = { ...READING, ...RULES };
const WRITE = { ...READING, ...WRITING };
const OPENAPI = {
  ...WRITE,
  version: oneOf('3.1', '3.0', '3.2'),
  inferredSchemas: BOOLEAN,
  editable: BOOLEAN,
  onDiagnostic: FUNCTION,
};
const TOKENS = { ...WRITE, layout: oneOf('arrays', 'objects', 'html') };

/** @type {typeof Api.check} */
export function check(source, options) {
  const given = checkArguments('check', source, options, CHECK);
  const { allow, deny, requireBlueprintName: requireName } = given;
  return call({ command: 'check', allow, deny, requireName }, source, given).result;
}

/** @type {typeof Api.fix} */
export function fix(source, options) {
  const given = checkArguments('fix', source, options, CHECK);
  const { allow, deny, requireBlueprintName: requireName } = given;
  /** @type {{result: string}} */
  const { result } = call({ command: 'fix', allow, deny, requireName }, source, { ...given, format: 'json' });
  return withLoneSurrogates(source, result);
}

/**
 * @param {string} source
 * @param {Api.OpenApiOptions} [options]
 */
export function toOpenApi(source, options) {
  const given = checkArguments('toOpenApi', source, options, OPENAPI);
  const { version, inferredSchemas = true, editable, onDiagnostic } = given;
  // The converter makes its own schemas from the named types.
  const request = { noSchemas: true, version, noInferredSchemas: !inferredSchemas, wantsDiagnostics: !!onDiagnostic };
  const { result, report } = call({ command: 'openapi', editable, ...request }, source, given);
  for (const diagnostic of report.diagnostics ?? []) onDiagnostic?.(diagnostic);
  return result;
}

/**
 * @param {string} source
 * @param {Api.ReadOptions & Api.WriteOptions} [options]
 */
export function index(source, options) {
  return call({ command: 'index' }, source, checkArguments('index', source, options, WRITE)).result;
}

/**
 * @param {string} source
 * @param {Api.TokenOptions} [options]
 */
export function tokens(source, options) {
  const given = checkArguments('tokens', source, options, TOKENS);
  const format = given.layout === 'html' ? 'json' : given.format;
  return call({ command: 'tokens', layout: given.layout }, source, { ...given, format }).result;
}

/**
 * @param {string} source
 * @param {Api.ReadOptions & Api.WriteOptions} [options]
 */
export function tree(source, options) {
  return call({ command: 'tree' }, source, checkArguments('tree', source, options, WRITE)).result;
}
