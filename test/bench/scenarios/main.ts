// Calibrates to public quotes, beside QuantLib where it has the model. Arguments choose the rows whose names hold them.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fixed, significant, tableText, whole } from '@tailgrid/report';
import { hestonCalibration } from './heston.ts';
import { calibration } from './rates.ts';

const MARKET = resolve('../shared/data/market');

const rates = (model, quotes, withPeer = false) => ({
  name: `${model} ${quotes}`,
  measure: () => calibration(MARKET, model, quotes, withPeer),
});

/** `measure` gives `{quotes, ours, peer}`, each side with its `seconds`, `rootMeanSquare` and `objective`. */
const ROWS = [
  rates('hull-white', 'surface', true),
  rates('hull-white', 'atTheMoney', true),
  rates('g2', 'surface', true),
  rates('g2', 'atTheMoney', true),
  ...['ddlmm', 'ddsvlmm'].flatMap((model) => ['surface', 'atTheMoney', 'smiles'].map((quotes) => rates(model, quotes))),
  { name: 'heston strikes', measure: () => hestonCalibration(MARKET, { longestExpiry: 2.5 }) },
  { name: 'heston deltas', measure: () => hestonCalibration(MARKET, { quotedBy: 'delta' }) },
];

if (!existsSync(MARKET)) throw new Error(`this benchmark needs the public quotes in ${MARKET}`);
const wanted = process.argv.slice(2);
const rows = ROWS.filter(({ name }) => wanted.length === 0 || wanted.some((part) => name.includes(part))).map(
  ({ name, measure }) => {
    const { quotes, ours, peer } = measure();
    const figures = (side) => [side?.seconds, side && side.rootMeanSquare * 1e4, side?.objective];
    return [name, quotes, ...figures(ours), ...figures(peer), peer && peer.seconds / ours.seconds];
  },
);
const side = (seconds) => [
  { heading: seconds, format: fixed(2) },
  { heading: 'RMSE, bp', format: fixed(2) },
  { heading: 'Objective', format: significant(5) },
];
const columns = [
  { heading: 'Calibration' },
  { heading: 'Quotes', format: whole },
  ...side('CPU s'),
  ...side('QuantLib, CPU s'),
  { heading: 'Times as fast', format: fixed(1) },
];
console.log(tableText({ columns, rows }));
