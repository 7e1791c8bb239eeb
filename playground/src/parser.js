// The page's side of the worker.

import source from 'built:worker';

/** @typedef {typeof import('./worker/jobs.js')} Jobs */

// A worker that is made from a blob also starts in a page that was opened as a file.
const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));

/** @type {Map<number, {resolve: (result: any) => void, reject: (error: Error) => void}>} */
const waiting = new Map();
let lastId = 0;
/** @type {Error | undefined} */
let failure;

worker.addEventListener('message', ({ data: { id, result, error } }) => {
  if (error === undefined) waiting.get(id)?.resolve(result);
  else waiting.get(id)?.reject(new Error(error));
  waiting.delete(id);
});

worker.addEventListener('error', (event) => {
  failure = new Error(`The parser has stopped: ${event.message ?? 'its worker did not start'}`);
  for (const { reject } of waiting.values()) reject(failure);
  waiting.clear();
});

/**
 * Runs a function of `worker/jobs.js`.
 * @template {keyof Jobs} Job
 * @param {Job} job
 * @param {Parameters<Jobs[Job]>} args
 * @returns {Promise<ReturnType<Jobs[Job]>>}
 */
export function ask(job, ...args) {
  if (failure) return Promise.reject(failure);
  const id = ++lastId;
  worker.postMessage({ id, job, args });
  return new Promise((resolve, reject) => waiting.set(id, { resolve, reject }));
}
