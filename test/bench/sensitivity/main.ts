// Our figures beside those of Cortes (2023): `npm run bench:sensitivity -- [PART]...`. Without a part, all of them.
import { printRows, type Row } from '../regimes/row.ts';
import { speedRows } from './speed.ts';
import { neighbourRows, sobolRows } from './two-modes.ts';
import { valueRows } from './value-in-force.ts';

const PARTS = new Map<string, () => Row[] | Promise<Row[]>>([
  ['speed', speedRows],
  ['neighbours', neighbourRows],
  ['sobol', sobolRows],
  ['value', valueRows],
]);

for (const name of process.argv.slice(2)) printRows(await PARTS.get(name)());
