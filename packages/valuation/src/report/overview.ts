import { checksFact } from '@tailgrid/alm/report';
import {
  alignedFacts,
  type Block,
  decimalsFor,
  type Fact,
  type Format,
  fixed,
  type Headline,
  whole,
} from '@tailgrid/report';
import { amountOf, type Figure, type ShownResult } from './shown-result.ts';

export const LABELS: Readonly<Record<Figure, string>> = {
  bestEstimate: 'Best estimate',
  tax: 'Tax',
  ownFunds: 'Own funds',
  valueInForce: 'Value in force',
  costOfOptions: 'Cost of guarantees',
  leakage: 'Leakage',
};

const HEADLINES = ['bestEstimate', 'valueInForce', 'costOfOptions', 'ownFunds'] as const;

function errorText(figure: Figure, { standardErrors }: ShownResult, amount: Format): string {
  const error = standardErrors[figure];
  return error === undefined ? 'standard error unknown' : `standard error ${amount(error)}`;
}

/** For a terminal: amounts in full, aligned on their last digit. */
export function summaryOf(result: ShownResult, scenarios: string): Fact[] {
  const amount = fixed(decimalsFor(result.typicalAmount));
  const lines = [
    ...[...HEADLINES, 'leakage' as const].map((figure) => ({
      label: LABELS[figure],
      figure: amount(amountOf(figure, result)),
      remark: errorText(figure, result, amount),
    })),
    { label: 'Paths', figure: whole(result.paths), remark: scenarios },
  ];
  return [...alignedFacts(lines), checksFact(result.checks, 'paths')];
}

export function headlinesOf(result: ShownResult): Headline[] {
  const { bare, unit } = result.amounts;
  return HEADLINES.map((figure) => ({
    label: LABELS[figure],
    value: bare(amountOf(figure, result)),
    unit,
    detail: errorText(figure, result, bare),
  }));
}

/** The finding in plain words. */
export function openingOf({ valuation, certaintyEquivalent, amounts: { spoken } }: ShownResult): Block[] {
  return [
    `What the fund will pay its policyholders, and spend on serving them, is worth ${spoken(valuation.bestEstimate)} today. Its shareholders’ future profits are worth ${spoken(valuation.valueInForce)}. If every asset earned exactly the forward rates, they would be worth ${spoken(certaintyEquivalent.valueInForce)}: the difference is the time value of the options and guarantees.`,
  ];
}
