// What the editor and the read-only results have in common.

import { defaultKeymap } from '@codemirror/commands';
import { search, searchKeymap } from '@codemirror/search';
import { EditorView, drawSelection, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';

/** @param {string} label */
export function commonExtensions(label) {
  return [
    lineNumbers(),
    // The browser's own selection does not show while the keyboard is in a table.
    drawSelection(),
    highlightSpecialChars(),
    search({ top: true }),
    keymap.of([...searchKeymap, ...defaultKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}
