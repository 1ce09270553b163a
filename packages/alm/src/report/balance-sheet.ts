import { sum } from '@tailgrid/numerics';
import { type Amounts, type Block, percent, type Section } from '@tailgrid/report';
import { assetsOf } from '../valuation/checks.ts';
import type { ShownValuation } from './shown-valuation.ts';

export function balanceSheetSection({ valuation, ownFunds0, amounts }: ShownValuation): Section | undefined {
  if (!valuation) return undefined;
  const { bonds, equity, property, cash, bestEstimate, tax, leakage, netAssets, valueInForce, costOfOptions } =
    valuation;
  const { spoken } = amounts;
  const assets = { Bonds: bonds, Equity: equity, Property: property, Cash: cash };
  const liabilities = { 'Best estimate': bestEstimate, Tax: tax, 'Own funds': ownFunds0, Leakage: leakage };
  const total = assetsOf(valuation);
  return {
    title: 'The balance sheet today',
    blocks: [
      `Everything is at market value. The best estimate is the present value of benefits and expenses. Own funds are the book net assets, ${spoken(netAssets)}, plus the value of future profits, ${spoken(valueInForce)}. They are stated after the cost of policyholders’ options and guarantees, ${spoken(costOfOptions)}. Leakage is what the simulation leaves unaccounted for, and is checked below.`,
      {
        kind: 'side-by-side',
        blocks: [
          side('Assets', assets, total, amounts),
          side('Liabilities and own funds', liabilities, total, amounts),
        ],
      },
    ],
  };
}

function side(title: string, items: Record<string, number>, assets: number, amounts: Amounts): Block {
  const total = sum(Object.values(items));
  const rows = Object.entries({ ...items, Total: total }).map(([item, amount]) => [
    item,
    amount,
    assets > 0 ? amount / assets : undefined,
  ]);
  return {
    kind: 'table',
    title: amounts.titled(title),
    table: {
      columns: [
        { heading: 'Item' },
        { heading: 'Amount', format: amounts.bare },
        { heading: 'Share', format: percent(1) },
      ],
      rows,
      totals: [rows.length - 1],
    },
  };
}
