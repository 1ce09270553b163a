// Models made to defeat a proxy. Each has a distribution function that one integral gives, and so a known SCR.
import { bisect, normalCdf, normalDensity, sum } from '@tailgrid/numerics';
import { formulaModel } from '../models/formula.ts';

const LEVEL = 0.995;
const SKEW = 0.6;

/** Simpson's rule. */
function integral(f, from, to, steps = 4000) {
  const width = (to - from) / steps;
  let total = f(from) + f(to);
  for (let i = 1; i < steps; i++) total += (i % 2 === 1 ? 4 : 2) * f(from + i * width);
  return (total * width) / 3;
}

const overNormal = (f) => integral((x) => normalDensity(x) * f(x), -8, 8);

/** The noise is lognormal, so antithetic pairs do not cancel it. It is about 30 at own funds of 100, and grows with losses. */
function hardModel({ dimensions, ownFunds, chanceBelow }) {
  const model = formulaModel({
    factors: Array.from({ length: dimensions }, (_, i) => `x${i + 1}`),
    discountFactor: 1,
    ownFunds0: 100,
    shocksPerProjection: 1,
    state: (factors) => [ownFunds(factors)],
    presentValue: ([mean], shocks) => {
      const growth = shocks
        .at(0)
        .mul(SKEW)
        .sub((SKEW * SKEW) / 2)
        .exp();
      return mean.add(growth.sub(1).mul(mean.sub(100).mul(0.4).sub(45)));
    },
  });
  return { model, scr: 100 - bisect((ownFunds1) => chanceBelow(ownFunds1) - (1 - LEVEL), -200, 200) };
}

/** Own funds are a profile along one diagonal of the factors, plus `slope` times the other diagonal. */
function ridge(profile, slope) {
  return hardModel({
    dimensions: 2,
    ownFunds: ([a, b]) => profile(0.8 * a + 0.6 * b) + slope * (0.8 * b - 0.6 * a),
    chanceBelow: (ownFunds1) => overNormal((x) => normalCdf((ownFunds1 - profile(x)) / slope)),
  });
}

/** Own funds fall with the sum of ten factors, and with the squared distance from that diagonal: a chi-square of 9. */
function tenFactors() {
  const chiSquareDensity = (y) => (y ** 3.5 * Math.exp(-y / 2)) / (105 * Math.sqrt(2 * Math.PI));
  return hardModel({
    dimensions: 10,
    ownFunds(factors) {
      const along = sum(factors) / Math.sqrt(10);
      return 110 + 9 * along - 1.5 * (sum(factors.map((x) => x * x)) - along * along);
    },
    chanceBelow: (ownFunds1) =>
      integral((y) => chiSquareDensity(y) * normalCdf((ownFunds1 - 110 + 1.5 * y) / 9), 0, 90),
  });
}

/** Own funds are normal, but never below `floor`. Their quantile without it is 66.5. */
export function flooredAt(floor) {
  return hardModel({
    dimensions: 2,
    ownFunds: ([a, b]) => Math.max(floor, 100 + 12 * a - 5 * b),
    chanceBelow: (ownFunds1) => (ownFunds1 < floor ? 0 : normalCdf((ownFunds1 - 100) / 13)),
  });
}

/** Each gives `{model, scr}`. */
export const HARD_MODELS = {
  // A guarantee bites at -1.5, and a hedge stops the loss just past the quantile.
  kinked: () => ridge((x) => 100 + 4 * x - 30 * Math.max(0, -1.5 - x) + 32 * Math.max(0, -2.7 - x), 2),
  // Losses on both sides, of different shapes, each with about half of the tail.
  'two-tails': () => ridge((x) => 100 - 5 * Math.min(0, x) ** 2 - 40 * Math.max(0, x - 1.8), 3),
  'ten-factor': tenFactors,
  // No polynomial of the proxy's degree follows the ripple, which is a fifth of the SCR.
  rippled: () => ridge((x) => 100 + 12 * x + 8 * Math.sin(9 * x), 4),
  // A spike in the distribution, at the quantile itself.
  floored: () => flooredAt(67),
};
