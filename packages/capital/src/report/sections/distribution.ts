import { exp, log } from '@tailgrid/numerics';
import {
  type Block,
  type Chart,
  COLOURS,
  counted,
  fixed,
  histogramOfSorted,
  percent,
  type Section,
  whole,
} from '@tailgrid/report';
import { lossAt, probability, type ShownResult } from '../shown-result.ts';

const LOSS_CURVE_POINTS = 120;

export function distributionSection(result: ShownResult): Section | undefined {
  if (result.standardFormula) return undefined;
  const title = 'Own funds in one year';
  const sorted = Float64Array.from(result.ownFunds1).sort();
  const steps = derivation(result);
  if (sorted.length === 0) return { title, blocks: [steps] };
  const [least, most] = [sorted[0], sorted[sorted.length - 1]].map(result.amounts.spoken);
  if (least === most) return { title, blocks: [`Own funds end the year at ${least} in every scenario.`, steps] };
  return {
    title,
    blocks: [histogram(result, sorted), { kind: 'side-by-side', blocks: [steps, lossCurve(result, sorted)] }],
  };
}

function histogram({ quantile, ownFunds0, level, amounts }: ShownResult, sorted: Float64Array): Chart {
  const { bins, below, above } = histogramOfSorted(sorted, quantile);
  const beyond =
    below + above > 0 ? ` Too far out to be drawn: ${whole(below)} on the left and ${whole(above)} on the right.` : '';
  const markers = [
    { x: quantile, text: `${probability(1 - level)} quantile\n${amounts.bare(quantile)}`, colour: COLOURS.adverse },
    { x: ownFunds0, text: `Today\n${amounts.bare(ownFunds0)}`, colour: COLOURS.ink },
  ].sort((a, b) => a.x - b.x);
  return {
    kind: 'chart',
    title: `Where own funds end the year, in ${counted(sorted.length, 'scenario')}`,
    caption: `Each primary scenario is one way that the coming year may go. The worst ${probability(1 - level)} are marked in red, and the SCR is measured from today’s own funds to the edge of that tail.${beyond}`,
    draw: (Plot) => ({
      height: 300,
      marginTop: 28,
      marginBottom: 44,
      marginLeft: 44,
      x: { label: amounts.titled('Own funds in one year'), tickFormat: amounts.tick, ticks: 7, inset: 24 },
      y: { label: 'Share of scenarios', tickFormat: percent(0, 2), ticks: 4, grid: true, tickSize: 0, insetTop: 34 },
      marks: [
        Plot.rect(bins.slice(0, 1), {
          x1: 'low',
          x2: () => quantile,
          fill: COLOURS.adverse,
          fillOpacity: 0.07,
          insetLeft: -24,
        }),
        Plot.rectY(bins, {
          x1: 'low',
          x2: 'high',
          y: ({ count }) => count / sorted.length,
          fill: ({ high }) => (high <= quantile ? COLOURS.adverse : COLOURS.middle),
          insetLeft: 0.5,
          insetRight: 0.5,
        }),
        Plot.ruleY([0]),
        Plot.ruleX(markers, { x: 'x', stroke: 'colour', strokeDasharray: '4 3' }),
        // The labels face away from each other, so that they never collide.
        markers.map((marker, i) =>
          Plot.text([marker], {
            x: 'x',
            text: 'text',
            fill: 'colour',
            frameAnchor: 'top',
            textAnchor: i ? 'start' : 'end',
            dx: i ? 6 : -6,
            dy: 4,
            lineHeight: 1.2,
            fontWeight: 'bold',
          }),
        ),
      ],
    }),
  };
}

function derivation({ ownFunds0, quantile, discountFactor, scr, level, amounts }: ShownResult): Block {
  const rows = [
    ['Own funds today', ownFunds0],
    [`Less own funds at the ${probability(1 - level)} quantile`, -quantile],
    ['Discounting those by one year', quantile * (1 - discountFactor)],
    ['SCR', scr],
  ];
  return {
    kind: 'table',
    title: amounts.titled('From own funds to the SCR'),
    caption: `The one-year discount factor is ${fixed(5)(discountFactor)}.`,
    table: {
      columns: [{ heading: 'Step' }, { heading: 'Amount', format: amounts.bare }],
      rows,
      totals: [rows.length - 1],
    },
  };
}

function lossCurve(result: ShownResult, sorted: Float64Array): Chart {
  const { scr, interval, level, amounts } = result;
  const growth = log(sorted.length / 2) / (LOSS_CURVE_POINTS - 1);
  const ranks = new Set(Array.from({ length: LOSS_CURVE_POINTS }, (_, i) => Math.round(exp(i * growth))));
  const curve = [...ranks].map((rank) => [sorted.length / rank, lossAt(sorted[rank - 1], result)]);
  const years = 1 / (1 - level);
  const ticks = [2, 20, 200, 2000, 20_000, 200_000].filter((tick) => tick <= Math.max(years, sorted.length));
  return {
    kind: 'chart',
    title: amounts.titled('Loss by rarity'),
    caption: 'The dot is the SCR, with its interval. The far right rests on very few scenarios.',
    draw: (Plot) => ({
      height: 170,
      marginTop: 8,
      x: { type: 'log' },
      y: { label: null, tickFormat: amounts.tick, ticks: 4, grid: true, tickSize: 0, nice: true },
      marks: [
        // A log scale would blank the labels that it takes for minor ones.
        Plot.axisX(ticks, { text: whole, label: 'Once in so many years', labelAnchor: 'center', labelArrow: 'none' }),
        Plot.line(curve, { stroke: COLOURS.main }),
        Plot.ruleX([years], { y1: interval.low, y2: interval.high, stroke: COLOURS.adverse, strokeWidth: 1.5 }),
        Plot.dot([[years, scr]], { fill: COLOURS.adverse, r: 3 }),
      ],
    }),
  };
}
