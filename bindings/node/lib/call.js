// From checked options to a result, as text or as objects.

import { decode, run } from './engine.js';

/**
 * @param {import('./engine.js').Request} request
 * @param {string} source
 * @param {import('./index.js').ReadOptions & import('./index.js').WriteOptions} options
 * @returns {{result: any, report: import('./engine.js').Report}}
 */
export function call(request, source, { dialect, name, loader, format = 'object', pretty }) {
  const isText = format !== 'object';
  const whole = { ...request, dialect, name, format, pretty: isText && pretty, wantsAscii: !isText };
  return run(whole, source, loader, (output, report) => ({
    result: isText ? decode(output) : JSON.parse(decode(output)),
    report,
  }));
}
