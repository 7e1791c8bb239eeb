// Reading and writing a descriptor, whatever is behind it.

import { readSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';

/**
 * A parent process may hand over a pipe that does not block.
 * @param {() => number} transfer
 */
function whenReady(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * @param {number} descriptor
 * @param {Uint8Array} room
 */
export function read(descriptor, room) {
  try {
    return whenReady(() => readSync(descriptor, room, 0, room.length, null));
  } catch (error) {
    // That is how a pipe ends on Windows.
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'EOF') return 0;
    throw error;
  }
}

/**
 * @param {number} descriptor
 * @param {Uint8Array} bytes
 */
export function write(descriptor, bytes) {
  // Only Node's own streams write text properly to a Windows console.
  if (descriptor <= 2 && isatty(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(Buffer.from(bytes));
    return;
  }
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}
