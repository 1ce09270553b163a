import { fittedRates } from '@tailgrid/market/economy';
import { familyOf } from '@tailgrid/market/rates';
import { inBasisPoints } from '@tailgrid/market/report';
import { mean } from '@tailgrid/numerics';
import {
  type Chart,
  COLOURS,
  counted,
  type DataTable,
  dataTable,
  fixed,
  percent,
  type Section,
} from '@tailgrid/report';
import type { JudgedSwaption } from '../verdicts.ts';
import type { ShownRun } from './shown-run.ts';

/** In basis points; absent if there are no gaps. */
export function rootMeanSquare(gaps: readonly number[]): number | undefined {
  return gaps.length > 0 ? inBasisPoints(Math.sqrt(mean(gaps.map((gap) => gap * gap)))) : undefined;
}

export function swaptionFigures({ swaptions }: ShownRun) {
  return {
    tests: swaptions.length,
    failed: swaptions.filter(({ verdict }) => verdict === 'failed').length,
    rmseToModelBp: rootMeanSquare(
      swaptions.map(({ simulatedVolatility, modelVolatility }) => simulatedVolatility - modelVolatility),
    ),
    rmseToMarketBp: rootMeanSquare(
      swaptions.flatMap(({ simulatedVolatility, marketVolatility }) =>
        marketVolatility === undefined ? [] : simulatedVolatility - marketVolatility,
      ),
    ),
  };
}

export function swaptionTable({ swaptions }: ShownRun): DataTable {
  const volatilities = ['marketVolatility', 'modelVolatility', 'simulatedVolatility', 'standardError'] as const;
  return dataTable('swaption-tests', ['expiry', 'tenor', 'strikeOffset', ...volatilities, 'verdict'], swaptions);
}

export function swaptionSection(run: ShownRun): Section | undefined {
  const { tests, failed, rmseToModelBp, rmseToMarketBp } = swaptionFigures(run);
  if (rmseToModelBp === undefined) return undefined;
  const { approximation } = familyOf(fittedRates(run.fit));
  const market = rmseToMarketBp === undefined ? '' : `, and ${fixed(1)(rmseToMarketBp)} from the market’s`;
  const allowance =
    approximation > 0
      ? ` The formula is an approximation, so ${percent(0)(approximation)} of the volatility is allowed on top of chance.`
      : '';
  const unjudged = run.swaptions.filter(({ verdict }) => verdict === 'inconclusive').length;
  const doubt = unjudged > 0 ? `, leaving aside ${unjudged} that too few paths exercise` : '';
  const finding = `The paths price ${counted(tests, 'swaption')}. As a root mean square, their volatilities are ${fixed(1)(rmseToModelBp)} basis points from those of the model’s formula${market}. ${failed === 0 ? 'None' : failed} of them ${failed > 1 ? 'are' : 'is'} further from the formula than chance allows${doubt}.${allowance}`;
  return { title: 'Swaptions priced on the paths', blocks: [finding, comparison(run.swaptions)] };
}

function comparison(swaptions: readonly JudgedSwaption[]): Chart {
  const points = swaptions.map(({ modelVolatility, simulatedVolatility, marketVolatility, verdict }) => ({
    model: inBasisPoints(modelVolatility),
    simulated: inBasisPoints(simulatedVolatility),
    market: marketVolatility && inBasisPoints(marketVolatility),
    colour: verdict === 'failed' ? COLOURS.adverse : COLOURS.main,
  }));
  const quoted = points.filter(({ market }) => market !== undefined);
  return {
    kind: 'chart',
    title: 'Normal volatilities against the model’s formula',
    caption:
      'The distance from the line is the error of the simulation for the paths, and that of the fit for the market.',
    legend: [
      { label: 'On the paths', colour: COLOURS.main },
      ...(swaptions.some(({ verdict }) => verdict === 'failed')
        ? [{ label: 'On the paths, failed', colour: COLOURS.adverse }]
        : []),
      ...(quoted.length > 0 ? [{ label: 'Market', colour: COLOURS.sand }] : []),
    ],
    draw: (Plot) => ({
      height: 280,
      marginBottom: 40,
      x: { label: 'Formula, in basis points', inset: 8 },
      y: { label: 'bp', grid: true, tickSize: 0, inset: 8 },
      marks: [
        Plot.dot(quoted, { x: 'model', y: 'market', fill: COLOURS.sand, r: 2 }),
        Plot.line(points, { x: 'model', y: 'model', sort: 'model', stroke: COLOURS.grey, strokeWidth: 1 }),
        Plot.dot(points, { x: 'model', y: 'simulated', fill: 'colour', r: 2 }),
      ],
    }),
  };
}
