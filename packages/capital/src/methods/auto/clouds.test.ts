import { normalCdf, Sobol, sum } from '@tailgrid/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { broadClouds, cloudsOver, rankPrimaries } from './clouds.ts';

const firstFactor = { predict: (draws) => draws[0] };
const sobolOf = (seed) => new Sobol(2, { seed, purpose: 0, owner: 0 });

test('weights give back the normal distribution, wherever the clouds are', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const cloud = fc.record({ centre: fc.tuple(between(-4, 4), between(-4, 4)), spread: between(1, 2) });
  fc.assert(
    fc.property(fc.tuple(cloud, cloud), fc.nat(), (clouds, seed) => {
      const { proxies, weights } = rankPrimaries(
        firstFactor,
        [...broadClouds(2, 0.995), ...clouds],
        sobolOf(seed),
        8192,
      );
      expect(sum(weights)).toBeCloseTo(1, 1);
      expect(sum(weights.filter((_, rank) => proxies[rank] < -2)) / normalCdf(-2)).toBeCloseTo(1, 1);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test('each part of a tail gets a cloud, even the smaller', () => {
  const ranking = rankPrimaries(firstFactor, broadClouds(2, 0.995), sobolOf(1), 4096);
  const all = Array.from({ length: 4096 }, (_, rank) => ranking.at(rank));
  const centres = cloudsOver(all.filter(({ proxy }) => proxy < -2.5 || proxy > 3.2)).map(({ centre }) => centre[0]);
  expect(Math.min(...centres)).toBeLessThan(-2.5);
  expect(Math.max(...centres)).toBeGreaterThan(3.2);
});
