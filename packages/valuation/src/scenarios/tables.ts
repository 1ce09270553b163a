import { assetsOf, checksOf, LEAKAGE_LIMIT, type Opening } from '@tailgrid/alm';
import type { FundValuation } from '@tailgrid/contracts';
import { LEAST_MARTINGALE_DRAWS, pathOfTables, type ScenarioTables, worstOf } from '@tailgrid/market';
import { projectOver, type ScenarioSource } from './source.ts';

/** Tables are written with few digits, and so is the curve that they were fitted to. */
const ROUNDING = 1e-4;

const SYMPTOMS: Record<string, string> = {
  deflator: "The deflators do not give back the model's curve",
  bond: "The scenarios' bond prices do not agree with their deflators and the model's curve",
  equity: 'The equity index, which must include dividends, is not a martingale',
  property: 'The property index, which must include rent, is not a martingale',
};

export function tableSource(tables: ScenarioTables): ScenarioSource {
  return {
    paths: tables.paths,
    antithetic: tables.antithetic,
    project: (fund, opening, paths) => projectOver((path) => pathOfTables(tables, path), fund, opening, paths),
    simulates: (asset) => (asset === 'equity' || asset === 'property' ? tables[asset].length > 0 : true),
    checksOf: (valuation) => checksOf(valuation, ROUNDING),
    warningsOn: (valuation, opening) => [...flawsIn(valuation), ...shortCurves(tables, opening)],
  };
}

const inPercent = (fraction: number): string => `${(100 * Math.abs(fraction)).toFixed(2)}%`;

/** Nothing vouches for a user's tables, so even a gap that is inconclusive is told. */
function flawsIn(valuation: FundValuation): string[] {
  const { martingales, leakage } = checksOf(valuation, ROUNDING);
  const { draws } = valuation;
  const flaws = Object.entries(SYMPTOMS).flatMap(([asset, symptom]) => {
    const years = martingales.filter((check) => check.asset === asset && check.verdict !== 'passed');
    if (years.length === 0) return [];
    const { year, mean, tolerance, verdict } = worstOf(years);
    const gap = `in year ${year}, the mean deflated value is ${inPercent(mean - 1)} too ${mean > 1 ? 'high' : 'low'}`;
    const allowed = tolerance === undefined ? '' : `, where chance allows ${inPercent(tolerance)}`;
    const doubt =
      verdict === 'inconclusive'
        ? ` With fewer than ${LEAST_MARTINGALE_DRAWS} independent paths, that is not proof.`
        : '';
    return [`${symptom}: ${gap}${allowed}.${doubt}`];
  });
  if (leakage.verdict === 'passed') return flaws;
  const size = draws > 1 ? `, which is more than ${LEAKAGE_LIMIT} standard errors` : '';
  const share = inPercent(valuation.leakage / assetsOf(valuation));
  return [
    ...flaws,
    `On these scenarios the fund leaks ${share} of its assets${size}: the valuation is not market-consistent.`,
  ];
}

function shortCurves({ terms }: ScenarioTables, { scenarioShape }: Opening): string[] {
  const [last, needed] = [terms[terms.length - 1], Math.max(...scenarioShape.longestTerms)];
  if (last >= needed) return [];
  return [
    `The scenarios' curves end at ${last} years, and the fund reads them up to ${needed}; their last forward rates were continued.`,
  ];
}
