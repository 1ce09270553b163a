// Our figures beside those of Cortes (2023): `npm run bench:regimes -- [PART]...`. Without a part, all of them.
import { PARTS, printChosen } from './parts.ts';

await printChosen(PARTS);
