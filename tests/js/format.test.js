import assert from "node:assert/strict";
import { test } from "node:test";
import { amount, fullPrice, price, provenPrice, share, withoutNoise } from "../../assets/js/lib/format.js";
import { dice, range } from "./making.js";

const read = (text) => Number(text.replace(/[,%]/g, ""));

test("a bound is on its safe side, and close", () => {
  const roll = dice(1);
  for (const turn of range(2000)) {
    const digits = range(1 + roll(12)).map(() => (turn % 5 ? roll(10) : 9));
    const value = Number(`${digits.join("")}e-${roll(15)}`);
    for (const write of [price, fullPrice, (each, side) => amount(each, "", side)]) {
      const [low, high] = [read(write(value, "down")), read(write(value, "up"))];
      assert.ok(0.995 * value <= low && low <= value && value <= high && high <= 1.005 * value, `${value}`);
    }
  }
});

test("figures read as the server writes them", () => {
  const shares = [0, 957, 961, 2213, 9996, 10000].map((part) => share(part, 10000, "up"));
  assert.deepEqual(shares, ["0%", "9.6%", "9.61%", "22.2%", "99.96%", "100%"]);
  assert.deepEqual([share(9996, 10000, "down"), share(1, 1e7, "down")], ["99.9%", "0.00001%"]);
  assert.deepEqual([8, 123456.6, 2 / 3].map(provenPrice), ["8", "123,456.6", "0.6666–0.667"]);
});

test("the noise of a difference is not rounded up", () => {
  assert.equal(amount(withoutNoise(1000.7 - 1000, 1000.7), "t", "up"), "0.7 t");
  assert.equal(share(1 - 0.995, 1, "up"), "0.5%");
  assert.ok(withoutNoise(1e-9, 1e9) > 0);
});
