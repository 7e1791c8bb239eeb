// Files come in through a dialog or a drop, and go out as downloads.

import { byId, element } from './dom.js';

/** An editor in a browser is of no use far beyond this. */
const LARGEST_MIB = 16;

/** @param {(files: File[]) => void} open */
export function listenForFiles(open) {
  const input = byId('file', HTMLInputElement);
  byId('open').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    if (input.files?.length) open([...input.files]);
    // The same file can then be chosen again.
    input.value = '';
  });

  const cover = byId('drop');
  window.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    cover.hidden = false;
  });
  cover.addEventListener('dragleave', () => (cover.hidden = true));
  window.addEventListener('drop', (event) => {
    cover.hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open([...event.dataTransfer.files]);
  });
}

/**
 * The text of each file, by its name. `guessed` names those that are not Unicode.
 * @param {File[]} files
 */
export async function readFiles(files) {
  if (files.reduce((sum, file) => sum + file.size, 0) > LARGEST_MIB << 20) {
    const names = files.map((file) => file.name).join(', ');
    throw new Error(`Cannot open ${names}: the limit here is ${LARGEST_MIB} MiB. The apib command reads far more.`);
  }
  /** @type {Map<string, string>} */
  const texts = new Map();
  const guessed = [];
  for (const file of files) {
    if (texts.has(file.name)) throw new Error(`Cannot open two files with one name, ${file.name}.`);
    const buffer = await file.arrayBuffer().catch(() => {
      throw new Error(`Cannot read ${file.name}. If it is a folder, choose the files in it.`);
    });
    const { text, isGuess } = decode(new Uint8Array(buffer));
    if (text.includes('\0')) throw new Error(`Cannot open ${file.name}: it is not text.`);
    if (isGuess) guessed.push(file.name);
    texts.set(file.name, text);
  }
  return { texts, guessed };
}

/** @param {Uint8Array} bytes */
function decode(bytes) {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), isGuess: false };
  } catch {
    return { text: new TextDecoder('windows-1252').decode(bytes), isGuess: true };
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  // With a type of text, some browsers would add `.txt` to the name.
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
