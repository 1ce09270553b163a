// How far each assumption moves the value in force. The thesis's insurer is private, so these are context, not bars.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadRunFile, run } from '@tailgrid/library';
import { percent } from '@tailgrid/report';
import type { Row } from '../regimes/row.ts';

const STUDIES = [
  { file: 'equity-volatility', result: 'equity volatility of 10% to 30%', thesis: '-36% to +38%' },
  { file: 'shift', result: 'shift of 2% to 30%', thesis: '0.4%' },
  { file: 'real-rates', result: 'real-rate targets', thesis: '±0.1%' },
];

export async function valueRows(): Promise<Row[]> {
  const out = mkdtempSync(join(tmpdir(), 'tailgrid-bench-'));
  const rows: Row[] = [];
  for (const { file, result, thesis } of STUDIES) {
    await run(await loadRunFile(`examples/sensitivity/${file}.yaml`, { set: ['output=valueInForce'] }), { out });
    const lines = readFileSync(join(out, 'centred.csv'), 'utf8').trim().split('\n').slice(1);
    const changes = lines.map((line) => Number(line.split(',').at(-1)));
    const ours = [Math.min(...changes), Math.max(...changes)].map(percent(1)).join(' to ');
    rows.push({ result: `Change in the value in force: ${result}`, thesis, ours });
  }
  rmSync(out, { recursive: true });
  return rows;
}
