// The tabs, the divider, the theme, and the one pane that a narrow screen shows.

import { byId } from './dom.js';
import { keep, recall } from './storage.js';

const tabs = [...byId('tabs').querySelectorAll('button')];

/** The id of the panel that is shown. */
export function currentPanel() {
  return tabs.find((tab) => tab.ariaSelected === 'true')?.getAttribute('aria-controls') ?? '';
}

/** @param {'source' | 'results'} pane */
export function showPane(pane) {
  document.body.dataset.pane = pane;
  byId('show-source').ariaPressed = String(pane === 'source');
  byId('show-results').ariaPressed = String(pane === 'results');
}

/** @param {() => void} onTab */
export function setUpLayout(onTab) {
  setUpTabs(onTab);
  setUpDivider();
  setUpTheme();
  byId('show-source').addEventListener('click', () => showPane('source'));
  byId('show-results').addEventListener('click', () => showPane('results'));
}

/** @param {() => void} onTab */
function setUpTabs(onTab) {
  /** @param {HTMLElement} chosen */
  function choose(chosen) {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute('aria-controls') ?? '').hidden = tab !== chosen;
    }
    chosen.focus();
    onTab();
  }
  tabs.forEach((tab, index) => {
    /** @type {Record<string, number | undefined>} */
    const targets = { ArrowRight: (index + 1) % tabs.length, ArrowLeft: index - 1, Home: 0, End: -1 };
    tab.addEventListener('click', () => choose(tab));
    tab.addEventListener('keydown', (event) => {
      const target = targets[event.key];
      if (target === undefined) return;
      event.preventDefault();
      choose(tabs.at(target) ?? tab);
    });
  });
}

function setUpDivider() {
  const divider = byId('divider');
  /** @param {number} percent */
  function moveTo(percent) {
    const kept = Math.max(Number(divider.ariaValueMin), Math.min(percent, Number(divider.ariaValueMax)));
    divider.ariaValueNow = kept.toFixed(1);
    byId('panes').style.setProperty('--split', `${kept}%`);
  }
  divider.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener('pointermove', (event) => {
    if (divider.hasPointerCapture(event.pointerId)) moveTo((100 * event.clientX) / window.innerWidth);
  });
  divider.addEventListener('keydown', ({ key }) => {
    if (key === 'ArrowLeft' || key === 'ArrowRight') moveTo(Number(divider.ariaValueNow) + (key === 'ArrowLeft' ? -5 : 5));
  });
}

function setUpTheme() {
  const system = matchMedia('(prefers-color-scheme: dark)');
  /** @type {boolean | null} */
  let wantsDark = recall('dark');
  function apply() {
    const isDark = wantsDark ?? system.matches;
    document.documentElement.style.colorScheme = isDark ? 'dark' : 'light';
    byId('theme').ariaPressed = String(isDark);
  }
  byId('theme').addEventListener('click', () => {
    wantsDark = !(wantsDark ?? system.matches);
    keep('dark', wantsDark);
    apply();
  });
  system.addEventListener('change', apply);
  apply();
}
