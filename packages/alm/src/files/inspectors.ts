import { checkedAt, problemAt, readTable, refuseAny, type Setting } from '@tailgrid/tables';
import { correlationProblems } from '../risk-factors.ts';
import { savingsFields } from '../savings-model.ts';
import { readBondLines, readHolding } from './assets.ts';
import { inspectLapses, readDynamicLapses } from './lapses.ts';
import { modelPointsShape } from './model-points.ts';
import { inspectMortality } from './mortality.ts';
import { readCorrelation, riskFactorsShape } from './risk-factors.ts';

/** How each table of the savings fund is read on its own. */
export const savingsInspectors: Record<string, (setting: Setting) => object> = {
  mortality: inspectMortality,
  lapses: inspectLapses,
  'dynamic-lapses': (setting) => checkedAt(savingsFields.shape.dynamicLapses, readDynamicLapses(setting)),
  'model-points': (setting) => ({ rows: readTable(setting, modelPointsShape).value }),
  bonds: (setting) => ({ rows: readBondLines(setting).value }),
  holdings: (setting) => checkedAt(savingsFields.shape.equity, readHolding(setting)),
  'risk-factors': (setting) => ({ rows: readTable(setting, riskFactorsShape).value }),
  correlation: inspectCorrelation,
};

function inspectCorrelation(setting: Setting): object {
  const correlation = readCorrelation(setting);
  const { names } = correlation;
  const matrix = checkedAt(savingsFields.shape.correlation, correlation).map(({ values }) => values);
  refuseAny(correlationProblems(names, matrix).map(({ path = [], message }) => problemAt(correlation, path, message)));
  return {
    rows: names.map((name, i) => ({ name, ...Object.fromEntries(names.map((other, j) => [other, matrix[i][j]])) })),
  };
}
