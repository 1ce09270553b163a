import { sum } from '@tailgrid/numerics';
import { behaviourOf, type Cohort, yearlyTermsOf } from './cohorts.ts';
import type { Opening } from './opening.ts';
import type { RiskFactorName } from './risk-factors.ts';
import type { SavingsModel } from './savings-model.ts';

/** Of the reserves, or of the assets. */
const MATERIAL_SHARE = { atHorizon: 0.1, withoutFactor: 0.01, pooledCosts: 0.0001 };

/** What is allowed, but is more often a slip than meant. */
export function warningsOf({
  model,
  cohorts,
  shareCapital,
  reserves,
  marketValues,
  discountFactors,
}: Opening): string[] {
  const lastMaturity = model.curve.maturities[model.curve.maturities.length - 1];
  const yearsRead = Math.min(discountFactors.length - 1, model.horizon + model.crediting.marketTerm);
  const yearsNeeded = model.bonds.reduce((last, { maturity }) => Math.max(last, maturity), yearsRead);
  const assets = sum(Object.values(marketValues));
  const brokenTerms = model.bonds.filter(({ maturity }) => !Number.isInteger(maturity)).length;
  const remaining = reservesLeftAtHorizon(model, cohorts) / reserves;
  return [
    lastMaturity < yearsNeeded &&
      `The curve ends at ${lastMaturity} years, and the fund reads it up to ${yearsNeeded}; its last forward rate was continued.`,
    shareCapital + model.capitalisationReserve < -1e-9 * reserves &&
      'The book value of the assets is below the reserves and the PPE, so net assets are negative.',
    assets > 3 * reserves &&
      `The assets are ${Math.round(assets / reserves)} times the reserves: check that their units agree, and that a model point's reserve is for all its policies.`,
    brokenTerms > 0 && `Steps are annual, so ${brokenTerms} bond maturities were moved to the nearest year end.`,
    remaining > MATERIAL_SHARE.atHorizon &&
      `About ${Math.round(100 * remaining)}% of today's reserves are still in force when the fund is wound up, after ${model.horizon} years: their later profits and guarantees are left out.`,
  ].filter((warning) => warning !== false);
}

/** What a simulation of the risk factors leaves out of the capital, or takes off it. */
export function riskWarningsOf({ model, marketValues }: Opening): string[] {
  const material = MATERIAL_SHARE.withoutFactor * sum(Object.values(marketValues));
  const runs: Partial<Record<RiskFactorName, boolean>> = {
    rateLevel: true,
    equity: marketValues.equity > material,
    property: marketValues.property > material,
    spread: sum(model.bonds.map(({ nominal, spread }) => (spread > 0 ? nominal : 0))) > material,
  };
  const lacking = Object.entries(runs).flatMap(([name, runsIt]) =>
    runsIt && !model.riskFactors.some((factor) => factor.name === name) ? [name] : [],
  );
  return [
    lacking.length > 0 &&
      `The fund runs market risks that have no risk factor, and so no capital: ${lacking.join(', ')}.`,
    model.taxRate > 0 &&
      'Own funds are after tax, so the SCR is net of the tax that a loss would save. For the SCR before that adjustment, set taxRate to 0.',
  ].filter((warning) => warning !== false);
}

/** A shock to policies reaches all of a cohort or none, though it may gain on small policies and lose on large ones. */
export function policyShockWarningsOf({ model, cohorts, reserves }: Opening): string[] {
  if (cohorts.length === model.modelPoints.length) return [];
  const byBehaviour = new Map(cohorts.map((cohort) => [behaviourOf(model, cohort), cohort]));
  const costsAboveShare = model.modelPoints.map((point) => {
    const { count, unitCost, reserve } = byBehaviour.get(behaviourOf(model, point)) as Cohort;
    return reserve > 0 ? Math.max(0, point.count * point.unitCost - (count * unitCost * point.reserve) / reserve) : 0;
  });
  if (sum(costsAboveShare) <= MATERIAL_SHARE.pooledCosts * reserves) return [];
  return [
    'Model points with unlike costs for their reserves were merged, so gains on some offset losses on others under a life shock, and the life module may be too low: to keep them apart, give small and large policies each their own copy of the lapse table.',
  ];
}

/** By deaths, maturities and structural lapses, and without interest. */
function reservesLeftAtHorizon(model: SavingsModel, cohorts: Opening['cohorts']): number {
  const { deathRate, matures, lapseRate } = yearlyTermsOf(model, cohorts);
  const left = Float64Array.from(cohorts, ({ reserve }) => reserve);
  for (let cell = 0; cell < deathRate.length; cell++)
    left[cell % left.length] *= (1 - deathRate[cell]) * (1 - matures[cell]) * (1 - lapseRate[cell]);
  return sum(left);
}
