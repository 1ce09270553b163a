import { ACCOUNT_LINE_NAMES, ACCOUNT_LINES } from '@tailgrid/alm';
import { amountsLike, type Format, factsText, fixed, percent, significant, tableText, whole } from '@tailgrid/report';
import type { Explanation } from '../explain.ts';

const YEARS_ACROSS = 8;

/** A scenario's factors, and then its accounts, a few years side by side. */
export function explanationText({ primary, secondary, factors, ownFunds, stress, years = [] }: Explanation): string {
  const amounts = amountsLike(ownFunds);
  const formats: Record<string, Format> = { amount: amounts.bare, rate: percent(2), factor: fixed(4), count: whole };
  const facts = Object.entries(factors).map(([label, move]) => {
    const effect = stress?.[label as keyof typeof stress];
    return {
      label,
      value: `${fixed(2)(move)} standard deviations${effect === undefined ? '' : effectText(label, effect)}`,
    };
  });
  const parts = [
    `Primary ${primary}, ${secondary === undefined ? 'mean over its secondaries' : `secondary ${secondary}`}`,
    factsText([...facts, { label: 'Own funds at one year', value: amounts.spoken(ownFunds) }]),
  ];
  for (let first = 0; first < years.length; first += YEARS_ACROSS) {
    const shown = years.slice(first, first + YEARS_ACROSS);
    const columns = [
      { heading: amounts.titled('Year') },
      ...shown.map(({ year }) => ({ heading: String(year), format: String })),
    ];
    const rows = ACCOUNT_LINE_NAMES.map((line) => {
      const { label, kind } = ACCOUNT_LINES[line];
      return [label, ...shown.map((accounts) => formats[kind](accounts[line]))];
    });
    parts.push(tableText({ columns, rows }));
  }
  return `${parts.join('\n\n')}\n`;
}

function effectText(factor: string, effect: number): string {
  return factor.startsWith('rate') ? `: ${fixed(0)(effect * 1e4)} basis points` : `: times ${significant(4)(effect)}`;
}
