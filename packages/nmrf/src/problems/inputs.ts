import type { Problem } from '@tailgrid/contracts';
import { Calendar, DATE_RANGE, dateText, isInRange, isWeekend } from '@tailgrid/market/dates';
import { tabulatedHorizon } from '../factor.ts';
import { loosely } from '../names.ts';
import { RULE_SETS, RULES, ruleSetsOf } from '../rules.ts';
import { amount, type FactorInput, type NmrfRequest, type Series } from '../settings.ts';

export const MOST_PROBLEMS = 1000;
const LARGEST = amount.maxValue as number;
/** Below this, a swaption's volatility is likelier a fraction than a number of basis points. */
const LEAST_VOLATILITY_BP = 1;
const SHARED_IN_BUCKET = ['riskClass', 'status', 'group', 'method'] as const;
const CLASS_OF_GROUP = { idiosyncraticCredit: 'creditSpread', idiosyncraticEquity: 'equity' } as const;

export const problem = (message: string, ...path: (string | number)[]): Problem => ({ message, path });

export function* under(problems: Iterable<Problem>, ...start: (string | number)[]): Iterable<Problem> {
  for (const { message, path = [] } of problems) yield { message, path: [...start, ...path] };
}

/** What is wrong with a request as written, before anything is computed from it. */
export function* inputProblems(request: NmrfRequest): Iterable<Problem> {
  const { factors, stressPeriod, stressSearch } = request;
  if (stressPeriod && stressSearch)
    yield problem('cannot be given with stressPeriod, which fixes the period', 'stressSearch');

  const calendar = new Calendar(request.holidays);
  const byId = new Map(factors.toReversed().map((factor) => [factor.id, factor]));
  const firstInBucket = new Map(factors.toReversed().map((factor) => [factor.bucket, factor]));
  for (const [row, factor] of factors.entries()) {
    const first = factor.bucket === undefined ? undefined : firstInBucket.get(factor.bucket);
    const problems = [
      ...factorProblems(factor),
      ...linkProblems(factor, byId),
      ...ruleSetProblems(factor, request),
      ...(first ? bucketProblems(factor, first) : []),
      ...positionProblems(factor),
    ];
    yield* under(problems, 'factors', row);
    for (const field of ['observations', 'trueValues'] as const)
      if (factor[field]) yield* under(seriesProblems(factor[field], factor, calendar), 'factors', row, field);
  }
  const places = new Set<string>();
  for (const [row, { curve, maturity }] of request.riskWeights.entries()) {
    if (places.has(`${maturity} ${curve}`))
      yield problem(`${curve} has this maturity twice`, 'riskWeights', row, 'maturity');
    places.add(`${maturity} ${curve}`);
  }
  yield* spellingProblems(request);
}

/** Two spellings of one name would split a bucket or a curve. */
function* spellingProblems(request: NmrfRequest): Iterable<Problem> {
  const firsts = { bucket: new Map<string, string>(), curve: new Map<string, string>() };
  for (const table of ['factors', 'riskWeights'] as const) {
    const rows: readonly { bucket?: string; curve?: string }[] = request[table];
    for (const [row, names] of rows.entries()) {
      for (const field of ['bucket', 'curve'] as const) {
        const name = names[field];
        if (name === undefined) continue;
        const first = firsts[field].get(loosely(name)) ?? name;
        firsts[field].set(loosely(name), first);
        if (name !== first)
          yield problem(`"${name}" differs from "${first}" only in case or spacing`, table, row, field);
      }
    }
  }
}

function* factorProblems(factor: FactorInput): Iterable<Problem> {
  const { riskClass, subcategory, liquidityHorizon, group = 'other', returnType = 'absolute', level } = factor;
  const tabulated = tabulatedHorizon(factor);
  if (subcategory && !riskClass) yield problem('is required with a subcategory', 'riskClass');
  else if (subcategory && riskClass && !tabulated)
    yield problem(
      `must be one of ${Object.keys(RULES.horizonOf[riskClass]).join(', ')} for ${riskClass}`,
      'subcategory',
    );
  else if (!tabulated && !liquidityHorizon)
    yield problem('is required, or a riskClass and a subcategory', 'liquidityHorizon');
  else if (tabulated && liquidityHorizon && liquidityHorizon < tabulated)
    yield problem(`must be at least ${tabulated} for this subcategory, got ${liquidityHorizon}`, 'liquidityHorizon');

  if (group !== 'other' && riskClass && riskClass !== CLASS_OF_GROUP[group])
    yield problem(`${group} is for the class ${CLASS_OF_GROUP[group]}, not ${riskClass}`, 'group');
  if (factor.returns.length > 0 && factor.observations) yield problem('cannot be given with observations', 'returns');
  if (returnType !== 'absolute' && level !== undefined && !(level > 0))
    yield problem(`must be above 0 for ${returnType} returns, got ${level}`, 'level');
  if (factor.supervisoryLoss !== undefined && factor.method !== 'supervisory')
    yield problem('is only for the method supervisory', 'supervisoryLoss');
  if (factor.annuityFactor !== undefined && !factor.maturity)
    yield problem("is required with annuityFactor: it is the swaption's expiry", 'maturity');
  const stray = factor.verifiablePrices?.dates.findIndex((date) => !isInRange(date)) ?? -1;
  if (stray >= 0) yield problem(DATE_RANGE, 'verifiablePrices', 'dates', stray);
}

function* linkProblems(factor: FactorInput, byId: ReadonlyMap<string, FactorInput>): Iterable<Problem> {
  const { id, bucket, similarTo, annuityFactor } = factor;
  if (byId.get(id) !== factor) yield problem(`${id} names an earlier factor too`, 'id');
  if (bucket !== undefined && byId.has(bucket)) yield problem(`${bucket} names a factor too`, 'bucket');
  for (const field of ['similarTo', 'annuityFactor'] as const) {
    const other = factor[field];
    if (other !== undefined && (other === id || !byId.has(other)))
      yield problem(`must name another factor, got ${other}`, field);
  }
  const similar = byId.get(similarTo ?? '');
  const natureOf = ({ riskClass, subcategory, returnType = 'absolute' }: FactorInput): string =>
    [riskClass, subcategory, returnType].join();
  if (similar && natureOf(similar) !== natureOf(factor))
    yield problem(`${similar.id} must have the same riskClass, subcategory and returnType`, 'similarTo');
  const annuity = byId.get(annuityFactor ?? '');
  if (annuity && !annuity.observations?.values.every((value) => value > 0))
    yield problem(`${annuity.id} must have observations, all above 0`, 'annuityFactor');
}

function* ruleSetProblems({ method = 'stepwise', bucket }: FactorInput, request: NmrfRequest): Iterable<Problem> {
  for (const name of ruleSetsOf(request)) {
    const { methods, buckets } = RULE_SETS[name];
    if (!methods.includes(method))
      yield problem(`the rule set ${name} has no method ${method}, only ${methods.join(', ')}`, 'method');
    if (bucket !== undefined && !buckets) yield problem(`the rule set ${name} has no buckets`, 'bucket');
  }
}

function* bucketProblems(factor: FactorInput, first: FactorInput): Iterable<Problem> {
  const message = `must be the same as for ${first.id}, in the same bucket`;
  const [one, other] = [factor, first].map((input) => ({
    ...input,
    group: input.group ?? 'other',
    method: input.method ?? 'stepwise',
    liquidityHorizon: input.liquidityHorizon ?? tabulatedHorizon(input),
  }));
  for (const field of [...SHARED_IN_BUCKET, 'liquidityHorizon'] as const)
    if (one[field] !== other[field]) yield problem(message, field);
}

function* positionProblems(factor: FactorInput): Iterable<Problem> {
  const { swaptions, losses, floor = 0, level, observations, subcategory, liquidityHorizon } = factor;
  for (const [row, { strike, forward }] of swaptions.entries())
    if (strike !== undefined && forward === undefined)
      yield problem('is required with a strike', 'swaptions', row, 'forward');
  if (swaptions.length > 0) {
    const least = RULES.horizonOf.rates.volatility;
    if (subcategory && !/volatility/i.test(subcategory))
      yield problem(`must be a volatility, since the factor has swaptions, got ${subcategory}`, 'subcategory');
    else if (!subcategory && liquidityHorizon && liquidityHorizon < least)
      yield problem(
        `must be at least ${least} for a swaption's volatility, got ${liquidityHorizon}`,
        'liquidityHorizon',
      );
    if (floor < 0) yield problem(`must be at least 0 for a swaption's volatility, got ${floor}`, 'floor');
    const message = (value: number): string =>
      `must be a swaption's normal volatility in basis points, such as 55, got ${value}`;
    const row = observations?.values.findIndex((value) => value < LEAST_VOLATILITY_BP) ?? -1;
    if (level !== undefined && level < LEAST_VOLATILITY_BP) yield problem(message(level), 'level');
    if (observations && row >= 0) yield problem(message(observations.values[row]), 'observations', 'values', row);
  }
  const moves = new Set<number>();
  for (const [row, { move, loss }] of losses.entries()) {
    if (moves.has(move)) yield problem(`this factor has the move ${move} twice`, 'losses', row, 'move');
    if (move === 0 && loss !== 0) yield problem(`must be 0 where nothing moves, got ${loss}`, 'losses', row, 'loss');
    moves.add(move);
  }
}

function seriesProblems({ dates, values }: Series, factor: FactorInput, calendar: Calendar): Problem[] {
  const { id, returnType = 'absolute' } = factor;
  if (dates.length !== values.length || dates.length === 0)
    return [problem(`has ${dates.length} dates and ${values.length} values, and needs one or more of each, in pairs`)];
  const least = returnType === 'absolute' ? -LARGEST : 1 / LARGEST;
  const problems: Problem[] = [];
  for (let i = 0; i < dates.length && problems.length < MOST_PROBLEMS; i++) {
    const fault = dateFault(dates[i], i > 0 ? dates[i - 1] : -Infinity, id, calendar);
    if (fault) problems.push(problem(fault, 'dates', i));
    if (values[i] >= least && values[i] <= LARGEST) continue;
    const rule = Math.abs(values[i]) <= LARGEST ? `above 0 for ${returnType} returns` : `within ${LARGEST} of 0`;
    problems.push(problem(`must be ${rule}, got ${values[i]}`, 'values', i));
  }
  return problems;
}

function dateFault(date: number, previous: number, id: string, calendar: Calendar): string | undefined {
  if (!isInRange(date)) return DATE_RANGE;
  if (date === previous) return `${id} has two values on ${dateText(date)}; keep one`;
  if (date < previous) return `dates must rise, and ${dateText(date)} follows a later one`;
  if (calendar.isBusinessDay(date)) return undefined;
  return `${dateText(date)} is not a business day: it is ${isWeekend(date) ? 'in a weekend' : 'a holiday'}`;
}
