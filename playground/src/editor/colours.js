// Colours the visible text by the parser's own tokens. While the worker is busy, they move with the text.

import { RangeSetBuilder } from '@codemirror/state';
import { Decoration, ViewPlugin } from '@codemirror/view';

import { indexAt } from '../text.js';
import { reading } from './reading.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Tokens } from '../types.js' */

/**
 * @param {Tokens} tokens
 * @param {number} row
 */
function tokenClass({ names, lexer, types }, row) {
  return `lexer-${names[lexer[row]]} type-${names[types[row]]}`;
}

/** @param {EditorView} view */
function decorate(view) {
  const last = view.state.field(reading);
  if (!last) return Decoration.none;
  const { tokens } = last.analysis;
  const back = last.since.invertedDesc;
  /** @type {RangeSetBuilder<Decoration>} */
  const marks = new RangeSetBuilder();
  let row = 0;
  for (const visible of view.visibleRanges) {
    const end = back.mapPos(visible.to, 1);
    row = Math.max(row, indexAt(tokens.from, back.mapPos(visible.from, -1)));
    for (; row < tokens.from.length && tokens.from[row] < end; row++) {
      const from = last.since.mapPos(tokens.from[row], 1);
      const to = last.since.mapPos(tokens.to[row], -1);
      if (from < to) marks.add(from, to, Decoration.mark({ class: tokenClass(tokens, row) }));
    }
  }
  return marks.finish();
}

export const colours = ViewPlugin.define(
  (view) => ({
    marks: decorate(view),
    update(update) {
      const isNew = update.state.field(reading) !== update.startState.field(reading);
      if (isNew || update.viewportChanged) this.marks = decorate(update.view);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);
