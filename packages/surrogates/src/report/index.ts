import type { SurrogatesResult } from '@tailgrid/contracts';
import { alignedFacts, counted, type Fact, type Headline, type Presentation, percent } from '@tailgrid/report';
import { DRIVERS } from '../formula.ts';
import { writtenName } from '../models/settings.ts';
import type { SurrogatesRequest } from '../request.ts';
import { SURROGATE_FORMAT } from '../saved.ts';
import { figure } from './charts.ts';
import { comparisonSection, regressionsSection } from './comparison.ts';
import { explanationFigures } from './explanation-tables.ts';
import { explanationSections } from './explanations.ts';
import { dataSection, driversSection } from './population.ts';
import { byDriver, leaderOf, type Shown, shown } from './shown.ts';
import { tablesOf } from './tables.ts';

export { figure } from './charts.ts';
export { explanationFigures, explanationTables } from './explanation-tables.ts';
export { explanationSections, importanceChart, permutationShares } from './explanations.ts';

const share = percent(1);

export function presentSurrogates(request: SurrogatesRequest, outcome: SurrogatesResult): Presentation {
  const result = shown(request, outcome);
  const { seed, formula, data, models } = request;
  return {
    title: 'Surrogates of the IRB risk weight',
    figures: figuresOf(result),
    settings: { seed, formula, data: { name: asWritten(data).name } },
    request: { ...request, data: asWritten(data), models: models.map(asWritten) },
    documents: savedModelsOf(request, result),
    summary: () => summaryOf(result),
    tables: () => tablesOf(result),
    report: () => ({
      subtitle: `${formula.assetClass}, ${formula.regime ?? 'no floors, scaled by 1.06'} · ${result.population} · ${counted(models.length, 'model')}`,
      headlines: headlinesOf(result),
      opening: [
        'Each model imitates the regulatory formula from PD, LGD and maturity. The models serve to explain the formula: reported capital must come from the formula itself.',
      ],
      sections: [
        comparisonSection(result),
        driversSection(result),
        ...explanationSections(result.explained, 'risk weight'),
        regressionsSection(result),
        dataSection(result),
      ].filter(({ blocks }) => blocks.length > 0),
    }),
  };
}

/** A request's `{logLog: options}` is a run file's `{name: log-log, ...options}`. */
function asWritten(choice: Record<string, object | undefined>): { name: string } {
  const [[key, options]] = Object.entries(choice).filter(([, chosen]) => chosen);
  return { name: writtenName(key), ...options };
}

function figuresOf({ models, drivers, explained, trainingRows, testRows, columns }: Shown): object {
  return {
    best: models[0].id,
    trainingRows,
    testRows,
    riskWeight: { mean: columns[DRIVERS.length].mean, deviation: columns[DRIVERS.length].deviation },
    models: models.map(({ id, test, offGrid, negativeShare, largestAtZeroLgd, breachShares, meanSpread }) => ({
      id,
      test,
      offGrid,
      negativeShare,
      largestAtZeroLgd,
      breaches: byDriver(breachShares),
      meanSpread,
    })),
    drivers: drivers.map(({ shares, ...about }) => ({ ...about, ...byDriver(shares) })),
    explanations: explained.map(explanationFigures),
  };
}

function savedModelsOf({ formula }: SurrogatesRequest, { models, columns }: Shown): Record<string, object> {
  const ranges = DRIVERS.map((_, i) => ({ low: columns[i].low, high: columns[i].high }));
  return Object.fromEntries(
    models
      .filter(({ parameters }) => parameters)
      .map(({ id, parameters }) => [
        `surrogate-${id}.json`,
        { ...SURROGATE_FORMAT, id, formula, ranges, model: parameters },
      ]),
  );
}

function summaryOf({ models, sobol, population }: Shown): Fact[] {
  const leader = leaderOf(sobol[0].firstOrder);
  const errors = models.map(({ id, test, offGrid }) => ({
    label: id,
    figure: `MAE ${figure(test.mae)}`.padEnd(13),
    remark: `RMSE ${figure(test.rmse)}; off the grid ${figure(offGrid.rmse)}`,
  }));
  const driver = `${leader.label}, with ${share(leader.share)} of the variance over ${population}`;
  return [...alignedFacts(errors), { label: 'Leading driver', value: driver }];
}

function headlinesOf({ models: [best], sobol, population }: Shown): Headline[] {
  const leader = leaderOf(sobol[0].firstOrder);
  return [
    { label: 'Best model', value: best.id, detail: 'by mean absolute error on the test rows' },
    { label: 'Its error', value: figure(best.test.mae), detail: `${figure(best.offGrid.mae)} off the grid` },
    {
      label: 'Leading driver',
      value: leader.label,
      detail: `${share(leader.share)} of the variance over ${population}`,
    },
  ];
}
