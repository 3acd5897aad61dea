// Browser storage, which may be blocked, full or damaged. The page works without it.

export function recall(area, key) {
  try {
    return JSON.parse(window[area].getItem(`weaklink-${key}`));
  } catch {
    return null;
  }
}

export function remember(area, key, value) {
  try {
    window[area].setItem(`weaklink-${key}`, JSON.stringify(value));
  } catch {
    // Only a convenience is lost.
  }
}
