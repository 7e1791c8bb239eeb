import { byId, element } from '../dom.js';
import { counted, indexAt } from '../text.js';
import { Rows } from './rows.js';

/** @import { Text } from '@codemirror/state' */
/** @import { Panel, Reveal, Tokens } from '../types.js' */

/** A row has room for no more. */
const TOKEN_LENGTH = 200;

/**
 * @param {Reveal} reveal
 * @param {() => Text} analysedText
 * @returns {Panel}
 */
export function tokensPanel(reveal, analysedText) {
  /** @type {Tokens | undefined} */
  let shown;
  const rows = new Rows(byId('token-rows'), (index, isFinal) => {
    if (shown) reveal({ from: shown.from[index], to: shown.to[index] }, isFinal);
  });
  return {
    update({ tokens }) {
      const text = analysedText();
      shown = tokens;
      byId('token-count').textContent = counted(tokens.from.length, 'token');
      rows.fill(tokens.from.length, (index) => row(tokens, text, index));
    },
    follow(cursor) {
      if (!shown) return;
      let index = indexAt(shown.from, cursor);
      // The empty tokens that end a section are not what the cursor is at.
      while (index > 0 && shown.from[index] === shown.to[index]) index--;
      rows.activate(index);
    },
  };
}

/**
 * @param {Tokens} tokens
 * @param {Text} text
 * @param {number} index
 */
function row({ from, to, begin, ender, lines, lexer, stack, types, names }, text, index) {
  const token = text.sliceString(from[index], Math.min(to[index], from[index] + TOKEN_LENGTH));
  const numbers = [index, begin[index], ender[index], lines[index]];
  const values = [...numbers, names[lexer[index]], names[stack[index]], names[types[index]], token];
  return {
    className: `lexer-${names[lexer[index]]}`,
    cells: values.map((value) => element('span', {}, String(value))),
  };
}
