import { expect, test } from 'vitest';
import { Stopwatch } from './pace.ts';

/** The pace at the last of some looks, each a time in seconds and the work done by then. */
function paceAfter(looks) {
  const stopwatch = new Stopwatch();
  const paceAt = ([seconds, workDone]) => stopwatch.paceOf('run', { workDone, workPlanned: 10_000 }, 1000 * seconds);
  return looks.map(paceAt).at(-1);
}

const eachSecond = (seconds, workAt) => Array.from({ length: seconds + 1 }, (_, second) => [second, workAt(second)]);

test('a run that is joined halfway is timed from there', () => {
  expect(paceAfter(eachSecond(10, (second) => 5000 + 100 * second))).toEqual({ perSecond: 100, secondsLeft: 40 });
});

test('a minute after the cluster has grown, only the new pace counts', () => {
  const looks = eachSecond(160, (second) => (second <= 100 ? second : 100 + 50 * (second - 100)));
  expect(paceAfter(looks)).toEqual({ perSecond: 50, secondsLeft: 138 });
});

test('there is no time left to give at first sight, nor for a run that stands still or was set back', () => {
  expect(paceAfter([[0, 500]])).toBeUndefined();
  expect(paceAfter(eachSecond(5, () => 500))).toBeUndefined();
  expect(paceAfter(eachSecond(5, (second) => 500 - second))).toBeUndefined();
});
