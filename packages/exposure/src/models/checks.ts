import { InvalidInput, type Problem } from '@tailgrid/contracts';
import { historyProblems, quotedRates, tenorName } from '@tailgrid/market/curve-model';
import { familyOf, needsFit, shockModelProblems } from '@tailgrid/market/shocks';
import { SCRAMBLINGS } from '@tailgrid/market/sobol-paths';
import { priceDriverOf } from '../book/today.ts';
import { eachRow, enter, named, refusal, within } from '../refusal.ts';
import type { Setup } from '../rounds/workspace.ts';
import type { ExposureRequest } from '../settings.ts';
import { measureVolOf, type Target, targetsOf } from './drivers.ts';
import { lastDayOf, scheduledSetOf } from './scheduled-days.ts';
import {
  type CurveChoice,
  FEWEST_PRICES,
  MOST_SCHEDULE_DAYS,
  type ScheduleChoice,
  type ShockChoice,
} from './settings.ts';

function refuseAll(problems: Iterable<Problem>): void {
  const all = [...problems];
  if (all.length > 0) throw new InvalidInput(all);
}

/** Checks each entry of one of the models' lists. No two entries may be about the same thing. */
function checkList<Row>(
  list: string,
  rows: readonly Row[],
  field: string,
  check: (row: Row) => string | string[],
): void {
  const seen = new Map<string, Row>();
  eachRow(['models', list], rows, (row) => [check(row)].flat().map((name) => enter(seen, field, name, row)));
}

/** Throws `InvalidInput` if the chosen models do not fit the market or the book. */
export function checkModels(setup: Setup): void {
  const { request, book } = setup;
  const { curves, shocks, correlations, pools, marginSchedules } = request.models;
  checkSampling(request);
  checkList('curves', curves, 'currency', (curve) => checkCurve(curve, setup));
  const targets = targetsOf(request, book.today);
  checkList('shocks', shocks, 'driver', (choice) => checkShocks(choice, targets, request));
  checkList('correlations', correlations, 'second', (pair) => checkPair(pair, setup));
  checkList('pools', pools, 'name', ({ name, longRunMean, meanReversion, vol }) => {
    const absent = Object.entries({ longRunMean, meanReversion, vol }).filter(([, value]) => value === undefined);
    if (absent.length % 3 !== 0) throw refusal(absent[0][0], 'is required for a correlation that moves');
    return name;
  });
  checkList('marginSchedules', marginSchedules, 'nettingSet', (choice) => checkSchedule(choice, setup));
  checkTrades(setup);
}

function checkTrades({ request, book }: Setup): void {
  const pools = new Map(request.models.pools.map((pool) => [pool.name, pool]));
  const shocked = new Set(request.models.shocks.map(({ driver }) => driver));
  for (const table of ['trades', 'newTrades'] as const)
    eachRow(table, request[table], ({ type, underlying = '', pricing }) => {
      if (type === 'tranche') named(pools, 'underlying', underlying, 'among models.pools');
      if (pricing === 'regression' && shocked.has(priceDriverOf(book.today.asset('underlying', underlying))))
        throw refusal(
          'pricing',
          `must be grid, since a regression is fitted on normal shocks, and goes astray in the tails that models.shocks gives ${underlying}`,
        );
    });
}

function checkSampling({ models, paths, convergence }: ExposureRequest): void {
  if (models.sampling !== 'sobol') return;
  if (paths % SCRAMBLINGS !== 0)
    throw refusal(
      'paths',
      `must be a multiple of ${SCRAMBLINGS} for Sobol sampling, and is best a power of 2; got ${paths}`,
    );
  if (convergence) throw refusal('convergence', 'needs independent paths, and Sobol sampling has none');
}

function checkCurve(
  { currency: name, history, model, quotes }: CurveChoice,
  { request, book, creditSets }: Setup,
): string {
  const currency = book.today.currency('currency', name);
  if (request.measure === 'riskNeutral')
    throw refusal([], 'the curve model is not free of arbitrage, so it serves only the measure realWorld');
  if (creditSets.length > 0 && !currency.hullWhite)
    throw refusal([], `CVA is risk-neutral and cannot use the curve model, so ${currency.name} needs a hullWhite too`);
  refuseAll(historyProblems(history, model));
  const tenors = history.series.map(({ tenor }) => tenor);
  const rates = quotedRates(tenors, quotes, currency.logDiscount);
  const lowest = Math.min(...rates);
  if (!(lowest + model.shift > 0)) {
    const culprit = `today's ${tenorName(tenors[rates.indexOf(lowest)])} rate is ${lowest.toPrecision(4)}`;
    throw refusal(['model', 'shift'], `${culprit}, so a larger shift is needed; got ${model.shift}`);
  }
  return currency.name;
}

function checkShocks(choice: ShockChoice, targets: ReadonlyMap<string, Target>, request: ExposureRequest): string {
  const { driver, model, history, smile, stepsPerYear } = choice;
  const target = named(targets, 'driver', driver, `one of ${[...targets.keys()].slice(0, 30).join(', ')}`);
  const { kind, family } = familyOf(model);
  const given = [...(history.length > 0 ? ['history'] : []), ...(smile ? ['smile'] : [])];
  if ('asset' in target) {
    if (measureVolOf(target.asset, request) === 0)
      throw refusal('driver', 'has a volatility of 0, and so no shocks to replace');
    if (given.length > 1) throw refusal('smile', 'give this or a history, not both');
  } else {
    const [misplaced] = stepsPerYear === undefined ? given : ['stepsPerYear'];
    if (misplaced)
      throw refusal(misplaced, 'does not apply to a curve factor, which has the history and the steps of its curve');
    if ((model.sabr?.beta ?? 1) !== 1)
      throw refusal(['model', kind, 'beta'], 'must be 1 for a curve factor, which may be negative');
  }
  const evidence = smile ? 'smile' : history.length > 0 || 'curve' in target ? 'returns' : undefined;
  within(['model'], () => refuseAll(shockModelProblems(model, evidence ? [evidence] : [])));
  if (given.length > 0 && !needsFit(model))
    throw refusal(
      given[0],
      `is not used, since the model has its parameters; leave out ${family.essential.join(', ')} and the rest to fit them`,
    );
  if (history.length > 0) checkPrices(history);
  if (request.measure === 'riskNeutral' && model.regimes?.extraDrifts.some((drift) => drift !== 0))
    throw refusal(['model', kind, 'extraDrifts'], 'must be 0 under the measure riskNeutral');
  return driver;
}

function checkPrices(prices: readonly number[]): void {
  if (prices.length < FEWEST_PRICES)
    throw refusal('history', `needs at least ${FEWEST_PRICES} prices, got ${prices.length}`);
  const growth = prices[1] / prices[0];
  if (prices.slice(1).every((price, i) => Math.abs(price / prices[i] - growth) < 1e-12))
    throw refusal('history', 'has the same return on every step, so nothing can be fitted to it');
}

function checkPair(pair: { first: string; second: string }, { book: { today } }: Setup): string[] {
  for (const field of ['first', 'second'] as const)
    if (today.asset(field, pair[field]).kind !== 'equity') throw refusal(field, 'must be an equity');
  if (Math.abs(today.correlation(pair.first, pair.second)) === 1)
    throw refusal('second', 'must differ from first, and have a correlation with it that is between -1 and 1');
  return [pair.first, pair.second];
}

function checkSchedule(choice: ScheduleChoice, { book }: Setup): string {
  const set = scheduledSetOf(choice, book);
  if (!set?.margin)
    throw refusal('nettingSet', `${JSON.stringify(choice.nettingSet)} is not a netting set with trades and collateral`);
  if (set.positions.some(({ trade }) => trade.pricing === 'regression'))
    throw refusal(
      'nettingSet',
      'has a trade priced by regression, which a schedule cannot use; set its pricing to grid',
    );
  const { calls, days = lastDayOf(set) } = choice;
  if (days > lastDayOf(set))
    throw refusal('days', `must be at most ${lastDayOf(set)}, the last business day of the set`);
  if (days > MOST_SCHEDULE_DAYS)
    throw refusal('days', `is required, and at most ${MOST_SCHEDULE_DAYS}, for a set that lasts longer`);
  if (calls >= days) throw refusal('calls', `must be fewer than the ${days} days, got ${calls}`);
  return set.id;
}
