import { exp, log, sum } from '@tailgrid/numerics';
import { type Asset, priceDriverOf, type Today } from '../book/today.ts';
import { pricingCorrelation } from '../models/correlations.ts';
import { blackTerms, type Exchange, LEAST_DEVIATION, LOG_OF_ZERO, type Term } from '../pricing/term.ts';
import { refusal } from '../refusal.ts';
import { constantForm, type Form, plus, shifted, valueIn } from '../scenarios/form.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';
import type { Trade } from '../settings.ts';
import { DAYS_A_YEAR, tidy } from '../time.ts';
import {
  type Contract,
  directionOf,
  maturityOf,
  type Option,
  type Product,
  required,
  startFieldOf,
  startOf,
  underlyingOf,
} from './contract.ts';

export const OPTION_FIELDS = ['underlying', 'strike', 'quantity', 'impliedVol'] as const;

/** What all options have. */
export interface Vanilla {
  readonly asset: Asset;
  /** 1 for a call, -1 for a put. */
  readonly right: number;
  readonly strike: number;
  readonly maturity: number;
  readonly volatility: number;
}

export function vanillaOf(trade: Trade, today: Today, leastVolatility = 0): Vanilla {
  const asset = underlyingOf(trade, today);
  const volatility = trade.impliedVol ?? asset.impliedVol;
  if (volatility < leastVolatility)
    throw refusal('impliedVol', `must be at least ${leastVolatility} for type ${trade.type}, got ${volatility}`);
  const right = trade.type.endsWith('Call') ? 1 : -1;
  return { asset, right, strike: required(trade, 'strike'), maturity: maturityOf(trade, today), volatility };
}

export function optionContract(
  trade: Trade,
  { asset, maturity }: Vanilla,
  prices: Option['prices'],
  observations: readonly number[] = [],
): Contract {
  const units = directionOf(trade) * (trade.quantity ?? 1);
  return { maturity, events: [maturity], assets: [asset], flows: [], option: { units, observations, prices } };
}

export function exchangeAt(
  { asset, strike, maturity, volatility }: Vanilla,
  scenarios: Scenarios,
  time: number,
): Exchange {
  return {
    asset: scenarios.logDelivery(asset, time, maturity),
    strike: shifted(scenarios.logBond(scenarios.today.base, time, maturity), log(strike)),
    deviation: volatility * Math.sqrt(maturity - time),
  };
}

/** So many times after the start, equally spaced, the last at maturity. A trade with dates has them on whole days. */
export function spacedTimes(trade: Trade, today: Today, count: number): number[] {
  const [start, maturity] = [startOf(trade, today), maturityOf(trade, today)];
  return Array.from({ length: count }, (_, i) => {
    const time = start + ((maturity - start) * (i + 1)) / count;
    return tidy(trade.maturityDate === undefined ? time : Math.round(time * DAYS_A_YEAR) / DAYS_A_YEAR);
  });
}

export const logOrZero = (value: number): number => (value > 0 ? log(value) : LOG_OF_ZERO);

export const european: Product = {
  fields: OPTION_FIELDS,
  contract(trade, today) {
    const vanilla = vanillaOf(trade, today);
    return optionContract(trade, vanilla, (scenarios, times) =>
      times.map((time) => blackTerms(exchangeAt(vanilla, scenarios, time), vanilla.right)),
    );
  },
};

/** An Asian option at one time. */
interface Averaging {
  readonly fixings: number;
  /** The sum of the prices fixed so far, or of their logs. */
  readonly total: Form;
  readonly logSpot: Form;
  readonly logBond: Form;
  /** For each fixing to come: the log of its forward over the spot, and the variance of its log. */
  readonly open: readonly { readonly carry: number; readonly variance: number }[];
}

export const asian: Product = {
  fields: [...OPTION_FIELDS, 'start', 'startDate', 'fixings', 'average'],
  contract(trade, today) {
    const vanilla = vanillaOf(trade, today);
    const { asset, maturity, volatility } = vanilla;
    const fixings = spacedTimes(trade, today, required(trade, 'fixings'));
    const isGeometric = trade.average === 'geometric';
    const past = fixings
      .filter((time) => time < 0)
      .map((time) => today.requiredFixing(startFieldOf(trade), priceDriverOf(asset), time));

    const prices: Option['prices'] = (scenarios, times) => {
      let [total, fixed] = [constantForm(sum(isGeometric ? past.map(log) : past)), past.length];
      return times.map((time) => {
        for (; fixings[fixed] <= time; fixed++) {
          const [before, logFixing] = [total, scenarios.logSpot(asset, fixings[fixed])];
          total = scenarios.derive(
            (cells) =>
              valueIn(cells, before) + (isGeometric ? valueIn(cells, logFixing) : exp(valueIn(cells, logFixing))),
          );
        }
        const open = fixings.slice(fixed).map((fixing) => ({
          carry: today.carry(asset, time, fixing),
          variance: volatility * volatility * (fixing - time),
        }));
        const [logSpot, logBond] = [scenarios.logSpot(asset, time), scenarios.logBond(today.base, time, maturity)];
        const averaging = { fixings: fixings.length, total, logSpot, logBond, open };
        return isGeometric ? geometricTerms(vanilla, averaging) : arithmeticTerms(vanilla, averaging, scenarios);
      });
    };
    return optionContract(trade, vanilla, prices, fixings.slice(past.length));
  },
};

/** A geometric average of lognormal prices is lognormal (Kemna and Vorst 1990). */
function geometricTerms({ strike, right }: Vanilla, { fixings, total, logSpot, logBond, open }: Averaging): Term[] {
  const variance = sum(open.map((fixing, i) => fixing.variance * (2 * (open.length - i) - 1))) / (fixings * fixings);
  const drift = sum(open.map((fixing) => fixing.carry - fixing.variance / 2)) / fixings + variance / 2;
  const asset = shifted(plus(plus(logBond, total, 1 / fixings), logSpot, open.length / fixings), drift);
  return blackTerms({ asset, strike: shifted(logBond, log(strike)), deviation: Math.sqrt(variance) }, right);
}

/** What is left of the average is taken as lognormal, with its true mean and variance (Levy 1992). */
function arithmeticTerms({ strike, right }: Vanilla, averaging: Averaging, scenarios: Scenarios): Term[] {
  const { fixings, total, logSpot, logBond, open } = averaging;
  let [mean, square] = [0, 0];
  for (const { carry, variance } of open.toReversed()) {
    const forward = exp(carry) / fixings;
    square += forward * exp(variance) * (forward + 2 * mean);
    mean += forward;
  }
  const logShortfall = (sign: number): Form =>
    plus(
      logBond,
      scenarios.derive((cells) => logOrZero(sign * (strike - valueIn(cells, total) / fixings))),
    );
  const deviation = Math.sqrt(Math.max(log(square / (mean * mean)), 0));
  const terms = blackTerms(
    { asset: shifted(plus(logBond, logSpot), log(mean)), strike: logShortfall(1), deviation },
    right,
  );
  // Once the fixings alone pass the strike, a call is sure of the excess too.
  return right > 0 ? [...terms, { amount: 1, logPrice: logShortfall(-1) }] : terms;
}

/** Two assets at maturity: the log of each one's present value, its weight and the variance of its log. */
interface Pair {
  readonly logPrices: readonly number[];
  readonly weights: readonly number[];
  readonly variances: readonly number[];
  readonly covariance: number;
}

/** Exact for a geometric basket. An arithmetic one is taken as lognormal, with its true mean and variance. */
function lognormalOf({ logPrices, weights, variances, covariance }: Pair, isGeometric: boolean): [number, number] {
  const quadratic = ([a, b]: readonly number[], of: (x: number) => number): number =>
    a * a * of(variances[0]) + b * b * of(variances[1]) + 2 * a * b * of(covariance);
  if (isGeometric) {
    const variance = quadratic(weights, Number);
    return [sum(weights.map((weight, i) => weight * (logPrices[i] - variances[i] / 2))) + variance / 2, variance];
  }
  const values = weights.map((weight, i) => weight * exp(logPrices[i]));
  const mean = sum(values);
  return [log(mean), log(quadratic(values, exp) / (mean * mean))];
}

export const basket: Product = {
  fields: ['underlying', 'secondUnderlying', 'weight', 'average', 'strike', 'quantity'],
  contract(trade, today) {
    const vanilla = vanillaOf(trade, today);
    const { maturity, right } = vanilla;
    const assets = [vanilla.asset, underlyingOf(trade, today, 'secondUnderlying')];
    const { weight = 0.5 } = trade;

    const termsAt = (scenarios: Scenarios, time: number): Term[] => {
      const deliveries = assets.map((asset) => scenarios.logDelivery(asset, time, maturity));
      const variances = assets.map(({ impliedVol }) => impliedVol * impliedVol * (maturity - time));
      const correlation = pricingCorrelation(scenarios, assets.map(priceDriverOf), time, maturity);
      const { strike } = exchangeAt(vanilla, scenarios, time);
      let deviation = 0;
      const asset = scenarios.derive((cells) => {
        const logPrices = deliveries.map((delivery) => valueIn(cells, delivery));
        const covariance = valueIn(cells, correlation) * Math.sqrt(variances[0] * variances[1]);
        const pair = { logPrices, weights: [weight, 1 - weight], variances, covariance };
        const [logPrice, variance] = lognormalOf(pair, trade.average === 'geometric');
        deviation = Math.max(Math.sqrt(Math.max(variance, 0)), LEAST_DEVIATION);
        return logPrice;
      });
      const score = (half: number): Form =>
        scenarios.derive(
          (cells) => right * ((valueIn(cells, asset) - valueIn(cells, strike)) / deviation + half * deviation),
        );
      return [
        { amount: right, logPrice: asset, score: score(0.5) },
        { amount: -right, logPrice: strike, score: score(-0.5) },
      ];
    };
    return {
      ...optionContract(trade, vanilla, (scenarios, times) => times.map((time) => termsAt(scenarios, time))),
      assets,
    };
  },
};
