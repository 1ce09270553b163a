// How far each assumption moves the value in force. The thesis's insurer is private, so these are context, not bars.
import { percent } from '@tailgrid/report';
import type { Row } from '../regimes/row.ts';
import { rowsOf } from '../regimes/sweeps.ts';

const STUDIES = [
  { file: 'equity-volatility', result: 'equity volatility of 10% to 30%', thesis: '-36% to +38%' },
  { file: 'shift', result: 'shift of 2% to 30%', thesis: '0.4%' },
  { file: 'real-rates', result: 'real-rate targets', thesis: '±0.1%' },
];

export async function valueRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { file, result, thesis } of STUDIES) {
    const changes = (await rowsOf(file, 'centred', 'sensitivity')).map(({ relativeChange }) => relativeChange);
    const ours = [Math.min(...changes), Math.max(...changes)].map(percent(1)).join(' to ');
    rows.push({ result: `Change in the value in force: ${result}`, thesis, ours });
  }
  return rows;
}
