import { complain } from './notice.js';

/** Long enough that a word is not underlined while it is being typed. */
const PAUSE_MILLISECONDS = 150;

/** Runs `work` after each change, but one run at a time, so that a slow one builds up no queue. */
export class Refresher {
  #work;
  #busyElement;
  #timer = 0;
  #isWanted = false;
  /** @type {Promise<boolean> | undefined} */
  #running;

  /**
   * @param {() => Promise<void>} work
   * @param {HTMLElement} busyElement
   */
  constructor(work, busyElement) {
    this.#work = work;
    this.#busyElement = busyElement;
  }

  /** Refreshes after a pause in typing. */
  soon() {
    this.#busyElement.ariaBusy = 'true';
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.now(), PAUSE_MILLISECONDS);
  }

  /** @returns {Promise<boolean>} Whether it worked. */
  now() {
    this.#busyElement.ariaBusy = 'true';
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#isWanted = true;
    this.#running ??= this.#run();
    return this.#running;
  }

  async #run() {
    let worked = true;
    while (this.#isWanted) {
      this.#isWanted = false;
      try {
        await this.#work();
        worked = true;
      } catch (error) {
        complain(error);
        worked = false;
      }
    }
    this.#running = undefined;
    this.#busyElement.ariaBusy = String(this.#timer !== 0);
    return worked;
  }
}
