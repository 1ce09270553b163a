import { expm1, log, normalCdf, normalOfWord, randomWords } from '@tailgrid/numerics';
import { blackTerms, type Exchange, exchangeIf, LOG_OF_ZERO, type Term } from '../pricing/term.ts';
import { constantForm, type Form, plus, scaled, shifted, valueIn } from '../scenarios/form.ts';
import { volatilityOf } from '../scenarios/gaussian.ts';
import { PURPOSE } from '../scenarios/model.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';
import { type Product, required } from './contract.ts';
import { exchangeAt, OPTION_FIELDS, optionContract, type Vanilla, vanillaOf } from './options.ts';

interface Barrier extends Vanilla {
  readonly level: number;
  /** 1 if the option lives above the barrier, -1 if below. */
  readonly side: number;
}

/** Watched continuously, and without a rebate. */
export const barrier: Product = {
  fields: [...OPTION_FIELDS, 'barrier', 'barrierType'],
  contract(trade, today) {
    const type = required(trade, 'barrierType');
    const side = type.startsWith('down') ? 1 : -1;
    const option = { ...vanillaOf(trade, today, 0.01), level: required(trade, 'barrier'), side };
    return optionContract(trade, option, (scenarios, times) =>
      logsOfUntouched(option, scenarios, times).map((logUntouched, i) => {
        const exchange = exchangeAt(option, scenarios, times[i]);
        const sign = type.endsWith('Out') ? 1 : -1;
        const knockOut = knockOutTerms(option, exchange, scenarios, times[i]).map((term) => ({
          ...term,
          amount: sign * term.amount,
          logPrice: plus(term.logPrice, logUntouched),
        }));
        return sign > 0 ? knockOut : [...blackTerms(exchange, option.right), ...knockOut];
      }),
    );
  },
};

/** The payoff on the living side of the barrier, less its mirror image (Björk 2009, chapter 18). */
function knockOutTerms(option: Barrier, exchange: Exchange, scenarios: Scenarios, time: number): Term[] {
  const { asset, right, strike, level, side, maturity, volatility } = option;
  const beyond = (of: Exchange, amount: number, price: number): Term[] =>
    exchangeIf(of, amount, side, shifted(exchange.strike, log(price / strike)));
  const isStrikeAlive = side * (strike - level) > 0;
  const living = (of: Exchange): Term[] => {
    if (right === side) return beyond(of, right, isStrikeAlive ? strike : level);
    return isStrikeAlive ? [...beyond(of, right, level), ...beyond(of, -right, strike)] : [];
  };
  const logRatio = shifted(scaled(scenarios.logSpot(asset, time), -1), log(level));
  const power = (2 * scenarios.today.carry(asset, time, maturity)) / (volatility * volatility * (maturity - time)) - 1;
  const image = living({ ...exchange, asset: plus(exchange.asset, logRatio, 2) }).map((term) => ({
    ...term,
    amount: -term.amount,
    logPrice: plus(term.logPrice, logRatio, power),
  }));
  return [...living(exchange), ...image];
}

/**
 * For each time, the log of 1 if the path has not touched the barrier, and of 0 if it has. Between two times a
 * Brownian bridge gives the chance of that. Weighting by the chance would do for a mean, but would blur a quantile,
 * so each path draws the level below which its chance counts as a touch.
 */
function logsOfUntouched({ asset, level, side }: Barrier, scenarios: Scenarios, times: readonly number[]): Form[] {
  const owner = [...scenarios.today.assets.values()].indexOf(asset);
  const stream = { seed: scenarios.request.seed, purpose: PURPOSE.barriers, owner };
  const draw = scenarios.derive((_, path) => normalCdf(normalOfWord(randomWords(stream, path, 0)[side > 0 ? 0 : 1])));
  const distanceAt = (time: number): Form => scaled(shifted(scenarios.logSpot(asset, time), -log(level)), side);
  const volatility = volatilityOf(asset, scenarios);
  let chance = constantForm(1);
  return times.map((time, i) => {
    const earlier = times[i - 1] ?? 0;
    const [before, from, to] = [chance, distanceAt(earlier), distanceAt(time)];
    const variance = volatility * volatility * (time - earlier);
    const now = scenarios.derive((cells) => {
      const a = valueIn(cells, from);
      const b = valueIn(cells, to);
      return a > 0 && b > 0 ? valueIn(cells, before) * -expm1((-2 * a * b) / variance) : 0;
    });
    chance = now;
    return scenarios.derive((cells) => (valueIn(cells, now) > valueIn(cells, draw) ? 0 : LOG_OF_ZERO));
  });
}
