// The indices of f = (2X² + 3Y)(ZX + (1 - Z)Y), whose true values are known.
import { mean } from '@tailgrid/numerics';
import { twoModePairs } from '../../../packages/learning/src/testing/copulas.ts';
import { rhoOf } from '../../../packages/sensitivity/src/information/local.ts';
import { analysed, sweepOf } from '../../../packages/sensitivity/src/testing/formulas.ts';
import type { Row } from '../regimes/row.ts';
import { ksgOf } from './speed.ts';

const SEEDS = 100;
const INPUTS = [
  { input: 'x', rho: 0.979, thesisRho: 0.97, first: 0.018, thesisFirst: 0.06 },
  { input: 'y', rho: 0.918, thesisRho: 0.87, first: 0.033, thesisFirst: 0.04 },
] as const;

function rowOf(result: string, truth: number, thesis: number, ours: number): Row {
  const met = Math.abs(ours - truth) < Math.abs(thesis - truth);
  return { result: `${result}, truly ${truth}`, thesis: String(thesis), ours: ours.toFixed(3), met };
}

export async function neighbourRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { input, rho, thesisRho } of INPUTS) {
    const rhos = [];
    for (let seed = 1; seed <= SEEDS; seed++)
      rhos.push(rhoOf((await ksgOf(twoModePairs(input, 1000, seed), { permutations: 0 })).nats));
    rows.push(rowOf(`Index of ${input.toUpperCase()} by nearest neighbours`, rho, thesisRho, mean(rhos)));
  }
  return rows;
}

export async function sobolRows(): Promise<Row[]> {
  const laws = [{ normal: { mean: 0, sd: 1 } }, { normal: { mean: 10, sd: 1 } }, { values: [0, 1] }];
  const sweep = sweepOf({ formula: 'twoModes' }, laws, { design: { name: 'random', points: 2400 } });
  const ours = (await analysed({ sweep, methods: ['sobol'] })).values('sobol-first');
  return INPUTS.map(({ input, first, thesisFirst }, i) =>
    rowOf(`Sobol index of ${input.toUpperCase()} from 12,000 runs`, first, thesisFirst, ours[i]),
  );
}
