import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { scoresOn } from '../../../packages/regimes/src/scores.ts';
import { run } from '../../../packages/regimes/src/testing/run.ts';
import type { Row } from './row.ts';

const DOLLAR_SWAPTIONS = resolve('../shared/data/history/usd_swaption_atm_2020.json');
const THESIS_BP = { training: 3, test: 2.6 };

async function swaptionRows(name: string, settings: object): Promise<Row[]> {
  const { dates } = await run({ market: 'swaption', ...settings });
  return (['training', 'test'] as const).flatMap((role) => {
    const [own, two, three] = scoresOn(role, dates).map(({ errorBp }) => errorBp);
    const result = `${name}, ${role} dates`;
    return [
      { result, thesis: `${THESIS_BP[role]} bp`, ours: `${own.toFixed(2)} bp`, met: own <= THESIS_BP[role] },
      {
        result: 'The same by 2 and 3 components',
        thesis: '3 are needed',
        ours: `${two.toFixed(2)}, ${three.toFixed(2)} bp`,
        met: own <= three,
      },
    ];
  });
}

/** The test dates are the latest fifth, or else every fourth month. */
export async function dollarRows(split: 'latest' | 'months', seed: number): Promise<Row[]> {
  const name = `Dollar swaptions of 2020, testing ${split === 'latest' ? 'the latest fifth' : 'every fourth month'}, seed ${seed}`;
  if (!existsSync(DOLLAR_SWAPTIONS))
    return [{ result: name, thesis: '', ours: `skipped: ${DOLLAR_SWAPTIONS} is absent` }];
  const periods = ['2020-02-29', '2020-06-30', '2020-10-31'].map((to) => ({ from: `${to.slice(0, 8)}01`, to }));
  const history = { file: DOLLAR_SWAPTIONS, units: { volatility: 'basisPoints' } };
  return swaptionRows(name, { seed, history, test: split === 'months' ? { periods } : undefined });
}

export function madeUpSwaptionRows(): Promise<Row[]> {
  return swaptionRows('Made-up swaptions, 30 by 30', { history: { madeUp: {} } });
}

export async function equityRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const seed of [1, 2, 3, 4, 5]) {
    const { dates } = await run({ seed, market: 'equity', history: { madeUp: {} } });
    const [own, two] = scoresOn('test', dates).map(({ rmsre }) => 100 * rmsre);
    const ours = `${own.toFixed(2)}%; 2 components ${two.toFixed(2)}%`;
    rows.push({
      result: `Made-up equity curves, relative test error, seed ${seed}`,
      thesis: 'a little below 2 components',
      ours,
      met: own <= two,
    });
  }
  return rows;
}
