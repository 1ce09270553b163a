// Monthly histories that pass between calm and stress. They show how the study works, and say nothing of any market.
import { addMonths, dateOf, dateText, endOfMonth } from '@tailgrid/market/dates';
import { nominalRatesOf, normalVolatility, swapOf } from '@tailgrid/market/rates';
import { Draws, exp } from '@tailgrid/numerics';
import { cellsOf, type Grid, type Market } from './grid.ts';
import type { History } from './settings.ts';
import { streamFor } from './streams.ts';

const FIRST_MONTH = dateOf('2016-01-01');
/** The chance, each month, of passing from calm to stress or back. */
const SWITCH = 0.12;
/** Of each quote, as a share of it. */
const NOISE = 0.003;

/** `stress` is from 0 to 1. The two others wander, each with a standard normal law. */
interface State {
  readonly stress: number;
  readonly level: number;
  readonly shape: number;
}

const yearsUpTo = (last: number): number[] => Array.from({ length: last }, (_, year) => year + 1);

export const MADE_UP_GRIDS: Record<Market, Grid> = {
  equity: { expiries: yearsUpTo(20), tenors: [] },
  swaption: { expiries: yearsUpTo(30), tenors: yearsUpTo(30) },
};

export function madeUpHistory(market: Market, grid: Grid, months: number, seed: number): History {
  const draws = new Draws(streamFor(seed, 'madeUp'));
  const wander = (value: number): number => 0.8 * value + 0.6 * draws.normal();
  let stressed = false;
  let state: State = { stress: 0, level: 0, shape: 0 };
  const states = Array.from({ length: months }, () => {
    if (draws.uniform() < SWITCH) stressed = !stressed;
    state = { stress: (state.stress + Number(stressed)) / 2, level: wander(state.level), shape: wander(state.shape) };
    return state;
  });
  const surfaces = states.map((one, month) => {
    draws.startPath(month + 1);
    const smooth = market === 'equity' ? equityCurve(one, grid) : swaptionSurface(one, grid);
    const date = dateText(endOfMonth(addMonths(FIRST_MONTH, month)));
    return { date, volatilities: smooth.map((volatility) => volatility * exp(NOISE * draws.normal())) };
  });
  return { grid, surfaces, madeUp: true };
}

/** From a short volatility to a long one, the faster the higher the short one is. */
function equityCurve({ stress, level, shape }: State, { expiries }: Grid): number[] {
  const short = (0.14 + 0.2 * stress) * exp(0.12 * shape);
  const long = 0.2 * exp(0.08 * level);
  return expiries.map((expiry) => long + (short - long) * exp((-expiry * short) / 0.8));
}

/** Of a displaced LIBOR market model, on the month's own rate curve. */
function swaptionSurface({ stress, level, shape }: State, grid: Grid): number[] {
  const longRate = 0.022 + 0.007 * level;
  const shortRate = longRate - 0.015 + 0.02 * stress;
  const lastYear = Math.max(...grid.expiries) + Math.max(...grid.tenors);
  const discountFactors = [0, ...yearsUpTo(lastYear)].map((year) =>
    exp(-longRate * year - (shortRate - longRate) * 5 * (1 - exp(-year / 5))),
  );
  const hump = {
    a: 0.005 + 0.05 * stress,
    b: 0.014 * exp(0.15 * shape),
    c: 0.2 + 0.15 * stress,
    d: 0.05 + 0.012 * stress,
  };
  const pricer = nominalRatesOf({ ddlmm: { ...hump, theta: 1, kappa: 0, shift: 0.068, loadings: [] } }).pricer(
    discountFactors,
  );
  return cellsOf(grid).map(({ expiry, tenor }) => {
    const swap = swapOf(discountFactors, expiry, tenor as number);
    return normalVolatility({ swap, strikeOffset: 0 }, pricer(swap)(0));
  });
}
