// Our back ends, NumPy, Numba and the core's peak, taking turns, so that a busy machine slows them alike.
import { tableText, whole } from '@tailgrid/report';
import { findCompiler } from '../../../packages/native/src/compiler.ts';
import { operatorsApplied } from './arithmetic.ts';
import { ours, peakMeter, peer } from './contenders.ts';
import { PRIMARIES, SECONDARIES, savingsProblem, writeProblem } from './problem.ts';

/** Of the fund's reserves. The peers sum in another order. */
const TOLERANCE = 1e-12;
const NATIVE_OVER_NUMBA = { 'AVX-512': 7, AVX2: 4 };

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function sideBySide({ folder, rounds }) {
  const problem = await savingsProblem();
  writeProblem(folder, problem);
  const compiler = findCompiler();
  const peaks = { peak: peakMeter(compiler, compiler.unit.doubles, folder), peakOfTwo: peakMeter(compiler, 2, folder) };
  const contenders = [
    ours('js', 1, problem),
    peer('NumPy', 2, folder),
    peer('Numba', 4, folder),
    ours('wasm', 8, problem),
    ours('native', PRIMARIES, problem),
  ];
  try {
    const gaps = await gapsFromWasm(contenders, problem);
    const rates = [];
    for (let round = 0; round < rounds; round++) {
      const rate = {};
      for (const { name, primaries, run } of contenders) rate[name] = (primaries * SECONDARIES) / (await run()).seconds;
      rates.push({ ...rate, peak: peaks.peak(), peakOfTwo: peaks.peakOfTwo() });
    }
    const columns = [
      { heading: '' },
      { heading: 'Projections a CPU-second', format: whole },
      { heading: 'Gap to wasm' },
    ];
    const rows = contenders.map(({ name }) => [
      name,
      median(rates.map((rate) => rate[name])),
      gaps[name].toExponential(0),
    ]);
    console.log(`${tableText({ columns, rows })}\n`);
    printRatios(rates, operatorsApplied(problem.opening), compiler.unit);
  } finally {
    for (const contender of contenders) contender.close?.();
  }
}

/** The largest difference on any path, as a share of the reserves. This round also warms every contender up. */
async function gapsFromWasm(contenders, problem) {
  const expected = ours('wasm', PRIMARIES, problem).run().values;
  const gaps = {};
  for (const { name, primaries, run, close } of contenders) {
    const { values } = await run();
    const gap = values.reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0);
    gaps[name] = gap / problem.opening.reserves;
    const isPeer = close !== undefined;
    if (values.length !== primaries * SECONDARIES || !(gaps[name] <= (isPeer ? TOLERANCE : 0)))
      throw new Error(`${name} does not give the figures of wasm: one is off by ${gap}`);
  }
  return gaps;
}

function printRatios(rates, { add, sub, mul, div, min, max }, unit) {
  const [sumsAndProducts, arithmetic] = [add + sub + mul, add + sub + mul + div + min + max];
  const ratios = [
    ['wasm over js', 2.5, (rate) => rate.wasm / rate.js],
    ['wasm over NumPy', 4, (rate) => rate.wasm / rate.NumPy],
    ['wasm over Numba', 2, (rate) => rate.wasm / rate.Numba],
    ['native over Numba', NATIVE_OVER_NUMBA[unit.name], (rate) => rate.native / rate.Numba],
    ['native over wasm', undefined, (rate) => rate.native / rate.wasm],
    ['native over the peak', 0.4, (rate) => (rate.native * arithmetic) / rate.peak],
    ['  sums and products alone', undefined, (rate) => (rate.native * sumsAndProducts) / rate.peak],
    ['wasm over the peak of two doubles', undefined, (rate) => (rate.wasm * arithmetic) / rate.peakOfTwo],
  ];
  // A neighbour on the same core slows each contender in its own way, so the best round of each is compared too.
  const best = Object.fromEntries(
    Object.keys(rates[0]).map((name) => [name, Math.max(...rates.map((rate) => rate[name]))]),
  );
  const rows = ratios.map(([name, target, ratioOf]) => {
    const values = rates.map(ratioOf);
    const verdict =
      target === undefined ? '' : `${target}, ${Math.min(median(values), ratioOf(best)) >= target ? 'met' : 'not met'}`;
    return [name, median(values), ratioOf(best), verdict];
  });
  const headings = ['Ratio', 'Median', 'Best to best', 'Target'];
  console.log(
    tableText({
      columns: headings.map((heading, i) => ({ heading, format: i > 0 ? (x) => x.toFixed(2) : undefined })),
      rows,
    }),
  );
  const peak = best.peak / 1e9;
  console.log(`\nA projection is ${whole(arithmetic)} operations. The peak is ${peak.toFixed(1)} billion a second.`);
}
