import { readFileSync } from 'node:fs';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { openSettings, readSubmission } from '@tailgrid/tables';
import { expect } from 'vitest';
import { shared, withoutShared } from '../../../../test/support/shared.ts';
import { irbReader } from '../files/index.ts';
import { presentIrb } from '../report/index.ts';
import { irb } from '../study.ts';

export function readSettings(settings, folder = '.') {
  return readSubmission(openSettings({ study: 'irb', ...settings }, folder), [irbReader]);
}

/** What result.json would hold, with `table(name)` for the rows of an output table. */
export async function runSubmission(submission) {
  const archive = await runLocally(irb, submission, { evaluator: new InlineEvaluator([irb]) });
  const result = irb.result.decode(archive.result);
  const presentation = presentIrb(irb.request.decode(submission.request), result);
  const table = (name) => {
    const found = [...presentation.tables(), ...presentation.longTables()].find((each) => each.name === name);
    const rows = Array.isArray(found.rows) ? found.rows : [...found.rows()];
    expect(rows).toHaveLength(found.rowCount ?? rows.length);
    return rows.map((row) => Object.fromEntries(found.columns.map(({ heading }, i) => [heading, row[i]])));
  };
  return {
    ...presentation.figures,
    warnings: [...submission.warnings, ...result.warnings],
    table,
    presentation,
    result,
  };
}

export const run = async (settings, folder = '.') => runSubmission(await readSettings(settings, folder));

/** Rows with ids, of corporates unless they say otherwise. */
export const loans = (...rows) => rows.map((row, i) => ({ id: `L${i}`, assetClass: 'corporate', ...row }));

export const USUAL = { pd: 0.01, lgd: 0.45, ead: 1_000_000, maturity: 2.5 };

/** The reference cases of a system, of which there must be some. */
export function casesOf(system) {
  if (withoutShared) return [];
  const cases = JSON.parse(readFileSync(shared('reference/irb.json'), 'utf8')).cases.filter((c) => c.system === system);
  if (cases.length === 0) throw new Error(`no case of ${system}`);
  return cases;
}

/** Every value of `expected`, however deep. */
export function expectClose(got, expected, { abs = 0, rel = 0 }, name = '') {
  if (typeof expected === 'object') {
    for (const [key, value] of Object.entries(expected)) expectClose(got[key], value, { abs, rel }, `${name} ${key}`);
  } else if (typeof expected === 'number') {
    const allowed = Math.max(abs, rel * Math.abs(expected));
    expect(Math.abs(got - expected), `${name}: ${got}, not ${expected}`).toBeLessThanOrEqual(allowed);
  } else expect(got, name).toBe(expected);
}
