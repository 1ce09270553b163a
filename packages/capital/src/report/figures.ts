import { assetsOf } from '@tailgrid/alm';
import { checkFigures } from '@tailgrid/alm/report';
import type { FundValuation } from '@tailgrid/contracts';
import { compressionFigures } from './sections/compression.ts';
import { holdingsOf } from './sections/holdings.ts';
import { splittingFigures } from './sections/particles.ts';
import { screeningFigures } from './sections/screening.ts';
import { steeringFigures } from './sections/steering.ts';
import { validationFigures } from './sections/validation.ts';
import type { ShownResult } from './shown-result.ts';

/** The fields of result.json, named one by one since each is a promise. */
export function figuresOf(result: ShownResult): object {
  const { scr, interval, ownFunds0, solvencyRatio, quantile, expectedShortfall, discountFactor, projections } = result;
  const { errors, factors, attribution, valuation, checks } = result;
  return {
    scr,
    interval,
    ownFunds0,
    solvencyRatio,
    quantile,
    expectedShortfall,
    discountFactor,
    projections,
    errors,
    factors,
    attribution,
    validation: validationFigures(result),
    steering: steeringFigures(result),
    screening: screeningFigures(result),
    splitting: splittingFigures(result),
    multilevel: result.multilevel,
    holdings: holdingsOf(result),
    standardFormula: result.standardFormula,
    compression: compressionFigures(result),
    valuation: valuation && fundFigures(valuation),
    checks: checks && checkFigures(checks),
  };
}

function fundFigures(valuation: FundValuation): object {
  const { bonds, equity, property, cash, bestEstimate, tax, netAssets, valueInForce, costOfOptions } = valuation;
  const { leakage, leakageStandardError, ownFundsStandardError } = valuation;
  const assets = { assets: assetsOf(valuation), bonds, equity, property, cash };
  const errors = { ownFundsStandardError, leakage, leakageStandardError };
  return { ...assets, bestEstimate, tax, netAssets, valueInForce, costOfOptions, ...errors };
}
