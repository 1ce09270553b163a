import type { NmrfFactorStatus } from '@tailgrid/contracts';
import { dateOf, dateText, yearBefore } from '@tailgrid/market/dates';
import { type Block, type Chart, COLOURS, counted, namesAxis, type Section, whole } from '@tailgrid/report';
import { priceDatesOf } from '../book.ts';
import { RULES } from '../rules.ts';
import type { FactorInput } from '../settings.ts';
import { leftOut, MOST_ROWS, type Shown, yesNo } from './shown.ts';

const VERDICTS = [
  { label: 'Not modellable', colour: COLOURS.adverse },
  { label: 'Modellable', colour: COLOURS.main },
];

type Tested = NmrfFactorStatus & { readonly input: FactorInput };

export function eligibilitySection({ factors, request, referenceDate }: Shown): Section | undefined {
  const tested = factors
    .map((status, i) => ({ ...status, input: request.factors[i] }))
    .filter(({ eligibility }) => eligibility);
  if (tested.length === 0 || referenceDate === undefined) return undefined;
  const listed = tested.toSorted((a, b) => Number(a.modellable) - Number(b.modellable)).slice(0, MOST_ROWS);
  const table: Block = {
    kind: 'table',
    title: 'The test',
    caption: `A bucket is tested on the dates of all its factors. ${leftOut(listed.length, tested.length, 'factor', 'factors.csv')}`,
    table: {
      columns: [
        { heading: 'Factor' },
        { heading: 'Bucket' },
        { heading: 'Prices', format: whole },
        { heading: 'Fewest in 90 days', format: whole },
        { heading: 'From' },
        { heading: 'Passes' },
        { heading: 'Treated as' },
      ],
      rows: listed.map(({ id, input, eligibility: test, modellable }) => [
        id,
        input.bucket,
        test?.count,
        test?.fewestIn90Days,
        test?.fewestFrom,
        yesNo(test?.modellable),
        `${VERDICTS[Number(modellable)].label}${input.status ? ', as declared' : ''}`,
      ]),
    },
  };
  return {
    title: 'Eligibility',
    blocks: [
      `A factor is modellable if the twelve months to ${referenceDate} hold verifiable prices on 100 days, or on 24 days with 4 in every run of 90.`,
      pricesChart(listed, dateOf(referenceDate)),
      table,
    ],
  };
}

function pricesChart(factors: readonly Tested[], last: number): Chart {
  const first = yearBefore(last) + 1;
  const asDate = (date: number): Date => new Date(dateText(date));
  const marks = factors.flatMap(({ input, modellable }, row) =>
    (priceDatesOf(input) ?? [])
      .filter((date) => date >= first && date <= last)
      .map((date) => ({ date: asDate(date), row, colour: VERDICTS[Number(modellable)].colour })),
  );
  return {
    kind: 'chart',
    title: 'Days with a verifiable price',
    legend: VERDICTS,
    draw: (Plot) => ({
      ...namesAxis(factors.map(({ id }) => id)),
      x: { type: 'utc', domain: [asDate(first), asDate(last)], label: null, grid: true },
      marks: [
        Plot.tickX(marks, { x: 'date', y: 'row', stroke: 'colour', strokeWidth: 1.2, insetTop: 3, insetBottom: 3 }),
      ],
    }),
  };
}

export function modellableSection({ capital: { modellableShortfall }, amounts }: Shown): Section | undefined {
  if (!modellableShortfall) return undefined;
  const { es, esByHorizon, scenarios, period } = modellableShortfall;
  const rows = [...esByHorizon.map((value, j) => [`${RULES.horizons[j]} days`, value]), ['Adjusted for liquidity', es]];
  return {
    title: 'Modellable factors',
    blocks: [
      `Positions in modellable factors carry no stress scenario charge. Their 97.5% expected shortfall rests on ${counted(scenarios, 'ten-day return')}${period ? `, from ${period.from} to ${period.to}` : ''}.`,
      {
        kind: 'table',
        title: amounts.titled('Expected shortfall by liquidity horizon'),
        table: {
          columns: [{ heading: 'Horizon' }, { heading: 'Shortfall', format: amounts.bare }],
          rows,
          totals: [esByHorizon.length],
        },
      },
    ],
  };
}
