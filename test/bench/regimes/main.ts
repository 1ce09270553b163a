// Our figures beside those of Cortes (2023): `npm run bench:regimes -- [PART]...`. Without a part, all of them.
import { GUMBEL_SIZES, gumbelRows, twoModeRows } from './copulas.ts';
import { printRows, type Row } from './row.ts';

const PARTS = new Map<string, () => Row[] | Promise<Row[]>>([
  ['index', twoModeRows],
  ...GUMBEL_SIZES.map((size) => [`gumbel-${size}`, () => gumbelRows(size)] as const),
]);

const chosen = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
const parts = chosen.map((name) => {
  const part = PARTS.get(name);
  if (!part) throw new Error(`${name} is not one of ${[...PARTS.keys()].join(', ')}`);
  return part;
});
console.log('| Result | Thesis | Ours | Bar |\n|---|---|---|---|');
for (const part of parts) printRows(await part());
