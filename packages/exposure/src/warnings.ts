import type { ExposureWrongWay } from '@tailgrid/contracts';
import { endOf } from './book/book.ts';
import { MOST_EVENTS } from './book/grid.ts';
import { leastCloseOutDays, marginPeriodOfRisk } from './book/margin.ts';
import { rateDriverOf } from './book/today.ts';
import { isInBand } from './measures/limits.ts';
import { pathsForBound } from './measures/ranks.ts';
import { curveIndexOf } from './models/drivers.ts';
import type { Setup } from './rounds/workspace.ts';
import { MOST_WRONG_WAY_PATHS } from './rounds/wrong-way.ts';
import { DAYS_A_YEAR, tidy } from './time.ts';

const MOST_NAMES = 5;
const LEAST_EFFECTIVE_PATHS = 500;

/** A sentence that ends in a few names, or none if there are no names. */
export function naming(sentence: string, all: readonly string[]): string[] {
  const names = [...new Set(all)];
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return names.length > 0 ? [`${sentence}: ${names.slice(0, MOST_NAMES).join(', ')}${more}.`] : [];
}

export function warningsOf(setup: Setup, wrongWay: readonly ExposureWrongWay[]): string[] {
  return [...onTimes(setup), ...onPaths(setup, wrongWay), ...onBook(setup), ...onRates(setup), ...onMarket(setup)];
}

function* onTimes({ request, book, grid: { times, isThinned } }: Setup): Iterable<string> {
  const [horizon, end] = [times[times.length - 1], endOf([...book.positions.values()])];
  if (horizon < end)
    yield `The times end at ${horizon} years, and the trades at ${end}: peaks, averages, limits and CVA cover only those times.`;
  if (isThinned)
    yield `The trades pay on over ${MOST_EVENTS} dates, so the grid leaves those out, and may miss a peak just before one.`;
  yield* naming(
    'Some trades end by the first time, so only their exposure today is seen',
    [...book.positions].filter(([, { end }]) => end > tidy(1 / DAYS_A_YEAR) && end <= times[1]).map(([id]) => id),
  );
  const blind = request.limits.filter(
    (limit) => (limit.from ?? 0) < end && !times.some((time) => isInBand(limit, time)),
  );
  yield* naming(
    'No time falls in the band of a limit, so it is not checked',
    blind.map(({ group }) => group),
  );
}

function* onPaths(
  { request: { paths, level, confidence } }: Setup,
  wrongWay: readonly ExposureWrongWay[],
): Iterable<string> {
  const [oneSided, twoSided] = [confidence, (1 + confidence) / 2].map((chance) => pathsForBound(level, chance));
  if (paths < twoSided)
    yield `${paths} paths give the PFE no upper end to its interval: that needs ${twoSided}, and a one-sided bound ${oneSided}.`;
  if (wrongWay.length > 0 && paths > MOST_WRONG_WAY_PATHS)
    yield `Wrong-way risk uses the first ${MOST_WRONG_WAY_PATHS} paths.`;
  yield* naming(
    `Exposure given default rests, at some times, on fewer than ${LEAST_EFFECTIVE_PATHS} effective paths`,
    wrongWay.filter(({ effectivePaths }) => effectivePaths < LEAST_EFFECTIVE_PATHS).map(({ nettingSet }) => nettingSet),
  );
}

function* onBook({ request, book, creditSets }: Setup): Iterable<string> {
  const sets = book.nettingSets;
  const short = sets.flatMap(({ id, margin, positions }) => {
    const floor = margin ? leastCloseOutDays(margin, positions.length) : 0;
    if (!margin || margin.closeOutDays >= floor) return [];
    return `${id} (${margin.closeOutDays} days against ${floor}; margin period of risk ${marginPeriodOfRisk(margin)})`;
  });
  yield* naming('The close-out period is below the Basel floor', short);
  const used = new Set(sets.map(({ id }) => id));
  yield* naming(
    'Some netting sets have no trades, and are left out',
    request.nettingSets.map(({ id }) => id).filter((id) => !used.has(id)),
  );
  const ended = [...book.positions].filter(([, { end }]) => end <= 0);
  yield* naming(
    'Some trades end today, and have no exposure',
    ended.map(([id]) => id),
  );
  if (creditSets.length === 0 && !book.bank) return;
  const riskless = sets.filter(({ counterparty }) => !counterparty.credit).map(({ counterparty }) => counterparty.id);
  yield* naming('Some counterparties have no hazard rate or spread, and so no CVA or DVA', riskless);
}

function* onRates({ request, book }: Setup): Iterable<string> {
  const currencies = [...book.today.assets.values()].filter(({ kind, hullWhite }) => kind === 'currency' && !hullWhite);
  const certain = currencies.filter(({ name }) => curveIndexOf(request, name) < 0);
  const floating = new Set(
    [...book.positions.values()].flatMap(({ contract }) =>
      contract.flows.flatMap((flow) => (flow.floating ? [flow.asset] : [])),
    ),
  );
  yield* naming(
    'Without hullWhite, rates follow the forwards, so swaps have no interest rate risk in',
    certain.filter((currency) => floating.has(currency)).map(({ name }) => name),
  );
  const correlated = new Set(request.market.correlations.flatMap(({ first, second }) => [first, second]));
  yield* naming(
    'Without hullWhite a rate is not random, so its correlations are not used',
    certain.map(rateDriverOf).filter((driver) => correlated.has(driver)),
  );
}

function* onMarket({ request, book }: Setup): Iterable<string> {
  if (request.measure !== 'riskNeutral') return;
  const assets = [...book.today.assets.values()];
  yield* naming(
    'The measure is risk-neutral, so a drift is not used, and paths have the implied volatility',
    assets
      .filter((asset) => asset.drift !== undefined || asset.simulationVol !== asset.impliedVol)
      .map(({ name }) => name),
  );
}
