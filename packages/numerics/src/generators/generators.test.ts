import { describe, expect, test } from 'vitest';
import { expectCase } from '../../../../test/support/reference.ts';
import { withoutShared } from '../../../../test/support/shared.ts';
import { fillNormals } from '../philox.ts';
import { linearCongruential, MINIMAL_STANDARD, multiplyWithCarry, pcg64, wichmannHill } from './congruential.ts';
import { GENERATOR_NAMES, normalsFrom, rawBytes, runBattery, wordsFrom } from './index.ts';
import { laggedFibonacci } from './lagged-fibonacci.ts';
import { feedbackShiftRegister, mersenneTwister, xoroshiro128Plus } from './shift-registers.ts';

const take = (next, length) => Array.from({ length }, () => next());
const STREAM = { seed: 1, purpose: 0, owner: 0 };

/** The reference writes whole outputs as text. */
const written = (output) => (typeof output === 'bigint' || Number.isInteger(output) ? String(output) : output);

function published(generator, last) {
  const outputs = take(generator.output, last).map(written);
  return { first3: outputs.slice(0, 3), [`output${last}`]: outputs[last - 1] };
}

function after(outputs, generator) {
  generator.jump(BigInt(outputs));
  return generator;
}

describe.skipIf(withoutShared)('the reference outputs', () => {
  const pcgOf = ({ state, increment }) => pcg64(BigInt(state), BigInt(increment));
  test.each(
    Object.entries({
      lcg: (inputs) => published(linearCongruential(inputs.seed, inputs), 10_000),
      mt19937: ({ seed }) => published(mersenneTwister(seed), 10_000),
      'lagged-fibonacci': () => published(laggedFibonacci(take(mersenneTwister(5489).word, 55)), 1000),
      pcg64: (inputs) => ({
        ...published(pcgOf(inputs), 1000),
        firstAfterSkip: written(after(inputs.skip, pcgOf(inputs)).output()),
      }),
      xoroshiro128plus: ({ state }) => published(xoroshiro128Plus([0, state[0], 0, state[1]]), 1000),
      'marsaglia-multicarry': ({ state }) => published(multiplyWithCarry(state), 1000),
      'wichmann-hill': ({ x, y, z }) => published(wichmannHill([x, y, z]), 1000),
      lfsr: ({ history, lags }) => {
        const words = take(feedbackShiftRegister(history, lags).word, 2100);
        const bits = words.map((word) => word.toString(2).padStart(32, '0')).join('');
        return { first40: bits.slice(0, 40), period: bits.indexOf(bits.slice(0, 16), 1) };
      },
    }),
  )('%s', (id, compute) => expectCase('esg', id, compute));
});

test.each(
  Object.entries({
    lcg: () => linearCongruential(7, MINIMAL_STANDARD),
    'lagged Fibonacci': () => laggedFibonacci(take(mersenneTwister(1).word, 55)),
    lfsr: () => feedbackShiftRegister([1, ...new Array(88).fill(0)], [89, 38]),
    mt19937: () => mersenneTwister(7),
    pcg64: () => pcg64(7n, 9n),
    xoroshiro: () => xoroshiro128Plus([1, -2, 3, -4]),
    'multiply-with-carry': () => multiplyWithCarry([7, 9]),
    'Wichmann-Hill': () => wichmannHill([7, 8, 9]),
  }),
)('%s: a jump of k is k steps', (_, start) => {
  const [stepped, jumping] = [start(), start()];
  for (const k of [0, 1, 45_001]) {
    take(stepped.word, k);
    expect(take(after(k, jumping).output, 700)).toEqual(take(stepped.output, 700));
  }
});

test.each(GENERATOR_NAMES)(
  "%s: a path's normals depend on its stream and number, and not on what came before",
  (name) => {
    const draw = (normals, path) => {
      const out = new Float64Array(100);
      normals(path, out);
      return out;
    };
    const inOrder = normalsFrom(name, STREAM, 100);
    const paths = Array.from({ length: 600 }, (_, path) => draw(inOrder, path));
    const anyOrder = normalsFrom(name, STREAM, 100);
    for (const path of [599, 3, 5, 5]) expect(draw(anyOrder, path)).toEqual(paths[path]);
    expect(draw(normalsFrom(name, { ...STREAM, owner: 1 }, 100), 0)).not.toEqual(paths[0]);
    const all = paths.flatMap((path) => [...path]);
    expect(Math.abs(all.reduce((sum, z) => sum + z * z, 0) / all.length - 1)).toBeLessThan(
      4 * Math.sqrt(2 / all.length),
    );
  },
);

test('Philox gives the normals that it gives everywhere else', () => {
  const [named, direct] = [new Float64Array(9), new Float64Array(9)];
  normalsFrom('philox', STREAM, 9)(4, named);
  fillNormals(STREAM, 4, 9, direct);
  expect(named).toEqual(direct);
});

test.each([
  ['lcg', ['birthday spacings']],
  ['lfsr', ['linear complexity']],
  ['mt19937', ['linear complexity']],
  ['pcg64', []],
  ['philox', []],
])('in the battery %s fails %j', (name, failures) => {
  const outcomes = runBattery(wordsFrom(name, STREAM));
  expect(outcomes.filter(({ passed }) => !passed).map(({ test }) => test)).toEqual(failures);
});

test('the raw export is the words, lowest byte first', () => {
  const bytes = Buffer.concat([...rawBytes(mersenneTwister(5489).word, 70_000)]);
  expect([bytes.length, bytes.readUInt32LE(0), bytes.readUInt32LE(4 * 9999)]).toEqual([
    280_000, 3499211612, 4123659995,
  ]);
});
