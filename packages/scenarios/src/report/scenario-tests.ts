import type { ScenarioTestsResult } from '@tailgrid/contracts';
import { verdictText } from '@tailgrid/market';
import { normalVolatility } from '@tailgrid/market/rates';
import { hashOfValues, inBasisPoints } from '@tailgrid/market/report';
import { type Chart, COLOURS, counted, dataTable, fixed, type Headline, type Presentation } from '@tailgrid/report';
import { swaptionChecks } from '../given/checks.ts';
import type { ScenarioTestsRequest } from '../given/request.ts';
import { givenMartingaleTests } from '../given/study.ts';
import { vegaOf } from '../verdicts.ts';
import { martingaleFigures, martingaleSection, martingaleTable } from './martingales.ts';
import { rootMeanSquare } from './swaptions.ts';

/** Volatilities are normal. */
function pricedSwaptions(request: ScenarioTestsRequest, { swaptions }: ScenarioTestsResult) {
  return swaptionChecks(request).checks.map((quote, i) => {
    const { mean, standardError } = swaptions[i];
    const simulatedVolatility = normalVolatility(quote, mean);
    const vega = vegaOf(quote, simulatedVolatility);
    return {
      ...quote.swap,
      strikeOffset: quote.strikeOffset,
      marketVolatility: quote.volatility,
      simulatedVolatility,
      standardError: standardError !== undefined && vega > 0 ? standardError / vega : undefined,
    };
  });
}

export function presentScenarioTests(request: ScenarioTestsRequest, result: ScenarioTestsResult): Presentation {
  const { horizon, tolerance, tables } = request;
  const tests = givenMartingaleTests(request, result);
  const martingales = martingaleFigures(tests);
  const swaptions = pricedSwaptions(request, result);
  const rmseToMarketBp = rootMeanSquare(swaptions.map((one) => one.simulatedVolatility - one.marketVolatility));
  const scope = `${counted(tables.paths, 'path')} · ${counted(horizon, 'year')}`;
  const headlines: Headline[] = [
    {
      label: 'Martingales',
      value: verdictText(tests.martingaleVerdict),
      detail: `${counted(martingales.tests, 'test')}; largest z ${fixed(2)(martingales.largestZ)}, limit ${fixed(2)(martingales.limit)}`,
    },
    ...(rmseToMarketBp === undefined
      ? []
      : [
          {
            label: 'Swaption prices',
            value: `${fixed(1)(rmseToMarketBp)} bp`,
            detail: `from the market; root mean square of ${counted(swaptions.length, 'quote')}`,
          },
        ]),
  ];
  return {
    title: 'Tests of scenario tables',
    figures: {
      checks: { martingales: tests.martingaleVerdict },
      martingales,
      ...(swaptions.length > 0 && { swaptions: { tests: swaptions.length, rmseToMarketBp } }),
    },
    settings: { paths: tables.paths, antithetic: tables.antithetic, horizon, tolerance },
    request: writtenRequest(request),
    summary: () => [
      { label: 'Scenarios', value: scope.replace(' ·', ',') },
      ...headlines.map(({ label, value, detail }) => ({ label, value: `${value} (${detail})` })),
    ],
    tables: () => [
      martingaleTable(tests),
      dataTable(
        'swaption-tests',
        ['expiry', 'tenor', 'strikeOffset', 'marketVolatility', 'simulatedVolatility', 'standardError'],
        swaptions,
      ),
    ],
    report: () => ({
      subtitle: scope,
      headlines,
      opening: [
        'These scenarios come from another generator. They are fit for valuation when they give back today’s prices.',
      ],
      sections: [
        martingaleSection(tests),
        ...(swaptions.length > 0
          ? [{ title: 'Swaptions priced on the paths', blocks: [againstMarket(swaptions)] }]
          : []),
      ],
    }),
  };
}

function writtenRequest({ tables, indices, curves, ...others }: ScenarioTestsRequest): object {
  const { paths, antithetic, terms, ...lists } = tables;
  return {
    ...others,
    paths,
    antithetic,
    bondTerms: terms,
    ...Object.fromEntries(Object.entries(lists).map(([name, values]) => [name, hashOfValues(values)])),
    indices: indices.map((index) => ({ ...index, levels: hashOfValues(index.levels) })),
    curves: curves.map((curve) => ({ ...curve, zeroRates: hashOfValues(curve.zeroRates) })),
  };
}

function againstMarket(swaptions: ReturnType<typeof pricedSwaptions>): Chart {
  const points = swaptions.map(({ marketVolatility, simulatedVolatility, standardError = 0 }) => ({
    market: inBasisPoints(marketVolatility),
    simulated: inBasisPoints(simulatedVolatility),
    low: inBasisPoints(simulatedVolatility - 2 * standardError),
    high: inBasisPoints(simulatedVolatility + 2 * standardError),
  }));
  return {
    kind: 'chart',
    title: 'Normal volatilities on the paths against the market’s',
    caption:
      'Bars reach two standard errors. The rest of a gap is the error of the generator’s fit, which is shown and not judged.',
    draw: (Plot) => ({
      height: 280,
      marginBottom: 40,
      x: { label: 'Market, in basis points', inset: 8 },
      y: { label: 'bp', grid: true, tickSize: 0, inset: 8 },
      marks: [
        Plot.line(points, { x: 'market', y: 'market', sort: 'market', stroke: COLOURS.grey, strokeWidth: 1 }),
        Plot.ruleX(points, { x: 'market', y1: 'low', y2: 'high', stroke: COLOURS.pale }),
        Plot.dot(points, { x: 'market', y: 'simulated', fill: COLOURS.main, r: 2 }),
      ],
    }),
  };
}
