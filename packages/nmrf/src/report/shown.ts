import type { NmrfCapital, NmrfCharge, NmrfResult } from '@tailgrid/contracts';
import { type Amounts, amountsLike, counted, type Format, significant } from '@tailgrid/report';
import type { NmrfRequest } from '../settings.ts';

/** A page shows this many rows of a list; the CSV files have all. */
export const MOST_ROWS = 20;

export const figure: Format = significant(4);

export interface Shown extends NmrfResult {
  readonly capital: NmrfCapital;
  readonly request: NmrfRequest;
  /** The largest charges, in order. */
  readonly largest: readonly NmrfCharge[];
  readonly amounts: Amounts;
}

export function shown(request: NmrfRequest, result: NmrfResult): Shown {
  const capital = result.capital as NmrfCapital;
  const largest = capital.charges.toSorted((a, b) => b.ss - a.ss).slice(0, MOST_ROWS);
  return {
    ...result,
    capital,
    request,
    largest,
    amounts: amountsLike(capital.total || (capital.modellableShortfall?.es ?? 0)),
  };
}

/** For a caption under a list that is cut short. */
export function leftOut(shownCount: number, count: number, noun: string, file: string): string {
  return shownCount < count
    ? `${shownCount} of ${counted(count, noun)} are shown; ${file} has all.`
    : `The figures are in ${file}.`;
}

const CLASS_NAMES: Record<string, string> = {
  rates: 'Interest rates',
  creditSpread: 'Credit spreads',
  equity: 'Equity',
  fx: 'Foreign exchange',
  commodity: 'Commodities',
};

export const className = (riskClass?: string): string => CLASS_NAMES[riskClass ?? ''] ?? 'Factors without a class';

export const yesNo = (value?: boolean): string | undefined => (value === undefined ? undefined : value ? 'yes' : 'no');
