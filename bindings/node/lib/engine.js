// Runs requests in the WebAssembly module, and keeps a failed call from harming the next.

import { createGlue } from 'apib-glue';

/** @import { System } from 'apib-glue' */
/** @import { Loader } from './index.js' */

/**
 * @typedef {object} Request What to do. `engine/src/request.rs` reads it.
 * @property {'parse' | 'ast' | 'check' | 'fix' | 'openapi' | 'index' | 'tokens' | 'tree' | 'entries' | 'bundle'} command
 * @property {string} [name]
 * @property {string} [dialect]
 * @property {boolean} [noBodies]
 * @property {boolean} [noSchemas]
 * @property {boolean} [requireName]
 * @property {boolean} [tolerant]
 * @property {string} [format]
 * @property {boolean} [pretty]
 * @property {boolean} [sourceMaps]
 * @property {string} [offsets]
 * @property {string} [layout]
 * @property {string} [version]
 * @property {boolean} [noInferredSchemas]
 * @property {boolean} [editable]
 * @property {boolean} [wantsDiagnostics]
 * @property {boolean} [wantsAscii] For JSON that is only there to be parsed.
 * @property {readonly string[]} [allow]
 * @property {readonly string[]} [deny]
 * @property {boolean} [isProject] The source then has the files, one after another.
 * @property {(string | number)[][]} [files] The path and the size of each.
 * @property {readonly string[]} [paths]
 * @property {boolean} [ignoreFolders]
 *
 * @typedef {object} Report What comes beside the result.
 * @property {import('./index.js').Diagnostic[]} [diagnostics]
 * @property {import('./ast.js').Resource[]} [resources]
 */

/** WebAssembly's memory cannot shrink, so an instance that has grown past this is dropped. */
const KEPT_BYTES = 256 << 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** @param {string} text */
export const encode = (text) => encoder.encode(text);

/** @param {Uint8Array} bytes */
export const decode = (bytes) => decoder.decode(bytes);

class Instance {
  /** @type {Loader | undefined} */
  loader;
  loadError = '';
  /** @type {TypeError | undefined} */
  misuse;
  panic = '';

  /**
   * @param {WebAssembly.Module} module
   * @param {System} [system] Only a command line needs one.
   */
  constructor(module, system) {
    /** @type {import('apib-glue').Host} */
    const host = {
      load: (path, maxSize) => this.load(path, maxSize),
      loadError: () => this.loadError,
      now: () => performance.now(),
      panicked: (message) => void (this.panic = message),
    };
    const glue = createGlue(host, system, globals);
    this.memory = glue.initSync({ module }).memory;
    this.engine = new glue.Engine();
  }

  /**
   * @param {string} path
   * @param {number} maxSize
   */
  load(path, maxSize) {
    this.loadError = 'there is no such file';
    try {
      const { loader } = this;
      const content = loader?.(path, maxSize);
      // One byte more is enough for the parser to refuse the file.
      if (typeof content === 'string') return encoder.encode(content).subarray(0, maxSize + 1);
      if (ArrayBuffer.isView(content)) {
        return new Uint8Array(content.buffer, content.byteOffset, Math.min(content.byteLength, maxSize + 1));
      }
      if (content !== undefined && content !== null) {
        this.misuse ??= new TypeError(`apib: the loader must give a string, bytes or nothing for '${path}', at once`);
      }
    } catch (error) {
      this.loadError = messageOf(error);
    }
    return undefined;
  }

  /**
   * A view ends when the memory grows, so none is kept across a call into the module.
   * @param {number} address
   * @param {number} length
   */
  view(address, length) {
    return new Uint8Array(this.memory.buffer, address >>> 0, length >>> 0);
  }

  /**
   * @param {string | Uint8Array} source
   * @returns {number} Its length in bytes.
   */
  write(source) {
    if (typeof source !== 'string') {
      this.view(this.engine.reserve(source.length), source.length).set(source);
      return source.length;
    }
    // Most text is nearly all ASCII. A UTF-16 unit takes at most three bytes, and a lone surrogate becomes U+FFFD.
    const room = source.length + (source.length >> 3);
    const { read, written } = encoder.encodeInto(source, this.view(this.engine.reserve(room), room));
    if (read === source.length) return written;
    const more = 3 * (source.length - read);
    const rest = this.view(this.engine.reserve(written + more) + written, more);
    return written + encoder.encodeInto(source.slice(read), rest).written;
  }

  /**
   * @param {Request} request
   * @param {string | Uint8Array} source
   * @returns {Report & {refusal?: string, failure?: string}}
   */
  run(request, source) {
    const fields = JSON.stringify({ ...request, hasLoader: Boolean(this.loader) });
    return JSON.parse(this.engine.run(fields, this.write(source)));
  }
}

/** @param {unknown} error Whatever was thrown. */
export function messageOf(error) {
  try {
    return String(/** @type {Error} */ (error)?.message ?? error);
  } catch {
    return 'an error with no message';
  }
}

/** @type {() => WebAssembly.Module} */
let getModule;

/**
 * A call takes the instance away while it runs. So a loader that calls the package gets another, and one that has
 * trapped is never seen again.
 * @type {Instance | undefined}
 */
let idle;

/** The schema validator seeds its hashing from `crypto`. @type {{crypto: unknown}} */
let globals;

/**
 * @param {() => WebAssembly.Module} provider
 * @param {unknown} [crypto] Node 18 has no global one.
 */
export function provideModule(provider, crypto = globalThis.crypto) {
  getModule = provider;
  globals = { crypto };
}

/**
 * @template T
 * @param {Request} request
 * @param {string | Uint8Array} source
 * @param {Loader | undefined} loader
 * @param {(output: Uint8Array, report: Report) => T} read The output is valid only until this returns.
 * @returns {T}
 */
export function run(request, source, loader, read) {
  const instance = idle ?? new Instance(getModule());
  idle = undefined;
  instance.loader = loader;
  let report;
  try {
    report = instance.run(request, source);
  } catch (cause) {
    throw new Error(`apib: cannot finish ${request.name ?? 'this blueprint'}: ${explain(cause, instance)}`, { cause });
  }
  try {
    if (instance.misuse) throw instance.misuse;
    if (report.refusal !== undefined) throw new TypeError(`apib: ${report.refusal}`);
    if (report.failure !== undefined) throw new Error(`apib: ${report.failure}`);
    return read(instance.view(instance.engine.output_address(), instance.engine.output_length()), report);
  } finally {
    instance.loader = instance.misuse = undefined;
    if (instance.memory.buffer.byteLength <= KEPT_BYTES) idle = instance;
  }
}

/**
 * @param {string[]} words The first is the program.
 * @param {System} system
 * @returns {number} The exit status.
 */
export function runCommand(words, system) {
  const instance = new Instance(getModule(), system);
  try {
    return instance.engine.command(words);
  } catch (cause) {
    throw new Error(`apib: cannot finish: ${explain(cause, instance)}`, { cause });
  }
}

/**
 * @param {unknown} cause
 * @param {Instance} instance
 */
function explain(cause, instance) {
  const message = messageOf(cause);
  if (instance.panic.includes('capacity overflow')) return 'its result is too large for WebAssembly';
  // With no memory left, the arena panics, and the heap aborts without a panic.
  const isFull = instance.panic ? /allocation error|out of memory/.test(instance.panic) : /unreachable/i.test(message);
  if (isFull) return 'WebAssembly is out of memory';
  return instance.panic ? `an internal error, which is worth reporting: ${instance.panic}` : message;
}
