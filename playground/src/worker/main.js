// The worker. Only it runs the parser.

import { init } from 'apib';
import packed from 'built:module';

import * as jobs from './jobs.js';

async function start() {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  await init(await new Response(unpacked).arrayBuffer());
}

const ready = start().catch((error) => {
  throw new Error(`The parser cannot start. It needs a browser with WebAssembly SIMD. (${error.message})`);
});

self.onmessage = async (/** @type {MessageEvent<{id: number, job: keyof typeof jobs, args: unknown[]}>} */ { data }) => {
  try {
    await ready;
    const result = Reflect.apply(jobs[data.job], undefined, data.args);
    const columns = Object.values(result.tokens ?? {}).filter((column) => ArrayBuffer.isView(column));
    self.postMessage({ id: data.id, result }, { transfer: columns.map((column) => column.buffer) });
  } catch (error) {
    self.postMessage({ id: data.id, error: error instanceof Error ? error.message : String(error) });
  }
};
