// The package in a page or a worker, where the module has to be fetched.

import { asynchronous, parseSync, validateSync } from './drafter.js';
import { provideModule } from './engine.js';
import * as project from './project.js';
import * as tools from './tools.js';

/** @import { ModuleSource } from './index.js' */

/** @param {ModuleSource} source */
async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    return WebAssembly.compile(/** @type {BufferSource} */ (source));
  }
  if (typeof source !== 'string' && !(source instanceof URL)) {
    throw new TypeError('apib: init needs the URL of apib.wasm, its bytes, or a WebAssembly.Module');
  }
  const response = await fetch(source);
  if (!response.ok) throw new Error(`apib: cannot fetch ${source}: the status is ${response.status}`);
  if (response.headers.get('content-type') === 'application/wasm') return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @param {() => URL} locate Where the module is, unless `init` is told. */
export function createPackage(locate) {
  /** @type {Promise<void> | undefined} */
  let ready;
  provideModule(() => {
    throw new Error('apib: in a browser, `await init()` must come first');
  });

  /** @param {ModuleSource} [source] */
  async function init(source) {
    ready ??= compile(source ?? locate()).then(
      (module) => provideModule(() => module),
      (error) => {
        ready = undefined;
        throw error;
      },
    );
    return ready;
  }

  return { init, ...asynchronous(init), parseSync, validateSync, ...tools, ...project };
}
