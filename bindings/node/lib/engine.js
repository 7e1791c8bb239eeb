// Runs requests in the WebAssembly module, and keeps a failed call from harming the next.

import { createGlue } from 'apib-glue';

/**
 * @typedef {object} Request What to do. `engine/src/request.rs` reads it.
 * @property {'parse' | 'ast' | 'check' | 'fix' | 'diff' | 'openapi' | 'index' | 'tokens' | 'tree'} command
 * @property {string} [name]
 * @property {string} [dialect]
 * @property {string} [encoding]
 * @property {number} [maxSize]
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
 * @property {boolean} [wantsDiagnostics]
 * @property {boolean} [wantsAscii] For JSON that is only there to be parsed.
 * @property {string} [settings] The text of an `apib.toml`.
 * @property {readonly string[]} [allow]
 * @property {readonly string[]} [deny]
 * @property {boolean} [isCommandLine] Write what the native command would.
 * @property {boolean} [isTerminal]
 * @property {boolean} [hasColour]
 *
 * @typedef {object} Report What comes beside the result.
 * @property {number} errors
 * @property {number} warnings
 * @property {string} [tooLarge]
 * @property {number} [repairs]
 * @property {import('./index.js').Diagnostic[]} [diagnostics]
 * @property {string} [messages] For standard error.
 * @property {import('./ast.js').Resource[]} [resources]
 *
 * @typedef {object} Files
 * @property {import('./index.js').Loader} load
 * @property {(path: string, target: string) => string | undefined} [findElsewhere]
 */

/** WebAssembly's memory cannot shrink, so an instance that has grown past this is dropped. */
const KEPT_BYTES = 256 << 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** @param {Uint8Array} bytes */
export const decode = (bytes) => decoder.decode(bytes);

class Instance {
  /** @type {Files | undefined} */
  files;
  loadError = '';
  /** @type {TypeError | undefined} */
  misuse;
  panic = '';

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    /** @type {import('apib-glue').Host} */
    const host = {
      load: (path, maxSize) => this.load(path, maxSize),
      loadError: () => this.loadError,
      findElsewhere: (path, target) => this.files?.findElsewhere?.(path, target),
      now: () => performance.now(),
      panicked: (message) => void (this.panic = message),
    };
    const glue = createGlue(host, globals);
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
      const loader = this.files?.load;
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
   * @returns {Report & {refusal?: string}}
   */
  run(request, source) {
    const fields = JSON.stringify({ ...request, isText: typeof source === 'string', hasLoader: Boolean(this.files) });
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
 * @param {Files | undefined} files
 * @param {(output: Uint8Array, report: Report) => T} read The output is valid only until this returns.
 * @returns {T}
 */
export function run(request, source, files, read) {
  const instance = idle ?? new Instance(getModule());
  idle = undefined;
  instance.files = files;
  let report;
  try {
    report = instance.run(request, source);
  } catch (cause) {
    throw new Error(`apib: cannot finish ${request.name ?? 'this blueprint'}: ${explain(cause, instance)}`, { cause });
  }
  try {
    if (instance.misuse) throw instance.misuse;
    if (report.refusal !== undefined) throw new TypeError(`apib: ${report.refusal}`);
    return read(instance.view(instance.engine.output_address(), instance.engine.output_length()), report);
  } finally {
    instance.files = instance.misuse = undefined;
    if (instance.memory.buffer.byteLength <= KEPT_BYTES) idle = instance;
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
