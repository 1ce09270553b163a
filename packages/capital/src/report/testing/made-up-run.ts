import { fillNormals } from '@tailgrid/numerics';
import { madeUpValuation } from '../../../../alm/src/testing/made-up-valuation.ts';
import { capitalRequestSchema } from '../../request.ts';

export const madeUpRequest = capitalRequestSchema.parse({ model: { guarantee: {} }, method: { full: {} } });

const FUND_FACTORS = ['equity', 'rateLevel', 'spread', 'property', 'lapse', 'mortality'];

/** A result whose figures agree with each other: own funds are linear in the factors, the first weighing most. */
export function madeUpResult({ primaries = 2000, factors = FUND_FACTORS, scale = 1, ownFunds = 100, drift = 3 } = {}) {
  const weights = factors.map((_, i) => (16 * scale) / (i + 1));
  const draws = new Float64Array(factors.length);
  const scenarios = Array.from({ length: primaries }, (_, primary) => {
    fillNormals({ seed: 1, purpose: 0, owner: 0 }, primary, factors.length, draws);
    const move = weights.reduce((sum, weight, i) => sum + weight * draws[i], 0);
    return { primary, ownFunds: (ownFunds + drift) * scale + move, factors: [...draws] };
  });
  const tail = scenarios.toSorted((a, b) => a.ownFunds - b.ownFunds).slice(0, Math.ceil(primaries / 200));
  const [ownFunds0, discountFactor, edge] = [ownFunds * scale, 0.98, tail.at(-1)];
  const loss = (ownFunds1) => ownFunds0 - discountFactor * ownFunds1;
  const scr = loss(edge.ownFunds);
  const expectedLoss = loss((ownFunds + drift) * scale);
  const capitals = factors.map((factor, i) => ({
    factor,
    standAlone: 2.5758 * discountFactor * weights[i],
    contribution: -discountFactor * weights[i] * edge.factors[i],
  }));
  const diversification = capitals.reduce((sum, { standAlone }) => sum + standAlone, expectedLoss - scr);
  return {
    model: 'savings',
    method: 'full',
    level: 0.995,
    scr,
    interval: { low: scr - 2 * scale, high: scr + 3 * scale, confidence: 0.95 },
    ownFunds0,
    quantile: edge.ownFunds,
    expectedShortfall: tail.reduce((sum, scenario) => sum + loss(scenario.ownFunds), 0) / tail.length,
    projections: 1000 * primaries,
    discountFactor,
    solvencyRatio: scr > 0 ? ownFunds0 / scr : undefined,
    errors: { outer: 1.1 * scale, inner: 0.4 * scale, bias: 0.05 * scale },
    factors,
    ownFunds1: scenarios.map((scenario) => scenario.ownFunds),
    tail,
    sample: scenarios.slice(0, 1000),
    attribution: { factors: capitals, expectedLoss, interaction: 0, diversification },
    valuation: madeUpValuation(scale, ownFunds),
    warnings: [],
  };
}
