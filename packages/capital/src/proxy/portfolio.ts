import type { FactorMarket, IndexDriver, Portfolio, PortfolioHolding } from '@tailgrid/contracts';
import type { Point, Predictor } from '@tailgrid/learning';
import { bachelier, blackScholesPut } from '@tailgrid/market';
import { exp, log, weightedSum } from '@tailgrid/numerics';

export type Instrument = Omit<PortfolioHolding, 'quantity'>;

/** The value of one unit at the end of the first year, from the correlated factors. */
export type Pricer = (factors: Point) => number;

/** An option on a factor has this long left to run, as the deviation of what is still to come. It rounds the kink. */
const FACTOR_DEVIATION = 0.75;

export function pricerOf(instrument: Instrument, market: FactorMarket | undefined): Pricer {
  const { instrument: kind, weights, term = 0, strike = 0 } = instrument;
  switch (kind) {
    case 'cash':
      return () => 1;
    case 'factor':
      return (factors) => weightedSum(weights, factors);
    case 'factorCall':
      return (factors) => bachelier(weightedSum(weights, factors) - strike, FACTOR_DEVIATION);
    case 'factorPut':
      return (factors) => bachelier(strike - weightedSum(weights, factors), FACTOR_DEVIATION);
    case 'zeroCoupon':
      return (factors) => zeroCoupon(market as FactorMarket, term, factors);
    case 'caplet':
    case 'floorlet':
      return rateOption(market as FactorMarket, kind === 'caplet' ? 1 : -1, term, strike);
    default:
      return onIndex(market as FactorMarket, instrument);
  }
}

export function portfolioPredictor({ holdings, market }: Portfolio): Predictor {
  const pricers = holdings.map((holding) => pricerOf(holding, market));
  return {
    predict: (factors) => holdings.reduce((total, { quantity }, i) => total + quantity * pricers[i](factors), 0),
  };
}

function zeroCoupon({ discountFactors, rates }: FactorMarket, term: number, factors: Point): number {
  const move = rates.reduce((total, { factor, sensitivities }) => total + sensitivities[term] * factors[factor], 0);
  return discountFactors[term] * exp(move);
}

/** For the year that ends at `term`. */
export function forwardRate(market: FactorMarket, term: number, factors: Point): number {
  return zeroCoupon(market, term - 1, factors) / zeroCoupon(market, term, factors) - 1;
}

function rateOption(market: FactorMarket, sign: number, term: number, strike: number): Pricer {
  const deviation = market.rateVolatility * Math.sqrt(term - 1);
  return (factors) =>
    zeroCoupon(market, term, factors) * bachelier(sign * (forwardRate(market, term, factors) - strike), deviation);
}

export function indexPrice({ price, sensitivity }: IndexDriver, factor: number): number {
  return price * exp(sensitivity * factor);
}

function onIndex(market: FactorMarket, { instrument, underlying, term = 0, strike = 0 }: Instrument): Pricer {
  const index = market.indices.find(({ name }) => name === underlying) as IndexDriver;
  return (factors) => {
    const spot = indexPrice(index, factors[index.factor]);
    if (instrument === 'index') return spot;
    const discount = zeroCoupon(market, term, factors);
    const rate = -log(discount) / term;
    const put = blackScholesPut({ spot, strike, rate, volatility: index.volatility, maturity: term });
    return instrument === 'put' ? put : put + spot - strike * discount;
  };
}
