/** All that reaches the parser as U+FFFD. With the `u` flag, the range matches only lone surrogates. */
const REPLACED = /[\ud800-\udfff\ufffd]/gu;

/**
 * Gives lone surrogates their places back, so that nothing changes but what is fixed.
 * @param {string} source
 * @param {string} fixed
 */
export function withLoneSurrogates(source, fixed) {
  const originals = source.match(REPLACED) ?? [];
  if (originals.length !== fixed.match(REPLACED)?.length) return fixed;
  let next = 0;
  return fixed.replace(REPLACED, () => originals[next++]);
}
