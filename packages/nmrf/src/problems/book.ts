import type { Problem } from '@tailgrid/contracts';
import { dateOf, dateText } from '@tailgrid/market/dates';
import type { Book, Unit } from '../book.ts';
import { during, fallbackAdvice, fallbackOf, fewestReturns } from '../calibration.ts';
import { type Candidates, candidatesOf, searchOf } from '../candidates.ts';
import type { Factor } from '../factor.ts';
import { modellableHeld } from '../rounds/modellable.ts';
import { RULE_SETS, RULES, type RuleSet, ruleSetsOf } from '../rules.ts';
import { problem, under } from './inputs.ts';

const MOST_CANDIDATE_CHARGES = 20_000_000;

/** What would stop a charge, as far as counting can tell. */
export function* bookProblems(book: Book): Iterable<Problem> {
  const dates = [...dateProblems(book)];
  yield* dates;
  if (dates.length > 0) return;
  const classes = candidatesOf(book);
  const charges = classes.reduce((count, { units, windows }) => count + units.length * windows.length, 0);
  if (charges > MOST_CANDIDATE_CHARGES) {
    yield problem(
      `needs ${charges} charges, and the limit is ${MOST_CANDIDATE_CHARGES}; raise stepDays`,
      'stressSearch',
    );
    return;
  }
  for (const factor of book.factors)
    if (factor.hasPosition) yield* under(levelProblems(factor, book), 'factors', factor.index);
  for (const candidates of classes) for (const unit of candidates.units) yield* unitProblems(unit, candidates, book);
  yield* jointProblems(modellableHeld(book), 'the modellable factors with positions');
}

function* dateProblems({ request, referenceDate, calendar }: Book): Iterable<Problem> {
  const { stressPeriod } = request;
  const { from } = searchOf(request);
  if (referenceDate === undefined) return;
  const message = `must not be after the reference date, ${dateText(referenceDate)}`;
  if (from && dateOf(from) > referenceDate) yield problem(message, 'stressSearch', 'from');
  if (!stressPeriod) return;
  const { first, last } = calendar.windowOf(stressPeriod);
  if (dateOf(stressPeriod.to) > referenceDate)
    yield problem(`${message}; move it, or set referenceDate`, 'stressPeriod', 'to');
  else if (last < first) yield problem('has no business day', 'stressPeriod');
}

function* levelProblems(factor: Factor, book: Book): Iterable<Problem> {
  const { level, floor = -Infinity } = factor;
  const fallback = fallbackOf(factor, book, RULE_SETS.eu);
  const relativeWeight = fallback && fallback.route !== 'similarFactor' && factor.riskWeightType === 'relative';
  if (relativeWeight && fallback.riskWeight > RULES.fallback.mostRelativeWeight) {
    const message = `${factor.id} takes a relative weight of ${fallback.riskWeight}, and none is above 100%; write a fraction or a percent sign, or set riskWeightType to absolute`;
    yield problem(message, fallback.route === 'riskWeight' ? 'riskWeight' : 'curve');
  }
  if (level === undefined) {
    if (factor.needsLevel || relativeWeight)
      yield problem(
        "is required, or an observation up to the reference date, since the losses depend on today's value",
        'level',
      );
  } else if (level < floor) yield problem(`today's value, ${level}, is below the floor, ${floor}`, 'level');
  else if (relativeWeight && !(level > 0))
    yield problem(`must be above 0 for a relative risk weight, got ${level}`, 'level');
}

function* unitProblems(unit: Unit, candidates: Candidates, book: Book): Iterable<Problem> {
  const { windows } = candidates;
  const [first] = unit.factors;
  if (unit.method === 'supervisory') {
    for (const { position, input, index } of unit.factors) {
      const message = position.isBounded
        ? 'is not used, since this position has a largest possible loss; remove it'
        : "is required, since this position's loss has no known limit";
      if (position.isBounded === (input.supervisoryLoss !== undefined))
        yield problem(message, 'factors', index, 'supervisoryLoss');
    }
    return;
  }
  if (unit.method === 'direct') {
    const most = windows.reduce((count, window) => Math.max(count, fewestReturns(unit, window)), 0);
    const message = `direct needs ${RULES.leastReturns.direct} returns in the stress period, and ${unit.id} has ${windows.length > 1 ? 'at most ' : ''}${most}`;
    if (most < RULES.leastReturns.direct) yield problem(message, 'factors', first.index, 'method');
    yield* jointProblems(unit.factors, `the factors of the bucket ${unit.id}`);
  }
  for (const factor of unit.factors) {
    const messages = ruleSetsOf(book.request).flatMap(
      (name) => lackOf(factor, unit, candidates, book, RULE_SETS[name]) ?? [],
    );
    if (messages.length > 0) yield problem(messages[0], 'factors', factor.index);
  }
}

/** Why a factor would have no shocks in some window. */
function lackOf(factor: Factor, unit: Unit, { windows }: Candidates, book: Book, rules: RuleSet): string | undefined {
  const least = RULES.leastReturns.sigma;
  const fallback = fallbackOf(factor, book, rules);
  if (fallback && fallback.route !== 'similarFactor') return undefined;
  const similar = fallback?.similar;
  const window = windows.find((one) => fewestReturns(unit, one) < least && (similar?.returnCountIn(one) ?? 0) < least);
  if (!window) return undefined;
  const subject = unit.bucket ? `a factor in the bucket of ${factor.id}` : factor.id;
  const lack = `${subject} has ${fewestReturns(unit, window)} of the ${least} returns needed${during(factor, window, book)}`;
  return similar
    ? `${lack}, and ${similar.id}, which it is similarTo, has only ${similar.returnCountIn(window)}`
    : `${lack}, so it takes the fallback method; ${fallbackAdvice(rules)}`;
}

/** Joint losses are matched by date, or else by place. */
function* jointProblems(factors: readonly Factor[], subject: string): Iterable<Problem> {
  const shapeOf = ({ input }: Factor): number => (input.observations ? -1 : input.returns.length);
  const odd = factors.find((factor) => shapeOf(factor) !== shapeOf(factors[0]));
  if (odd) yield problem(`${subject} must all have observations, or all equally many returns`, 'factors', odd.index);
}
