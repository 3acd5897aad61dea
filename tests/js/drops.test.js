import assert from "node:assert/strict";
import { test } from "node:test";
import { bigDrops, groupAt } from "../../assets/js/model/drops.js";
import { dice, range } from "./making.js";

test("a big drop takes a tenth of what is left, or else the worst stands in", () => {
  assert.deepEqual(bigDrops([100, 99, 60, 58, 50], 1), [2, 4]);
  assert.deepEqual(bigDrops([100, 99, 96, 95], 1), [2]);
  assert.deepEqual(bigDrops([3, 2, 1], 1), []);
});

test("a group runs between neighbouring steps that lie under every chord", () => {
  let groups = 0;
  for (const seed of range(300)) {
    const [roll, left] = [dice(seed), [500]];
    for (const step of range(2 + roll(12))) left.push(left[step] - (roll(3) ? roll(2) : roll(30)));
    const first = roll(3);
    const steps = range(left.length).slice(first);
    const isAbove = (step, a, b) =>
      a < step && step < b && (left[step] - left[a]) * (b - a) > (left[b] - left[a]) * (step - a);
    const corners = steps.filter((step) => !steps.some((a) => steps.some((b) => isAbove(step, a, b))));
    for (const step of steps) {
      const [from, to] = [corners.findLast((end) => end <= step), corners.find((end) => end > step)];
      assert.deepEqual(groupAt(left, first, step, range(left.length)), to - from > 1 ? { from, to } : null);
      if (to - from > 1) groups++;
    }
  }
  assert.ok(groups > 300);
});

test("equal steps are no group, although their sums are not exact", () => {
  const left = range(30).map((step) => 3 - 0.1 * step);
  assert.ok(range(30).every((step) => groupAt(left, 0, step, range(left.length)) === null));
});
