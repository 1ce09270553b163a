import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween, leavesOf } from './changes.ts';

const changes = (before, after) => [...changesBetween(before, after)];

test('a change is found at any depth, down to the last bit, with what is added and what is gone', () => {
  expect(changes({ a: { rates: [1, 0.3] }, gone: false }, { a: { rates: [1, 0.1 + 0.2, 0] } })).toEqual([
    { path: ['a', 'rates', 1], before: 0.3, after: 0.30000000000000004 },
    { path: ['a', 'rates', 2], after: 0 },
    { path: ['gone'], before: false },
  ]);
});

test('records with names are matched by name, so that one taken out does not move the others', () => {
  const [equity, lapse] = [
    { name: 'equity', drift: 1 },
    { name: 'lapse', drift: 2 },
  ];
  expect(changes([equity, lapse], [lapse])).toEqual([{ path: ['equity', 'drift'], before: 1 }]);
});

test('records that share a name are matched by position, so that none is hidden', () => {
  expect(
    [
      ...leavesOf([
        { name: 'a', x: 1 },
        { name: 'a', x: 2 },
      ]),
    ].map(({ name }) => name),
  ).toEqual(['[0].name', '[0].x', '[1].name', '[1].x']);
});

test('nothing differs from its copy, and the way back has the same changes reversed', () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.jsonValue(), (a, b) => {
      expect(changes(a, structuredClone(a))).toEqual([]);
      const back = changes(b, a).map(({ path, before, after }) => ({ path, before: after, after: before }));
      expect(new Set(back)).toEqual(new Set(changes(a, b)));
    }),
    { seed: 1 },
  );
});
