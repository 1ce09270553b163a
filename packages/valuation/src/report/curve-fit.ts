import type { Curve } from '@tailgrid/contracts';
import { zeroRate } from '@tailgrid/market';
import { yearTicks } from '@tailgrid/market/report';
import { expm1, log, log1p } from '@tailgrid/numerics';
import { type Chart, COLOURS, percent, type Section } from '@tailgrid/report';
import type { ShownResult } from './shown-result.ts';

/** Zero rates with annual compounding. */
export interface CurveFit {
  readonly year: number;
  readonly curveRate: number;
  /** That of the mean deflator. */
  readonly scenarioRate: number;
  readonly standardError?: number;
}

export function curveFitOf({ valuation }: ShownResult, curve: Curve): CurveFit[] {
  return valuation.martingales
    .filter(({ asset }) => asset === 'deflator')
    .map(({ year, mean, standardError }) => {
      const curveRate = zeroRate(curve, year);
      const scenarioRate = expm1(log1p(curveRate) - log(mean) / year);
      return {
        year,
        curveRate,
        scenarioRate,
        standardError: standardError && ((1 + scenarioRate) * standardError) / (mean * year),
      };
    });
}

export function curveFitSection(years: readonly CurveFit[]): Section {
  const band = years.map(({ year, scenarioRate, standardError = 0 }) => ({
    year,
    low: scenarioRate - 2 * standardError,
    high: scenarioRate + 2 * standardError,
  }));
  const rates = years.flatMap(({ curveRate, scenarioRate }) => [curveRate, scenarioRate]);
  const chart: Chart = {
    kind: 'chart',
    title: 'Zero rates, by maturity',
    caption: 'The band is two standard errors on either side of the scenarios’ rate.',
    legend: [
      { label: 'The model’s curve', colour: COLOURS.ink },
      { label: 'From the mean deflator', colour: COLOURS.middle },
    ],
    draw: (Plot) => ({
      height: 200,
      marginTop: 10,
      marginLeft: 50,
      x: { label: 'Year', ticks: yearTicks(years), tickFormat: String, inset: 6 },
      y: { label: null, tickFormat: percent(0, 3), ticks: 5, grid: true, tickSize: 0 },
      marks: [
        // Unseen, so that rounding error does not fill the chart of a flat curve.
        Plot.ruleY([Math.min(...rates) - 0.001, Math.max(...rates) + 0.001], { strokeOpacity: 0 }),
        Plot.areaY(band, { x: 'year', y1: 'low', y2: 'high', fill: COLOURS.pale, fillOpacity: 0.6 }),
        Plot.line(years, { x: 'year', y: 'curveRate', stroke: COLOURS.ink }),
        Plot.dot(years, { x: 'year', y: 'scenarioRate', fill: COLOURS.middle, r: 2.5 }),
      ],
    }),
  };
  return {
    title: 'The scenarios against the curve',
    blocks: [
      'The mean deflator of each year is the price that the scenarios put on a sure payment. It must be the curve’s.',
      chart,
    ],
  };
}
