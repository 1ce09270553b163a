import type { Problem } from '@tailgrid/contracts';
import { derived, type Located, problemAt, refuseAny, type Setting, type TableSource } from '@tailgrid/tables';
import { MOST_KINDS, type PackedPortfolio } from '../loans/fields.ts';
import { MOST_PROBLEMS } from '../loans/problems.ts';
import { complete, type Estimates, Maturities } from './estimates.ts';
import { Packer } from './packer.ts';
import { loansShape } from './shapes.ts';

const ESTIMATED = ['pd', 'lgd', 'ead', 'maturity'];

/** A path in it is a row's index, then a field. */
export function readPortfolio(source: TableSource, cashFlows: Setting, estimates: Estimates): Located<PackedPortfolio> {
  const maturities = cashFlows.given ? new Maturities(cashFlows) : undefined;
  const given = fieldsOf(source);
  const eadIsOne = !given.includes('ead') && !given.includes('drawn');
  const packer = new Packer([...given, ...ESTIMATED]);
  const faults: Required<Pick<Problem, 'path' | 'message'>>[] = [];
  let ownPds = 0;
  const table = source.scan(loansShape, (row, index) => {
    if (estimates.pd && row.grade !== undefined && (row.pd ?? 1) < 1) ownPds++;
    complete(row, estimates, maturities?.take(row.id), (field, message) => {
      if (faults.length < MOST_PROBLEMS) faults.push({ path: [index, field], message });
    });
    if (eadIsOne) row.ead = 1;
    packer.add(row);
  });
  refuseAny(faults.map(({ path, message }) => problemAt(table, path, message)));
  maturities?.refuseUntaken();

  const { setting } = source;
  const { portfolio } = packer;
  if (portfolio.kinds.length > MOST_KINDS)
    throw setting.refusal(`has over ${MOST_KINDS} combinations of class, group, grade, sector and model, the limit`);
  if (eadIsOne)
    setting.warn(`has no column ead, so it is 1 in every row; set ${setting.nameOf('defaults', 'ead')} to confirm`);
  if (ownPds > 0)
    setting.warn(`performing loans that keep their own pd, and not that of their grade in pdScale: ${ownPds}`);
  return derived(table, portfolio);
}

/** Those that a column or a default gives. */
export function fieldsOf(source: TableSource): string[] {
  const { rows, defaults = {} } = source.options;
  const found = rows?.length === 0 ? [] : source.peek(loansShape).fields;
  return [...found, ...Object.keys(defaults).filter((field) => defaults[field] !== null)];
}
