import { effectiveMaturity } from '@tailgrid/credit/calculators';
import { listed, problemAt, quoted, readTable, refuseAny, type Setting, type Table } from '@tailgrid/tables';
import { ccfPoolsOf, lgdsOf, pdScaleOf, rowsBy } from '../calculations.ts';
import type { IrbRequest } from '../settings.ts';
import { cashFlowsShape, type LoanRow } from './shapes.ts';

/** What the calculators give to loans, by grade or pool. Each is absent where the run file lacks its calculator. */
export interface Estimates {
  readonly pd?: ReadonlyMap<string, number>;
  readonly lgd?: ReadonlyMap<string, number>;
  readonly ccf?: ReadonlyMap<string, number | undefined>;
  /** The grade of the scale that a loan's own grade belongs to. */
  gradeOf(grade: string): string;
}

export type Calculators = Pick<IrbRequest, 'pdScale' | 'workouts' | 'conversionFactors'>;

export function estimatesOf(
  { pdScale, workouts, conversionFactors }: Calculators,
  gradeOf: Estimates['gradeOf'],
): Estimates {
  return {
    pd: pdScale && new Map(pdScaleOf(pdScale).grades.map(({ grade, pd }) => [grade, pd])),
    lgd: workouts && new Map(lgdsOf(workouts).lgdPools.map(({ pool, final }) => [pool, final])),
    ccf: conversionFactors && new Map(ccfPoolsOf(conversionFactors).map(({ pool, ccf }) => [pool, ccf])),
    gradeOf,
  };
}

/** The effective maturities of a table of cash flows. Each is taken by the loan of its id. */
export class Maturities {
  readonly #flows: Table<{ id: string }>;
  readonly #untaken: Map<string, number>;

  constructor(setting: Setting) {
    const flows = readTable(setting, cashFlowsShape);
    this.#flows = flows;
    this.#untaken = new Map(
      Array.from(
        rowsBy(flows.value, ({ id }) => id),
        ([id, own]) => [id, effectiveMaturity(own)],
      ),
    );
    this.#refuse((maturity) => !(maturity > 0), 'has nothing to pay after time 0');
  }

  take(id: string): number | undefined {
    const maturity = this.#untaken.get(id);
    this.#untaken.delete(id);
    return maturity;
  }

  refuseUntaken(): void {
    this.#refuse(() => true, 'is the id of no loan');
  }

  #refuse(isFaulty: (maturity: number) => boolean, fault: string): void {
    const row = this.#flows.value.findIndex(
      ({ id }) => this.#untaken.has(id) && isFaulty(this.#untaken.get(id) as number),
    );
    if (row >= 0) refuseAny([problemAt(this.#flows, [row, 'id'], `${quoted(this.#flows.value[row].id)} ${fault}`)]);
  }
}

export type Complaint = (field: keyof LoanRow, message: string) => void;

/** Fills in what the calculators know of a row, in place. A PD that is given stands, as that of a default must. */
export function complete(row: LoanRow, estimates: Estimates, maturity: number | undefined, complain: Complaint): void {
  const alone = (field: keyof LoanRow, source: string): void => {
    if (row[field] !== undefined) complain(field, `cannot be given with ${source}`);
  };
  if (estimates.pd && row.grade !== undefined) {
    row.grade = estimates.gradeOf(row.grade);
    row.pd ??= gradePd(row.grade, estimates.pd, complain);
  }
  if (row.lgdPool !== undefined) {
    alone('lgd', 'lgdPool');
    row.lgd = lookUp('lgdPool', row.lgdPool, estimates.lgd, 'workouts', complain);
  }
  if (maturity !== undefined) {
    alone('maturity', 'cash flows');
    row.maturity = maturity;
  }
  if (row.ccfPool !== undefined) {
    alone('ccf', 'ccfPool');
    row.ccf = lookUp('ccfPool', row.ccfPool, estimates.ccf, 'conversionFactors', complain);
  }
  const { drawn, undrawn = 0, ccf } = row;
  if (drawn === undefined) {
    if (undrawn > 0 || ccf !== undefined) complain('drawn', 'is required with undrawn or a conversion factor');
    return;
  }
  alone('ead', 'drawn');
  if (undrawn > 0 && ccf === undefined) complain('ccf', 'is required with undrawn, unless there is a ccfPool');
  row.ead = drawn + (ccf ?? 0) * undrawn;
}

function gradePd(grade: string, scale: ReadonlyMap<string, number>, complain: Complaint): number {
  const pd = lookUp('grade', grade, scale, 'pdScale', complain);
  if (pd >= 1) complain('grade', `${quoted(grade)} has a PD of ${pd} in pdScale, which is no PD for a performing loan`);
  return pd;
}

function lookUp(
  field: keyof LoanRow,
  key: string,
  known: ReadonlyMap<string, number | undefined> | undefined,
  setting: string,
  complain: Complaint,
): number {
  const value = known?.get(key);
  if (!known) complain(field, `needs the setting ${setting}`);
  else if (value === undefined)
    complain(field, `${quoted(key)} has no estimate in ${setting}, which has ${listed([...known.keys()])}`);
  else if (value < 0) complain(field, `${quoted(key)} has an estimate below 0 in ${setting}: ${value}`);
  return value ?? 0;
}
