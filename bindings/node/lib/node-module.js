// In Node, the module is compiled at the first call. This file is bundled as CommonJS, beside the module.

import { webcrypto } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { provideModule } from './engine.js';

/** @type {WebAssembly.Module | undefined} */
let compiled;

provideModule(() => (compiled ??= new WebAssembly.Module(readFileSync(join(__dirname, 'apib.wasm')))), webcrypto);
