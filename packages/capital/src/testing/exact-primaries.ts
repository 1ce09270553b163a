import { blackScholesPut } from '@tailgrid/market';
import { modelOf } from '../models/index.ts';
import { primaryScenarios } from '../nested/scenarios.ts';

/** Own funds at one year on the `guarantee` model, by Black-Scholes. */
function guaranteeOwnFunds(settings, [equityFactor, rateFactor]) {
  const { spot, strike, maturity, rate, rateVolatility, drift, volatility, cash, share } = settings;
  const stock = spot * Math.exp(drift - volatility ** 2 / 2 + volatility * equityFactor);
  const put = { spot: stock, strike, rate: rate + rateVolatility * rateFactor, volatility, maturity: maturity - 1 };
  return cash * Math.exp(rate) + share * stock - blackScholesPut(put);
}

function polynomialOwnFunds({ terms }, factors) {
  const termAt = ({ coefficient, powers }) =>
    powers.reduce((term, power, i) => term * factors[i] ** power, coefficient);
  return terms.reduce((total, term) => total + termAt(term), 0);
}

/** A request's first primaries with their exact own funds, worst first, on `guarantee` or a polynomial. */
export function exactPrimaries(request, count) {
  const { guarantee, polynomial } = request.model;
  const factorsOf = primaryScenarios(modelOf({ request }), request.seed, false);
  const ownFundsAt = (factors) =>
    guarantee ? guaranteeOwnFunds(guarantee, factors) : polynomialOwnFunds(polynomial, factors);
  return Array.from({ length: count }, (_, primary) => ({ primary, ownFunds: ownFundsAt(factorsOf(primary)) })).sort(
    (a, b) => a.ownFunds - b.ownFunds,
  );
}
