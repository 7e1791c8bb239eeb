import { counted } from '../text.js';

/** @import { IndexSymbol } from 'apib' */
/** @import { OutlineEntry } from '../types.js' */

/** @type {Record<string, (symbol: IndexSymbol) => {badge: string, detail: string}>} */
const SHOWN_KINDS = {
  group: () => ({ badge: 'group', detail: '' }),
  resource: (symbol) => ({ badge: 'resource', detail: symbol.uri }),
  action: (symbol) => ({ badge: symbol.method, detail: symbol.uri }),
  response: (symbol) => ({ badge: 'response', detail: symbol.type ?? symbol.media_type }),
  message: (symbol) => ({ badge: 'message', detail: symbol.type }),
  named_type: (symbol) => ({ badge: 'type', detail: counted(symbol.references.length, 'use') }),
  prototype: (symbol) => ({ badge: 'prototype', detail: counted(symbol.references.length, 'use') }),
};

/** A row has room for no more. */
const DESCRIPTION_LENGTH = 200;

/**
 * @param {string} text
 * @param {string} file
 * @param {IndexSymbol[]} symbols
 * @returns {OutlineEntry[]}
 */
export function outlineOf(text, file, symbols) {
  const lineStarts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lineStarts.push(at + 1);

  /** @param {string} location `file:line:column`, where the column counts code points. */
  function offsetOf(location) {
    const [, name, line, column] = /^(.*):(\d+):(\d+)$/s.exec(location) ?? [];
    if (name !== file) return null;
    let offset = lineStarts[Number(line) - 1];
    for (let left = Number(column) - 1; left > 0; left--) offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset;
  }

  return symbols
    .filter((symbol) => symbol.kind in SHOWN_KINDS)
    .map((symbol) => {
      const { badge, detail } = SHOWN_KINDS[symbol.kind](symbol);
      const offset = offsetOf(symbol.location);
      return {
        kind: symbol.kind,
        badge,
        name: symbol.spelling,
        detail: detail && detail !== symbol.spelling ? detail : '',
        description: offset === null ? `in ${symbol.location}` : (symbol.comment ?? '').slice(0, DESCRIPTION_LENGTH),
        depth: symbol.hierarchy.length,
        offset,
      };
    });
}
