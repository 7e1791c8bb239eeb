// The draft and the theme outlive a reload, but not the tab. A browser may refuse storage, or have no room.

/**
 * @param {string} key
 * @returns {any} `null` if nothing is kept.
 */
export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(`apib-${key}`) ?? 'null');
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function keep(key, value) {
  try {
    // An older value must not come back if this one has no room.
    sessionStorage.removeItem(`apib-${key}`);
    sessionStorage.setItem(`apib-${key}`, JSON.stringify(value));
  } catch {
    // The page works without it.
  }
}
