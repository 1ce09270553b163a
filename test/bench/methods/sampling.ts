// The tables of docs/sampling-methods.md:
//   npm run bench:sampling -- own-quantile|psi [--seeds N] [--set method.KEY=VALUE]
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { mean, valueAtRank } from '@tailgrid/numerics';
import { fixed, percent } from '@tailgrid/report';
import { exactPrimaries } from '../../../packages/capital/src/testing/exact-primaries.ts';
import { PUBLISHED, problemNamed, requestOf, runStudy } from './problems.ts';

const PRIMARIES = 10_000;
/** Medians by scikit-learn, with 500 trees, on the same grids. */
const GRIDS = [
  { points: 121, range: 3.5, peer: { plain: 2.96, 'semi-oblique': 1.66 } },
  { points: 225, range: 3.5, peer: { plain: 1.67, 'semi-oblique': 1.51 } },
  { points: 324, range: 3.4, peer: { plain: 1.71, 'semi-oblique': 1.29 } },
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: { type: 'string' }, set: { type: 'string', multiple: true, default: [] } },
});
const print = (...cells) => console.log(`| ${cells.join(' | ')} |`);

async function overSeeds(usualSeeds, settings, measure) {
  const request = await requestOf({ ...settings, set: values.set });
  const measures = [];
  for (let seed = 1; seed <= Number(values.seeds ?? usualSeeds); seed++)
    measures.push(measure(await runStudy({ ...request, seed }), { ...request, seed }));
  return measures;
}

/** The gap to the exact quantile of the same primaries, over the true SCR of `guarantee`. */
async function ownQuantile() {
  const { scr } = await problemNamed('guarantee');
  print('Method', 'Error', 'Bias', 'Largest');
  print('---', '--:', '--:', '--:');
  for (const name of ['accelerator', 'sequential', 'forest']) {
    const errors = await overSeeds(100, { method: { name } }, ({ quantile, discountFactor, screening }, request) => {
      const exact = exactPrimaries(request, screening.primaries)[screening.rank - 1].ownFunds;
      return (discountFactor * (exact - quantile)) / scr;
    });
    const figures = [Math.sqrt(mean(errors.map((one) => one * one))), mean(errors), Math.max(...errors.map(Math.abs))];
    print(`\`${name}\``, ...figures.map(percent(2)));
  }
}

/** On the two-factor polynomial without noise. The zone holds every primary, so the psi that a run reports is exact. */
async function psi() {
  const { model } = JSON.parse(readFileSync(PUBLISHED, 'utf8')).cases.find(({ name }) => name === 'two-factor');
  const forest = { name: 'forest', primaries: PRIMARIES, zone: PRIMARIES, trees: 500, enrichment: 'none' };
  print('Grid', 'Trees', 'Median psi', 'scikit-learn', 'Ratio');
  print('--:', '---', '--:', '--:', '--:');
  for (const kind of ['plain', 'semi-oblique']) {
    for (const { points, range, peer } of GRIDS) {
      const method = { ...forest, points, range, semiOblique: kind !== 'plain' };
      const psis = await overSeeds(20, { model, method }, ({ screening }) => screening.psi);
      const median = valueAtRank(Float64Array.from(psis).sort(), (psis.length + 1) / 2);
      print(points, kind, ...[median, peer[kind], median / peer[kind]].map(fixed(2)));
    }
  }
}

const table = { 'own-quantile': ownQuantile, psi }[positionals[0]];
if (!table) throw new Error('name a table: own-quantile or psi');
await table();
