import {
  type Chart,
  COLOURS,
  counted,
  csvOf,
  dataTable,
  factsText,
  type Report,
  significant,
  type Table,
  tableText,
  thinned,
  whole,
} from '@tailgrid/report';
import type { ProxyValue } from '../proxy/apply.ts';
import { FOLDS, type ProxyErrors, type ProxyFit } from '../proxy/fit.ts';
import type { SavedProxy } from '../proxy/saved.ts';

const MOST_DRAWN = 1000;
const amount = significant(4);

const UNITS: Record<SavedProxy['units'], string> = {
  standardDeviations: 'in standard deviations of their one-year moves, after correlation',
  asFitted: 'in the units of the table that the proxy was fitted on',
};

const SETS = {
  crossValidation: { label: 'Cross-validation', colour: COLOURS.main },
  test: { label: 'Test', colour: COLOURS.adverse },
};

function errorsTable({ crossValidation, test, proxy }: ProxyFit): Table {
  const row = (kind: string, check: string, errors: ProxyErrors): Table['rows'][number] => [
    kind === proxy.method ? `${kind} (chosen)` : kind,
    check,
    errors.rows,
    errors.rootMeanSquare,
    errors.meanAbsolute,
    errors.largest,
    errors.bias,
  ];
  return {
    columns: [
      { heading: 'Proxy' },
      { heading: 'Error in' },
      { heading: 'Rows', format: whole },
      ...['Root mean square', 'Mean absolute', 'Largest', 'Bias'].map((heading) => ({ heading, format: amount })),
    ],
    rows: [
      ...crossValidation.map((errors) => row(errors.kind, 'cross-validation', errors)),
      ...(test ? [row(proxy.method, 'test', test)] : []),
    ],
  };
}

export function proxyFitText(fitted: ProxyFit): string {
  const { method, factors, units } = fitted.proxy;
  const facts = factsText([
    { label: 'Proxy', value: method },
    { label: 'Factors', value: factors.map(({ name }) => name).join(', ') },
    { label: 'Units', value: UNITS[units] },
  ]);
  return `${facts}\n\n${tableText(errorsTable(fitted))}\n`;
}

export function proxyValidationCsv({ validation }: ProxyFit): string {
  return csvOf(dataTable('validation', ['set', 'id', 'ownFunds', 'proxy'], validation));
}

export function proxyFitReport(fitted: ProxyFit): Omit<Report, 'footer'> {
  const { proxy, crossValidation, warnings } = fitted;
  const ranges: Table = {
    columns: [{ heading: 'Factor' }, { heading: 'From', format: amount }, { heading: 'To', format: amount }],
    rows: proxy.factors.map(({ name, low, high }) => [name, low, high]),
  };
  return {
    title: 'A proxy of own funds',
    subtitle: `${counted(crossValidation[0].rows, 'row')} · ${counted(proxy.factors.length, 'risk factor')} · ${proxy.method}`,
    headlines: [],
    opening: warnings.length > 0 ? [{ kind: 'note', tone: 'warning', lines: warnings }] : [],
    sections: [
      {
        title: 'How well the proxy fits',
        blocks: [
          `Cross-validation cuts the table in ${FOLDS} and predicts each part from the others. The kind of proxy with the least root-mean-square error is then fitted on every row. Test rows, if there are any, have no part in the fit or the choice.`,
          { kind: 'table', title: 'The proxy less the table, out of sample', table: errorsTable(fitted) },
          gaps(fitted),
        ],
      },
      {
        title: 'Where it can be used',
        blocks: [
          { kind: 'table', title: 'The fitted range', caption: `Factors are ${UNITS[proxy.units]}.`, table: ranges },
        ],
      },
    ],
  };
}

function gaps({ validation, test }: ProxyFit): Chart {
  return {
    kind: 'chart',
    title: 'The gap in each row',
    caption: 'Every row is in validation.csv.',
    legend: test && Object.values(SETS),
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      marginLeft: 70,
      grid: true,
      x: { label: 'Own funds in the table', ticks: 6, nice: true },
      y: { label: 'Proxy less table', ticks: 5, nice: true, tickSize: 0 },
      marks: [
        Plot.ruleY([0], { stroke: COLOURS.grey }),
        ...Object.entries(SETS).map(([name, { colour }]) =>
          Plot.dot(
            thinned(
              validation.filter(({ set }) => set === name),
              MOST_DRAWN,
            ),
            {
              x: 'ownFunds',
              y: ({ proxy, ownFunds }) => proxy - ownFunds,
              r: 2.2,
              fill: colour,
              fillOpacity: 0.7,
            },
          ),
        ),
      ],
    }),
  };
}

function valuesTable(values: readonly ProxyValue[]): Table {
  return {
    columns: [
      { heading: 'id' },
      { heading: 'ownFunds', format: significant(6) },
      { heading: 'extrapolated' },
      { heading: 'outside' },
    ],
    rows: values.map(({ id, ownFunds, extrapolated, outside }) => [
      id,
      ownFunds,
      extrapolated ? 'yes' : 'no',
      outside.join(' '),
    ]),
  };
}

export function proxyValuesText(values: readonly ProxyValue[], units: SavedProxy['units']): string {
  return `Factors were taken ${UNITS[units]}.\n\n${tableText(valuesTable(values))}\n`;
}

export function proxyValuesCsv(values: readonly ProxyValue[]): string {
  return csvOf(valuesTable(values));
}
