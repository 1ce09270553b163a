import { expect, test } from 'vitest';
import { ProgressDisplay } from './progress-display.ts';

/** What is written as a million projections of fifty are done each second. */
function written(screen, seconds) {
  const writes = [];
  let now = 0;
  const display = new ProgressDisplay({ ...screen, write: (text) => writes.push(text) }, () => now);
  for (let second = 1; second <= seconds; second++) {
    now = 1000 * second;
    display.update({ label: 'valuing', workDone: 1e6 * second, workPlanned: 50e6, workUnit: 'projections' });
  }
  display.close();
  return writes;
}

test('a terminal gets one line, redrawn, with a bar, the rate and the time left', () => {
  expect(written({ isTTY: true, columns: 100 }, 25).slice(-2)).toEqual([
    '\r\x1b[K██████████░░░░░░░░░░ 50% | 1M projections/s | 25 s left | valuing',
    '\r\x1b[K',
  ]);
});

test('a log gets a plain line every five seconds', () => {
  expect(written({}, 7)).toEqual(['2% | valuing\n', '12% | 1M projections/s | 44 s left | valuing\n']);
});
