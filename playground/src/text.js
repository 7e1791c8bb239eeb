/** Strings are compared in pieces of this length, which is far quicker than by characters. */
const PIECE = 4096;

/**
 * The one change that turns `before` into `after`. It leaves the cursor, the scroll position and the folds around it.
 * @param {string} before
 * @param {string} after
 */
export function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  const head = sharedLength(shorter, (at, end) => before.slice(at, end) === after.slice(at, end));
  const tail = sharedLength(
    shorter - head,
    (at, end) =>
      before.slice(before.length - end, before.length - at) === after.slice(after.length - end, after.length - at),
  );
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/**
 * @param {number} limit
 * @param {(at: number, end: number) => boolean} isShared
 */
function sharedLength(limit, isShared) {
  let length = 0;
  for (const step of [PIECE, 1]) {
    while (length + step <= limit && isShared(length, length + step)) length += step;
  }
  return length;
}

/**
 * The index of the last offset that is not after `offset`, or 0.
 * @param {ArrayLike<number>} offsets In ascending order.
 * @param {number} offset
 */
export function indexAt(offsets, offset) {
  let low = 0;
  let high = offsets.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] <= offset) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
