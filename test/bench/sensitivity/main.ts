// Our figures beside those of Cortes (2023): `npm run bench:sensitivity -- [PART]...`. Without a part, all of them,
// with those of `bench:regimes`.
import { PARTS, printChosen } from '../regimes/parts.ts';
import { speedRows } from './speed.ts';
import { neighbourRows, sobolRows } from './two-modes.ts';
import { valueRows } from './value-in-force.ts';

await printChosen(
  new Map([
    ['speed', speedRows],
    ['neighbours', neighbourRows],
    ['sobol', sobolRows],
    ['assumptions', valueRows],
    ...PARTS,
  ]),
);
