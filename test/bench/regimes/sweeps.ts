import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { identityBasis, leastSquares } from '@tailgrid/learning';
import { loadRunFile, run } from '@tailgrid/library';
import { mean } from '@tailgrid/numerics';
import { percent } from '@tailgrid/report';
import { parse } from 'csv-parse/sync';
import type { Row } from './row.ts';

type Point = Record<string, number>;

/** The numbers in a table of one of the example sweeps. */
export async function rowsOf(example: string, table: string, folder = 'regimes'): Promise<Point[]> {
  const out = mkdtempSync(join(tmpdir(), 'tailgrid-regimes-'));
  try {
    await run(await loadRunFile(`examples/${folder}/${example}.yaml`), { out });
    const [header, ...rows] = parse(readFileSync(join(out, `${table}.csv`)), { bom: true });
    return rows.map((cells) => Object.fromEntries(header.map((heading, i) => [heading, Number(cells[i])])));
  } finally {
    rmSync(out, { recursive: true });
  }
}

const MINIMUM_RATE = 'tenYearRate.year1.minimum';
const THESIS_R2 = { shift: '0.06%', axis1: '52%', axis2: '23%' };

/** Each point is predicted by least squares on the points that `fittedOn` chooses for it. */
function r2Of(points: Point[], inputs: string[], fittedOn: (point: Point) => Point[] = () => points): number {
  const termsOf = (point: Point) => [1, ...inputs.map((input) => point[input])];
  const errors = points.map((point) => {
    const sample = { points: fittedOn(point).map(termsOf), values: fittedOn(point).map((one) => one[MINIMUM_RATE]) };
    return point[MINIMUM_RATE] - leastSquares(identityBasis(1 + inputs.length), sample).predict(termsOf(point));
  });
  const centre = mean(points.map((point) => point[MINIMUM_RATE]));
  return 1 - mean(errors.map((error) => error ** 2)) / mean(points.map((point) => (point[MINIMUM_RATE] - centre) ** 2));
}

/** Out of sample, a point is predicted without any run on its surface, or at its shift. */
export async function minimumRateRows(): Promise<Row[]> {
  const points = await rowsOf('minimum-rate', 'points');
  const strangersTo = (point: Point) =>
    points.filter(
      (other) => other.shift !== point.shift && (other.axis1 !== point.axis1 || other.axis2 !== point.axis2),
    );
  const heldOut = r2Of(points, Object.keys(THESIS_R2), strangersTo);
  return [
    ...Object.entries(THESIS_R2).map(([input, thesis]) => ({
      result: `R² of the lowest rate on ${input}`,
      thesis,
      ours: percent(0)(r2Of(points, [input])),
    })),
    {
      result: 'R² on all three, out of sample',
      thesis: '57%, in sample',
      ours: percent(0)(heldOut),
      met: heldOut > 0.57,
    },
  ];
}

/** The least and the greatest change in the value in force, from the runs at the reference in each regime. */
export async function valueRows(): Promise<Row[]> {
  const sweeps = [
    { example: 'equity-value', result: 'Value in force, by equity regime', thesis: '-36% to +38%' },
    { example: 'shift-value', result: 'Value in force, by shift', thesis: '0.4%' },
  ];
  const rows: Row[] = [];
  for (const { example, result, thesis } of sweeps) {
    const changes = (await rowsOf(example, 'centred')).map(({ relativeChange }) => relativeChange);
    rows.push({ result, thesis, ours: [Math.min(...changes), Math.max(...changes)].map(percent(1)).join(' to ') });
  }
  return rows;
}
