/** @import { TokenTable } from 'apib' */
/** @import { Tokens } from '../types.js' */

/**
 * @param {string} text
 * @param {TokenTable} table
 * @returns {Tokens}
 */
export function packTokens(text, table) {
  const from = new Uint32Array(table.token.length);
  const to = new Uint32Array(table.token.length);
  let end = 0;
  table.token.forEach((token, row) => {
    // Only white space lies between tokens.
    from[row] = text.indexOf(token, end);
    to[row] = end = from[row] + token.length;
  });

  const names = [...new Set([...new Set(table.lexer), ...new Set(table.stack), ...new Set(table.types)])];
  const numbers = new Map(names.map((name, number) => [name, number]));
  /** @param {string[]} column */
  const numbered = (column) => new Uint8Array(column.map((name) => numbers.get(name) ?? 0));
  return {
    from,
    to,
    begin: new Int32Array(table.begin),
    ender: new Int32Array(table.ender),
    lines: new Uint32Array(table.lines),
    lexer: numbered(table.lexer),
    stack: numbered(table.stack),
    types: numbered(table.types),
    names,
  };
}
