import type { ProxyValidation, ValidationPoint } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, counted, type DataTable, percent, type Section } from '@tailgrid/report';
import type { ShownResult } from '../shown-result.ts';

const ZONES: Record<string, { label: string; colour: string }> = {
  tail: { label: 'Tail', colour: COLOURS.adverse },
  quantile: { label: 'At the quantile', colour: COLOURS.sand },
  body: { label: 'The rest', colour: COLOURS.main },
};

const FINDINGS: Record<string, string> = {
  passed: 'It passed.',
  failed: 'It failed.',
  inconclusive: 'The gaps are too scattered to tell whether it is within its tolerance.',
};

const colourOf = ({ zone }: ValidationPoint): string => ZONES[zone].colour;

export function validationSection(result: ShownResult): Section | undefined {
  const { validation } = result;
  if (!validation) return undefined;
  const { points, verdict } = validation;
  return {
    title: 'How well the proxy fits',
    blocks: [
      `Own funds in one year come from a proxy, a fast stand-in for the model. To test it, the model valued ${counted(points.length, 'scenario')} that it was not fitted on. ${FINDINGS[verdict]}`,
      { kind: 'side-by-side', blocks: [againstModel(points, result), gaps(points, result)] },
      tests(validation, result),
    ],
  };
}

function againstModel(points: readonly ValidationPoint[], { amounts }: ShownResult): Chart {
  const values = points.flatMap(({ proxy, model }) => [proxy, model]);
  const ends = [Math.min(...values), Math.max(...values)];
  const axis = { ticks: 5, nice: true, tickFormat: amounts.tick };
  return {
    kind: 'chart',
    title: 'Own funds, by proxy and by model',
    caption: 'A perfect proxy would put every point on the line, but for the noise of the model’s values.',
    legend: Object.values(ZONES),
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      grid: true,
      x: { ...axis, label: amounts.titled('Proxy') },
      y: { ...axis, label: amounts.titled('Model'), tickSize: 0 },
      marks: [
        Plot.line(ends, { x: (end) => end, y: (end) => end, stroke: COLOURS.grey, strokeWidth: 1 }),
        Plot.dot(points, { x: 'proxy', y: 'model', r: 2.6, fill: colourOf, fillOpacity: 0.85 }),
      ],
    }),
  };
}

function gaps(points: readonly ValidationPoint[], { amounts }: ShownResult): Chart {
  const marks = points.map((point, i) => ({ ...point, place: i + 1, gap: point.proxy - point.model }));
  return {
    kind: 'chart',
    title: 'The proxy less the model',
    caption: 'Each bar is two standard errors of the model’s value, either way.',
    legend: Object.values(ZONES),
    draw: (Plot) => ({
      height: 300,
      marginTop: 26,
      x: { label: 'Scenarios, worst first', ticks: 5, inset: 6 },
      y: { label: amounts.titled('Gap'), tickFormat: amounts.tick, ticks: 5, grid: true, nice: true, tickSize: 0 },
      marks: [
        Plot.ruleX(marks, {
          x: 'place',
          y1: ({ gap, standardError }) => gap - 2 * standardError,
          y2: ({ gap, standardError }) => gap + 2 * standardError,
          stroke: COLOURS.rule,
        }),
        Plot.ruleY([0], { stroke: COLOURS.grey }),
        Plot.dot(marks, { x: 'place', y: 'gap', r: 2, fill: colourOf }),
      ],
    }),
  };
}

function tests(validation: ProxyValidation, { scr, amounts }: ShownResult): Block {
  const { scrError, scrErrorMargin, scrTolerance, misfit, misfitTolerance } = validation;
  const rows = [
    ['The proxy’s SCR less the model’s', scrError, scrTolerance],
    ['The margin of error on that', scrErrorMargin, scrTolerance],
    ['The typical gap in one scenario, net of noise', misfit, misfitTolerance],
  ] as const;
  return {
    kind: 'table',
    title: amounts.titled('What the validation measured'),
    caption: 'Every scenario is in validation.csv.',
    table: {
      columns: [
        { heading: 'Measure' },
        { heading: 'Amount', format: amounts.bare },
        { heading: 'Allowed', format: amounts.bare },
        { heading: 'Of the SCR', format: percent(2) },
      ],
      rows: rows.map((row) => [...row, scr > 0 ? row[1] / scr : undefined]),
    },
  };
}

export function validationTable({ validation, factors }: ShownResult): DataTable {
  return {
    name: 'validation',
    columns: ['zone', 'proxy', 'model', 'standardError', ...factors].map((heading) => ({ heading })),
    rows: (validation?.points ?? []).map((one) => [one.zone, one.proxy, one.model, one.standardError, ...one.factors]),
  };
}

/** For result.json, which holds small figures only. */
export function validationFigures({ validation }: ShownResult): object | undefined {
  return validation && { ...validation, points: validation.points.length };
}
