// Unit-linked policies with a guaranteed amount at maturity, on the vector API. The insurer holds cash, earns a fee on
// the funds, and pays what a fund lacks at its term. Policyholders leave at a constant rate, and lose the guarantee.
import { exp, expm1, type Kernel, log, log1p, type Model, type Table, type Vec, vectorised } from 'tailgrid/model';

export const parameters = {
  /** Amounts are for one policy, and terms in whole years. */
  policies: [{ count: 100, fund: 450_000, guarantee: 500_000, term: 10 }],
  cash: 0,
  /** Yearly, of the fund. */
  fee: 0,
  lapseRate: 0,
  /** Continuously compounded. */
  rate: 0.02,
  volatility: 0.03,
  /** In the real world, over the first year. */
  drift: 0.04,
  rateVolatility: 0.008,
  equityRateCorrelation: 0,
};

/** For each year: the mean and the deviation of the funds' log return, and what 1 due at its end is worth. */
type Years<List> = Record<'drifts' | 'volatilities' | 'weights', List>;

export default function unitLinked(given: typeof parameters): Model<'equity' | 'rate'> {
  const { policies, cash, fee, lapseRate, rate, volatility, drift, rateVolatility, equityRateCorrelation } = given;
  const bad = policies.findIndex(({ term }) => !(Number.isInteger(term) && term >= 1 && term <= 100));
  if (bad >= 0) throw new RangeError(`policy ${bad + 1} must have a term of 1 to 100 whole years`);
  const horizon = policies.reduce((longest, { term }) => Math.max(longest, term), 1);
  const years = Array.from({ length: horizon }, (_, year) => year);
  const fundsDuring = years.map((year) =>
    policies.reduce((total, { count, fund, term }) => (term > year ? total + count * fund : total), 0),
  );
  const halfVariance = (volatility * volatility) / 2;

  /** `accrued(t)` is the interest from the valuation date to the time t. */
  const outlook = (accrued: (t: number) => number, lapses: number, inForce = 1): Years<number[]> => ({
    drifts: years.map((year) => accrued(year + 1) - accrued(year) - halfVariance),
    volatilities: years.map(() => volatility),
    weights: years.map((year) => inForce * exp((year + 1) * log1p(-lapses) - accrued(year + 1))),
  });

  function project(state: Years<Table> & { cash: Vec }, normals: Table, kernel: Kernel): Vec {
    const { drifts, volatilities, weights } = state;
    const funds = kernel.constants(fundsDuring);
    const unitPrices = kernel.array(horizon);
    const unitPrice = kernel.variable(1);
    const fees = kernel.sum(0, horizon, (year) => {
      const logReturn = normals.at(year).mul(volatilities.at(year)).add(drifts.at(year));
      const beforeFee = unitPrice.get().mul(logReturn.exp());
      unitPrice.set(beforeFee.mul(1 - fee));
      unitPrices.set(year, unitPrice.get());
      return beforeFee.mul(fee).mul(funds.at(year)).mul(weights.at(year));
    });

    const invested = kernel.constants(policies.map(({ count, fund }) => count * fund));
    const guaranteed = kernel.constants(policies.map(({ count, guarantee }) => count * guarantee));
    const lastYears = policies.map(({ term }) => term - 1);
    const claims = kernel.sum(0, policies.length, (policy) => {
      const year = kernel.lookup(lastYears, policy);
      const shortfall = guaranteed.at(policy).sub(invested.at(policy).mul(unitPrices.at(year)));
      return shortfall.max(0).mul(weights.at(year));
    });
    return state.cash.add(fees).sub(claims);
  }

  return {
    factors: ['equity', 'rate'],
    correlation: [
      [1, equityRateCorrelation],
      [equityRateCorrelation, 1],
    ],
    normals: horizon,
    discountFactor: exp(-rate),
    microsecondsPerProjection: 0.02 * horizon + 0.002 * policies.length,

    atOneYear: vectorised({
      prepare(factors) {
        const newRate = rate + rateVolatility * factors.rate;
        const state = outlook((t) => newRate * (t - 1), lapseRate);
        // The first year is over, and its return is known.
        state.drifts[0] = drift - halfVariance + volatility * factors.equity;
        state.volatilities[0] = 0;
        return { ...state, cash: cash * exp(rate) };
      },
      project,
    }),

    exposures: { zeroRates: years.map(() => expm1(rate)), equity: true, lapses: true },
    today: vectorised({
      prepare({ zeroRates, equityType1Fall, lapseRise, mostLapseFall, massLapse }) {
        const lapses = Math.min(1, lapseRate + Math.max(lapseRate * lapseRise, -mostLapseFall));
        const state = outlook((t) => (t === 0 ? 0 : t * log1p(zeroRates[t - 1])), lapses, 1 - massLapse);
        state.drifts[0] += log(1 - equityType1Fall);
        return { ...state, cash };
      },
      project,
    }),
  };
}
