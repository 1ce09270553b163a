import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextMove, settled, timeText } from './slots.ts';

const START = Date.parse('2027-01-01T00:00Z');
const minute = (n) => START + 60_000 * n;

/** A schedule for each minute, which is looked at after each of some outages. Returns the minutes that had a run. */
function play(missedSlots, outages) {
  const timing = { cron: '* * * * *', timeZone: 'UTC' };
  let state = { timing, missedSlots, nextSlot: timeText(minute(1)), firings: [], slotsWithoutRun: 0 };
  const ran = [];
  let now = 0;
  for (const outage of outages) {
    now += outage;
    for (let move = nextMove(state, minute(now)); move; move = nextMove(state, minute(now))) {
      if (!move.failure) ran.push((move.slots[0] - START) / 60_000);
      state = settled(state, move.slots, move.failure ? { failure: move.failure } : { runId: 'r' }, minute(now));
    }
  }
  return { state, ran, now };
}

test.each([
  ['MISSED_SLOTS_CATCH_UP', 20],
  ['MISSED_SLOTS_REPORT', 6],
])('under %s, the last %i slots of an outage run, and every other is counted as missed', (policy, latest) => {
  const property = fc.property(fc.array(fc.nat(130), { maxLength: 3 }), (outages) => {
    const { state, ran, now } = play(policy, outages);
    let end = 0;
    const expected = outages.flatMap((outage) => {
      end += outage;
      return Array.from({ length: outage }, (_, i) => end - outage + 1 + i).slice(-latest);
    });
    expect(ran).toEqual(expected);
    expect(state).toMatchObject({ slotsWithoutRun: now - ran.length, nextSlot: timeText(minute(now + 1)) });
    expect(state.firings.length).toBeLessThanOrEqual(50);
  });
  fc.assert(property, { seed: 1, numRuns: 6, examples: [[[130, 21, 20]]] });
});

test('a long outage is one entry of the history', () => {
  const { firings } = play('MISSED_SLOTS_REPORT', [256]).state;
  expect(firings).toHaveLength(7);
  expect(firings[6]).toMatchObject({ firstSlot: timeText(minute(1)), lastSlot: timeText(minute(250)), slots: 250 });
});
