import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The settings of a run on public quotes, from the folder `market` of the public data. */
export function swaptionMarket(folder) {
  const file = join(folder, 'eur_20250210.csv');
  const swaps = readFileSync(file, 'utf8').matchAll(/IR_SWAP\/RATE\/EUR\/ESTER\/2D\/1D\/(\d+)Y,([\d.]+)/g);
  const rows = Array.from(swaps, ([, maturity, rate]) => ({ maturity: Number(maturity), rate: Number(rate) }));
  rows.sort((a, b) => a.maturity - b.maturity);
  return {
    /** That day's swaps against the euro short-term rate. The surface has no date, so it takes this curve too. */
    curve: { rows, smithWilson: { instruments: 'parSwaps', ultimateForwardRate: 0.033 } },
    swaptions: {
      surface: { file: join(folder, 'swaption_atm_vols.csv') },
      atTheMoney: { file },
      smiles: { file, expiries: [1, 2, 5, 10, 20], strikeOffsets: [-0.02, -0.01, -0.005, 0, 0.005, 0.01, 0.02] },
    },
  };
}
