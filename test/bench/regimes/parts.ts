import { dollarRows, equityRows, madeUpSwaptionRows } from './autoencoders.ts';
import { GUMBEL_SIZES, gumbelRows, twoModeRows } from './copulas.ts';
import { printRows, type Row } from './row.ts';
import { minimumRateRows, valueRows } from './sweeps.ts';

export type Parts = ReadonlyMap<string, () => Row[] | Promise<Row[]>>;

export const PARTS: Parts = new Map<string, () => Row[] | Promise<Row[]>>([
  ...[1, 2, 3].map((seed) => [`dollar-${seed}`, () => dollarRows('latest', seed)] as const),
  ['dollar-months', () => dollarRows('months', 1)],
  ['swaption', madeUpSwaptionRows],
  ['equity', equityRows],
  ['minimum-rate', minimumRateRows],
  ['value', valueRows],
  ['index', twoModeRows],
  ...GUMBEL_SIZES.map((size) => [`gumbel-${size}`, () => gumbelRows(size)] as const),
]);

/** Prints the rows of the parts that the command line names, or else of all. */
export async function printChosen(all: Parts): Promise<void> {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : [...all.keys()];
  const parts = chosen.map((name) => {
    const part = all.get(name);
    if (!part) throw new Error(`${name} is not one of ${[...all.keys()].join(', ')}`);
    return part;
  });
  console.log('| Result | Thesis | Ours | Bar |\n|---|---|---|---|');
  for (const part of parts) printRows(await part());
}
