import { element } from '../dom.js';

/** Browsers cap the height of an element. A longer table scrolls more than a pixel for each pixel. */
const TALLEST = 8_000_000;
const ROW_HEIGHT = 26;

/** @typedef {{className: string, cells: HTMLElement[]}} Row */

/** A table of any length, of which only the visible rows exist. The arrow keys move through it. */
export class Rows {
  #grid;
  #space = element('div', { role: 'presentation', class: 'space' });
  #window = element('div', { role: 'rowgroup', class: 'window' });
  #headerRows;
  #onPick;
  #count = 0;
  #active = -1;
  /** @type {(index: number) => Row} */
  #row = () => ({ className: '', cells: [] });

  /**
   * @param {HTMLElement} grid It may hold a header row.
   * @param {(index: number, isFinal: boolean) => void} onPick A click and Enter are final, and a move is not.
   */
  constructor(grid, onPick) {
    this.#grid = grid;
    this.#onPick = onPick;
    this.#headerRows = grid.childElementCount;
    grid.style.setProperty('--row', `${ROW_HEIGHT}px`);
    this.#space.append(this.#window);
    grid.append(this.#space);
    grid.addEventListener('scroll', () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(grid);
    grid.addEventListener('keydown', (event) => this.#onKey(event));
    this.#window.addEventListener('click', ({ target }) => {
      const index = target instanceof Element && target.closest('[data-index]')?.getAttribute('data-index');
      if (index) this.#pick(Number(index), true);
    });
  }

  /**
   * @param {number} count
   * @param {(index: number) => Row} row
   */
  fill(count, row) {
    this.#count = count;
    this.#row = row;
    this.#active = Math.min(this.#active, count - 1);
    this.#grid.ariaRowCount = String(count + this.#headerRows);
    this.#grid.hidden = count === 0;
    this.#space.style.height = `${Math.min(count * ROW_HEIGHT, TALLEST)}px`;
    this.#draw();
  }

  /**
   * Marks a row, and scrolls as little as shows it.
   * @param {number} index
   */
  activate(index) {
    this.#active = Math.min(index, this.#count - 1);
    const { room, scale } = this.#measure();
    const top = index * ROW_HEIGHT;
    const scrolled = this.#grid.scrollTop * scale;
    if (top < scrolled) this.#grid.scrollTop = Math.floor(top / scale);
    else if (top + ROW_HEIGHT > scrolled + room) this.#grid.scrollTop = Math.ceil((top + ROW_HEIGHT - room) / scale);
    this.#draw();
  }

  #measure() {
    const room = Math.max(this.#grid.clientHeight - this.#headerRows * ROW_HEIGHT, 0);
    const height = this.#count * ROW_HEIGHT;
    return { room, scale: height > TALLEST ? (height - room) / (TALLEST - room) : 1 };
  }

  #draw() {
    const { room, scale } = this.#measure();
    const scrolled = this.#grid.scrollTop * scale;
    const first = Math.floor(scrolled / ROW_HEIGHT);
    const end = Math.min(Math.ceil((scrolled + room) / ROW_HEIGHT), this.#count);
    const rows = [];
    for (let index = first; index < end; index++) rows.push(this.#element(index));
    this.#window.style.top = `${this.#grid.scrollTop - (scrolled % ROW_HEIGHT)}px`;
    this.#window.replaceChildren(...rows);
    const active = rows[this.#active - first];
    if (active) this.#grid.setAttribute('aria-activedescendant', active.id);
    else this.#grid.removeAttribute('aria-activedescendant');
  }

  /** @param {number} index */
  #element(index) {
    const { className, cells } = this.#row(index);
    for (const cell of cells) cell.role = 'gridcell';
    const attributes = {
      id: `${this.#grid.id}-${index}`,
      class: className,
      role: 'row',
      'data-index': String(index),
      'aria-rowindex': String(index + this.#headerRows + 1),
      'aria-selected': String(index === this.#active),
    };
    return element('div', attributes, ...cells);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const page = Math.floor(this.#measure().room / ROW_HEIGHT);
    /** @type {Record<string, number | undefined>} */
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity, Enter: 0 };
    const step = steps[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.#pick(Math.max(0, Math.min(this.#active + step, this.#count - 1)), event.key === 'Enter');
  }

  /**
   * @param {number} index
   * @param {boolean} isFinal
   */
  #pick(index, isFinal) {
    this.activate(index);
    this.#onPick(index, isFinal);
  }
}
