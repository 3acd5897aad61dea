// Reading a curve: where it drops, and which removals only pay together.

const [OF_WHAT_IS_LEFT, OF_THE_WHOLE] = [0.1, 0.01]; // What a big drop takes, at least.
const ROUNDING = 1e-9; // Sums of demands are not exact, and equal steps must not look like a group.

/**
 * The steps with a big drop, or else the worst one.
 * @param {ArrayLike<number>} left
 * @param {number} leastDrop
 */
export function bigDrops(left, leastDrop) {
  const dropAt = (/** @type {number} */ step) => left[step - 1] - left[step];
  const drops = [];
  let worst = 1;
  for (let step = 1; step < left.length; step++) {
    const isBig = dropAt(step) >= Math.max(OF_WHAT_IS_LEFT * left[step - 1], OF_THE_WHOLE * left[0]);
    if (isBig && dropAt(step) > leastDrop) drops.push(step);
    if (dropAt(step) > dropAt(worst)) worst = step;
  }
  return !drops.length && dropAt(worst) > leastDrop ? [worst] : drops;
}

/**
 * The stretch of the curve's lower hull that holds the removal after `step`, as the steps before and after it. Within
 * one, no shorter start takes as much for what it spends as the whole does. Null for a removal that pays on its own.
 * @param {ArrayLike<number>} left
 * @param {number} first The step from which the curve is a plan.
 * @param {number} step
 * @param {ArrayLike<number>} spent After each step.
 */
export function groupAt(left, first, step, spent) {
  const rate = (/** @type {number} */ from, /** @type {number} */ to) =>
    (left[from] - left[to]) / (spent[to] - spent[from]);
  const hull = [first];
  for (let next = first + 1; next < left.length; next++) {
    for (let top = hull.length - 1; top > 0; top--) {
      if (rate(hull[top], next) <= rate(hull[top - 1], hull[top]) + (ROUNDING * left[0]) / spent[1]) break;
      hull.pop();
    }
    hull.push(next);
  }
  const place = hull.findIndex((end) => end > step);
  return place > 0 && hull[place] - hull[place - 1] > 1 ? { from: hull[place - 1], to: hull[place] } : null;
}
