// The package as an ES module for browsers and bundlers.

import { createPackage } from './web.js';

const apib = createPackage(() => new URL('./apib.wasm', import.meta.url));

export const { init, parse, parseSync, validate, validateSync, check, fix, toOpenApi, index, tokens, tree } = apib;
export const { findEntries, checkProject, fixProject, bundle } = apib;
export default apib;
