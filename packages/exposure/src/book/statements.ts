import { exp, groupedBy, sum } from '@tailgrid/numerics';
import type { Flow } from '../products/contract.ts';
import type { ExposureRequest } from '../settings.ts';
import type { Book } from './book.ts';

export interface CashFlow {
  readonly trade: string;
  readonly leg: string;
  readonly time: number;
  /** The currency or the equity that the amount is in. */
  readonly asset: string;
  readonly amount: number;
  /** In the market's currency. */
  readonly presentValue: number;
}

function projected({ asset: { logDiscount }, amount, floating }: Flow): number {
  if (!floating) return amount;
  return (
    amount + floating.amount * exp(sum(floating.periods.map(({ start, end }) => logDiscount(start) - logDiscount(end))))
  );
}

/** What the linear trades will pay if rates follow today's forwards. Amounts are above 0 if the bank receives them. */
export function cashFlowsOf({ positions }: Book): CashFlow[] {
  return [...positions].flatMap(([trade, { contract }]) =>
    contract.flows.map((flow) => {
      const { leg, time, asset } = flow;
      const amount = projected(flow);
      return {
        trade,
        leg,
        time,
        asset: asset.name,
        amount,
        presentValue: amount * asset.spot * exp(asset.logDiscount(time)),
      };
    }),
  );
}

export interface GivenAmount {
  readonly counterparty: string;
  readonly kind: string;
  readonly time: number;
  readonly amount: number;
}

/** Loans and settlements, added up by counterparty, kind and time. They net with nothing. */
export function givenAmountsOf({ givenAmounts }: ExposureRequest, { today }: Book): GivenAmount[] {
  const rows = givenAmounts
    .map((row) => ({
      counterparty: row.counterparty,
      kind: row.kind,
      time: today.clock.requiredTimeIn(row, 'time', 'date'),
      amount: row.amount,
    }))
    .sort((a, b) => a.time - b.time);
  const groups = groupedBy(rows, ({ counterparty, kind, time }) => `${kind} ${time} ${counterparty}`);
  return [...groups.values()].map((same) => ({ ...same[0], amount: sum(same.map(({ amount }) => amount)) }));
}
