// Browser storage, which may be blocked, full or damaged. The page works without it.

/**
 * @param {"localStorage" | "sessionStorage"} area
 * @param {string} key
 */
export function recall(area, key) {
  try {
    return JSON.parse(window[area].getItem(`weaklink-${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {"localStorage" | "sessionStorage"} area
 * @param {string} key
 * @param {unknown} value
 */
export function remember(area, key, value) {
  try {
    window[area].setItem(`weaklink-${key}`, JSON.stringify(value));
  } catch {
    // Only a convenience is lost.
  }
}
