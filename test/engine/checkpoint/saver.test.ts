import { afterEach, expect, it, vi } from 'vitest';
import { Saver } from '../../../src/engine/checkpoint/saver.js';

afterEach(() => void vi.restoreAllMocks());

function firstDueSecond(seconds: number | undefined, writeSeconds: number) {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const saver = new Saver({ seconds });
  const begin = vi.spyOn(saver, 'begin').mockReturnValue();
  saver.writeMilliseconds = 1000 * writeSeconds;
  let second = 0;
  while (begin.mock.calls.length === 0) saver.beginIfDue(1000 * ++second);
  return second;
}

it('saves each minute by default, and more rarely where writing would take over a tenth of the time', () => {
  expect([0, 6, 30].map((writeSeconds) => firstDueSecond(undefined, writeSeconds))).toEqual([60, 60, 300]);
});

it('keeps an interval that was asked for, however long writing takes', () => {
  expect(firstDueSecond(5, 30)).toBe(5);
});
