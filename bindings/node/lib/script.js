// The package for a plain <script>, as the global `apib`.

import { createPackage } from './web.js';

const script = /** @type {HTMLScriptElement | null | undefined} */ (globalThis.document?.currentScript);

Object.assign(globalThis, { apib: createPackage(() => new URL('apib.wasm', script?.src || location.href)) });
