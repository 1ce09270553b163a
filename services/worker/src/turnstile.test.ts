import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Turnstile } from './turnstile.ts';

test('work that came alone never overlaps other work, whatever fails', async () => {
  const arrival = fc.record({
    way: fc.constantFrom('alone', 'together'),
    ticks: fc.nat(4),
    fails: fc.boolean(),
    gap: fc.boolean(),
  });
  const check = async (arrivals) => {
    const turnstile = new Turnstile();
    const inside = new Set();
    const crowds = [];
    const outcomes = [];
    for (const one of arrivals) {
      const work = async () => {
        crowds.push([...inside.add(one)]);
        for (let i = 0; i < one.ticks; i++) await tick();
        inside.delete(one);
        if (one.fails) throw new Error('failed');
      };
      outcomes.push(
        turnstile[one.way](work).then(
          () => false,
          () => true,
        ),
      );
      if (one.gap) await tick();
    }
    expect(await Promise.all(outcomes)).toEqual(arrivals.map(({ fails }) => fails));
    expect(crowds.filter((crowd) => crowd.length > 1 && crowd.some(({ way }) => way === 'alone'))).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(fc.array(arrival), check), { seed: 1 });
});

test('other work goes through together', async () => {
  const turnstile = new Turnstile();
  void turnstile.together(() => new Promise(() => {}));
  expect(await turnstile.together(async () => 'through')).toBe('through');
});
