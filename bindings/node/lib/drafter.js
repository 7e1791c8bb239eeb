// The four functions of drafter.js and protagonist.

import { BOOLEAN, READING, TRUTHY, WRITING, checkArguments, describe, oneOf } from './arguments.js';
import { parseToAst } from './ast.js';
import { call } from './call.js';

/**
 * @import * as Api from './index.js'
 * @typedef {(source: string, options: Api.ParseOptions) => any} Work
 */

const VALIDATE = {
  ...READING,
  requireBlueprintName: TRUTHY,
  generateMessageBody: TRUTHY,
  generateMessageBodySchema: TRUTHY,
  tolerant: BOOLEAN,
  offsets: oneOf('bytes', 'chars', 'utf16'),
};
const PARSE = { ...VALIDATE, ...WRITING, generateSourceMap: TRUTHY, exportSourcemap: TRUTHY, type: oneOf('ast') };

/**
 * @param {Api.ParseOptions} options
 * @returns {import('./engine.js').Request}
 */
function requestOf({ generateMessageBody = true, generateMessageBodySchema = true, ...options }) {
  return {
    command: 'parse',
    noBodies: !generateMessageBody,
    noSchemas: !generateMessageBodySchema,
    requireName: Boolean(options.requireBlueprintName),
    sourceMaps: Boolean(options.generateSourceMap || options.exportSourcemap),
    tolerant: options.tolerant,
    offsets: options.offsets,
  };
}

/** @type {Work} */
function parseChecked(source, options) {
  const request = requestOf(options);
  return options.type === 'ast' ? parseToAst(request, source, options) : call(request, source, options).result;
}

/** @type {Work} */
function validateChecked(source, options) {
  /** @type {{result: Api.ParseResult}} */
  const { result } = call(requestOf(options), source, options);
  const content = result.content.filter(({ element }) => element === 'annotation');
  return content.length === 0 ? null : { ...result, content };
}

/** @type {(caller: string, surplus: unknown[]) => void} */
function refuseSurplus(caller, surplus) {
  if (surplus.length > 0) throw new TypeError(`apib: ${caller} got too many arguments`);
}

/** @type {(source: string, options?: Api.ParseOptions, ...surplus: unknown[]) => any} */
export function parseSync(source, options, ...surplus) {
  refuseSurplus('parseSync', surplus);
  return parseChecked(source, checkArguments('parseSync', source, options, PARSE));
}

/** @type {(source: string, options?: Api.ValidateOptions, ...surplus: unknown[]) => any} */
export function validateSync(source, options, ...surplus) {
  refuseSurplus('validateSync', surplus);
  return validateChecked(source, checkArguments('validateSync', source, options, VALIDATE));
}

/** @param {() => Promise<void>} init Makes the module ready. */
export function asynchronous(init) {
  /** @type {(caller: string, kinds: import('./arguments.js').Kinds, work: Work) => Function} */
  const define = (caller, kinds, work) => {
    /**
     * @param {string} source
     * @param {Api.ParseOptions | Function} [options]
     * @param {Function | null} [callback]
     * @param {unknown[]} surplus
     */
    return (source, options, callback, ...surplus) => {
      refuseSurplus(caller, surplus);
      if (typeof options === 'function' && callback === undefined) [options, callback] = [undefined, options];
      const given = checkArguments(caller, source, /** @type {Api.ParseOptions} */ (options), kinds);
      if (callback !== undefined && callback !== null && typeof callback !== 'function') {
        throw new TypeError(`apib: ${caller} needs its callback as a function, and got ${describe(callback)}`);
      }
      const promise = init().then(() => work(source, given));
      if (!callback) return promise;
      // Outside the promise, what the callback throws is an uncaught exception, as with any other callback.
      promise.then(
        (result) => queueMicrotask(() => callback(null, result)),
        (error) => queueMicrotask(() => callback(error, error.result ?? null)),
      );
      return undefined;
    };
  };
  return { parse: define('parse', PARSE, parseChecked), validate: define('validate', VALIDATE, validateChecked) };
}
