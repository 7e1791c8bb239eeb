import { byId, element } from '../dom.js';
import { ask } from '../parser.js';
import { Rows } from './rows.js';

/** @import { OutlineEntry, Panel, Reveal } from '../types.js' */

/**
 * @param {Reveal} reveal
 * @returns {Panel}
 */
export function outlinePanel(reveal) {
  /** @type {OutlineEntry[]} */
  let entries = [];
  const rows = new Rows(byId('outline-rows'), (index, isFinal) => {
    const { offset } = entries[index];
    if (offset !== null) reveal({ from: offset, to: offset }, isFinal);
  });
  return {
    async update() {
      entries = await ask('outline');
      rows.fill(entries.length, (index) => row(entries[index]));
    },
    follow: (cursor) => rows.activate(entries.findLastIndex(({ offset }) => offset !== null && offset <= cursor)),
  };
}

/** @param {OutlineEntry} entry */
function row({ kind, badge, name, detail, description, depth }) {
  const cells = [
    element('span', { class: 'badge', 'data-badge': badge }, badge),
    element('span', { class: 'name' }, name),
    element('span', { class: 'detail' }, detail),
    element('span', { class: 'description', title: description }, description),
  ];
  cells[0].style.setProperty('--depth', String(depth));
  return { className: `kind-${kind}`, cells };
}
