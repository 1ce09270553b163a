import type { ExposureCapital, ExposureCapitalLine } from '@tailgrid/contracts';
import {
  amountsLike,
  type Block,
  type DataTable,
  dataTable,
  type Fact,
  percent,
  type Section,
  significant,
} from '@tailgrid/report';
import type { CapitalSettings } from '../capital/settings.ts';
import { amountColumns, type Shown, tableBlock, textColumns } from './shown.ts';

const COLUMNS = [
  'id',
  'internalModelEad',
  'addOnEad',
  'ead',
  'maturity',
  'riskWeight',
  'rwa',
  'regulatoryCapital',
  'standardRwa',
  'expectedLoss',
  'economicCapital',
  'revenue',
  'raroc',
  'eva',
  'verdict',
] as const;

const VERDICTS: Readonly<Record<string, string>> = {
  createsValue: 'Creates value',
  meetsHurdle: 'Meets the hurdle',
  belowHurdle: 'Below the hurdle',
  negative: 'Loses money',
};

const totalOf = (capital: ExposureCapital): ExposureCapitalLine => capital.total as ExposureCapitalLine;

/** For result.json: the whole book. */
export function capitalFiguresOf({ result: { capital } }: Shown): object | undefined {
  if (!capital) return undefined;
  const { counterparties: _, total: __, ...portfolio } = capital;
  const { id: ___, ...total } = totalOf(capital);
  return { ...total, ...portfolio };
}

export const capitalTableOf = ({ result }: Shown): DataTable =>
  dataTable('capital', COLUMNS, result.capital?.counterparties ?? []);

/** For a terminal. */
export function capitalSummaryOf({ result: { capital } }: Shown): Fact[] {
  if (!capital) return [];
  const { regulatoryCapital, economicCapital, raroc } = totalOf(capital);
  const amount = significant(4);
  return [
    { label: 'Capital', value: `${amount(regulatoryCapital)} regulatory, ${amount(economicCapital)} economic` },
    ...(raroc === undefined
      ? []
      : [{ label: 'RAROC', value: `${percent(1)(raroc)}, against a hurdle of ${percent(0, 2)(capital.hurdle)}` }]),
  ];
}

export function capitalSection({ request, result: { capital } }: Shown): Section | undefined {
  if (!capital || !request.capital) return undefined;
  return {
    title: 'Capital',
    blocks: [...regulatoryBlocks(capital, request.capital), ...economicBlocks(capital, request.capital)],
  };
}

/** The whole book, then the counterparties from the largest EAD down. */
const linesOf = (capital: ExposureCapital): ExposureCapitalLine[] => [
  { ...totalOf(capital), id: 'The whole book' },
  ...capital.counterparties.toSorted((a, b) => b.ead - a.ead),
];

function regulatoryBlocks(capital: ExposureCapital, { ead }: CapitalSettings): Block[] {
  const amounts = amountsLike(totalOf(capital).ead);
  const columns = [
    ...textColumns(''),
    ...amountColumns(amounts, 'EAD, internal model', 'EAD, add-on'),
    { heading: 'Risk weight', format: percent(1) },
    ...amountColumns(amounts, 'RWA', 'Capital'),
  ];
  const rows = linesOf(capital).map((line) => [
    line.id,
    line.internalModelEad,
    line.addOnEad,
    line.riskWeight,
    line.rwa,
    line.regulatoryCapital,
  ]);
  const ratios = Object.entries({ 'Cooke ratio': capital.cookeRatio, 'McDonough ratio': capital.mcdonoughRatio });
  const facts = ratios.flatMap(([label, ratio]) => (ratio === undefined ? [] : [{ label, value: percent(2)(ratio) }]));
  return [
    `Regulatory capital is 8% of the assets weighted by Basel II’s formula for corporates, on the EAD of the ${ead === 'addOn' ? 'add-on method' : 'internal model'}. SA-CCR has since replaced Basel II’s add-on method.`,
    tableBlock(amounts.titled('Regulatory capital'), 'capital', { columns, rows }),
    ...(facts.length > 0 ? [{ kind: 'facts' as const, facts }] : []),
  ];
}

function economicBlocks(capital: ExposureCapital, { horizon, confidence }: CapitalSettings): Block[] {
  const { economicCapital, ead, revenue } = totalOf(capital);
  const amounts = amountsLike(economicCapital || ead);
  const earnings = [
    ...amountColumns(amounts, 'Revenue', 'EVA'),
    { heading: 'RAROC', format: percent(1) },
    ...textColumns('Verdict'),
  ];
  const columns = [
    ...textColumns(''),
    ...amountColumns(amounts, 'Expected loss a year', 'Economic capital'),
    ...(revenue === undefined ? [] : earnings),
  ];
  const rows = linesOf(capital).map((line) =>
    [
      line.id,
      line.expectedLoss,
      line.economicCapital,
      line.revenue,
      line.eva,
      line.raroc,
      line.verdict && VERDICTS[line.verdict],
    ].slice(0, columns.length),
  );
  const hurdle = revenue === undefined ? '' : ` The hurdle is ${percent(0, 2)(capital.hurdle)}.`;
  return [
    `With a confidence of ${percent(0, 3)(confidence)}, defaults over ${horizon === 1 ? 'a year' : `${horizon} years`} cost at most ${amounts.spoken(capital.lossQuantile)}, with a standard error of ${amounts.spoken(capital.lossQuantileError)}. Economic capital is that less the ${amounts.spoken(capital.expectedLossToHorizon)} expected, shared out by each counterparty’s part in the worst losses.${hurdle}`,
    tableBlock(amounts.titled('Economic capital'), 'capital', { columns, rows }),
  ];
}
