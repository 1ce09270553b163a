import { refusal } from '../refusal.ts';
import type { ExposureRequest } from '../settings.ts';
import { BUSINESS_DAYS_A_YEAR, tidy, timeline } from '../time.ts';

type Agreement = ExposureRequest['nettingSets'][number];

const TERMS = {
  counterpartyThreshold: 0,
  bankThreshold: 0,
  minimumTransfer: 0,
  callIntervalDays: 1,
  closeOutDays: 10,
  independentAmount: 0,
  openingBalance: 0,
  liquidity: 'standard' as NonNullable<Agreement['liquidity']>,
};

/** Cash collateral. A side that never posts has an infinite threshold. Balances are what the bank holds. */
export type Margin = Readonly<typeof TERMS & { nettingSet: string }>;

export function marginOf(agreement: Agreement): Margin | undefined {
  const given = (Object.keys(TERMS) as (keyof typeof TERMS)[]).filter((term) => agreement[term] !== undefined);
  const { collateral = given.length > 0 ? 'both' : 'none' } = agreement;
  const never = ({ counterparty: 'bankThreshold', bank: 'counterpartyThreshold' } as Record<string, string>)[
    collateral
  ];
  const misplaced = given.find((term) => collateral === 'none' || term === never);
  if (misplaced) throw refusal(misplaced, `does not apply where collateral is ${collateral}`);
  if (collateral === 'none') return undefined;
  const terms = Object.fromEntries(given.map((term) => [term, agreement[term]]));
  return { ...TERMS, ...terms, ...(never && { [never]: Infinity }), nettingSet: agreement.id };
}

/** In business days. */
export const marginPeriodOfRisk = ({ closeOutDays, callIntervalDays }: Margin): number =>
  closeOutDays + callIntervalDays - 1;

/** The Basel framework's floor, CRE53.24. */
export function leastCloseOutDays({ liquidity }: Margin, trades: number): number {
  return liquidity === 'illiquid' || trades > 5000 ? 20 : liquidity === 'repo' ? 5 : 10;
}

/** When a close-out that begins at `time` is over. */
export const closedOutAt = ({ closeOutDays }: Margin, time: number): number =>
  tidy(time + closeOutDays / BUSINESS_DAYS_A_YEAR);

/** The last moment at which collateral still arrives, before a close-out at `time`. */
export const lastMarginedAt = ({ closeOutDays }: Margin, time: number): number =>
  // Both times were rounded, so their difference is put back on the business day that it is meant to be.
  onBusinessDay(time - closeOutDays / BUSINESS_DAYS_A_YEAR);

function onBusinessDay(time: number): number {
  const nearest = Math.round(time * BUSINESS_DAYS_A_YEAR) / BUSINESS_DAYS_A_YEAR;
  return tidy(Math.abs(time - nearest) < 1e-9 ? nearest : time);
}

/**
 * Calls every so many business days from today; daily ones also fall on each moment itself. Without a minimum
 * transfer a call forgets all before it, so only the last before each moment is needed.
 */
export function regularCalls({ callIntervalDays, minimumTransfer }: Margin, moments: readonly number[]): number[] {
  const callsBefore = (time: number): number => Math.floor((time * BUSINESS_DAYS_A_YEAR) / callIntervalDays + 1e-7);
  const timeOf = (call: number): number => tidy((call * callIntervalDays) / BUSINESS_DAYS_A_YEAR);
  const latest = callIntervalDays === 1 ? moments : moments.map((moment) => timeOf(callsBefore(moment)));
  const all = minimumTransfer > 0 && moments.length > 0 ? callsBefore(moments[moments.length - 1]) + 1 : 0;
  return timeline([...latest, ...Array.from({ length: all }, (_, call) => timeOf(call))]);
}

/** Makes one call on each of so many paths. */
export function callMargin(margin: Margin, values: Float64Array, balances: Float64Array, paths: number): void {
  const { counterpartyThreshold, bankThreshold, minimumTransfer } = margin;
  for (let path = 0; path < paths; path++) {
    const value = values[path];
    const target = Math.max(value - counterpartyThreshold, 0) - Math.max(-value - bankThreshold, 0);
    if (Math.abs(target - balances[path]) >= minimumTransfer) balances[path] = target;
  }
}
