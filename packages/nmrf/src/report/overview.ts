import { type Block, counted, decimalsFor, type Fact, fixed, type Headline, whole } from '@tailgrid/report';
import { className, type Shown } from './shown.ts';

const CAUTION =
  'The regulation prints its formulas as images, and those used here have not been compared with the Official Journal. Have them checked before these figures are reported.';

const nonModellable = ({ factors }: Shown): number => factors.filter(({ modellable }) => !modellable).length;

export function summaryOf(result: Shown): Fact[] {
  const { capital, comparison, whatIf, factors, largest } = result;
  const amount = fixed(decimalsFor(capital.total));
  const shortfall = capital.modellableShortfall;
  const facts = [
    { label: 'Capital', value: `${amount(capital.total)}  (rule set ${capital.ruleSet})` },
    comparison && { label: 'For comparison', value: `${amount(comparison.total)}  (rule set ${comparison.ruleSet})` },
    { label: 'Not modellable', value: `${whole(nonModellable(result))} of ${counted(factors.length, 'factor')}` },
    largest[0] && {
      label: 'Largest charge',
      value: `${amount(largest[0].ss)}  (${largest[0].id}, ${largest[0].method})`,
    },
    ...capital.stressPeriods.map(({ riskClass, from, to }) => ({
      label: 'Stress period',
      value: `${from} to ${to}${riskClass ? `  (${className(riskClass).toLowerCase()})` : ''}`,
    })),
    shortfall && { label: 'Modellable ES', value: `${amount(shortfall.es)}  (no part of the capital above)` },
    whatIf?.portfolio && {
      label: 'With proxies',
      value: `${amount(whatIf.portfolio.total)}  (a what-if, not a regulatory figure)`,
    },
  ];
  return facts.filter((fact) => fact !== undefined);
}

export function headlinesOf(result: Shown): Headline[] {
  const { capital, whatIf, factors, largest } = result;
  const { bare, unit } = result.amounts;
  const headlines = [
    {
      label: 'Stress scenario capital',
      value: bare(capital.total),
      unit,
      detail: `${counted(capital.charges.length, 'charge')}, aggregated`,
    },
    { label: 'Not modellable', value: whole(nonModellable(result)), detail: `of ${counted(factors.length, 'factor')}` },
    largest[0] && { label: 'Largest charge', value: bare(largest[0].ss), unit, detail: largest[0].id },
    whatIf?.portfolio && {
      label: 'What if proxies counted',
      value: bare(whatIf.portfolio.total),
      unit,
      detail: 'not a regulatory figure',
    },
  ];
  return headlines.filter((headline) => headline !== undefined);
}

export function openingOf({ capital: { total, charges }, amounts: { spoken } }: Shown): Block[] {
  const plainSum = charges.reduce((sum, { ss }) => sum + ss, 0);
  const finding =
    charges.length > 1
      ? `Their charges sum to ${spoken(plainSum)}; allowing for diversification, the capital is ${spoken(total)}.`
      : `The capital is ${spoken(total)}.`;
  return [
    `Risk factors with too few real prices are each charged for the loss of a shock from a year of stress. ${finding}`,
    { kind: 'note', tone: 'plain', lines: [CAUTION] },
  ];
}
