import type { Problem } from '@tailgrid/contracts';
import type { Book } from '../book.ts';
import type { Factor } from '../factor.ts';
import { canBeProxied, isFitSource, type ProxyPlan, planOf, proxiedUnits } from '../proxy/plan.ts';
import { problem } from './inputs.ts';

const LEAST_SOURCES = 2;
const MOST = { proxies: 200, sources: 200, observedDays: 2000, days: 10_000 };

/** A proxy must rest on two or more modellable factors, the closest among them, and on none that is extrapolated. */
export function* proxyProblems(book: Book): Iterable<Problem> {
  const { proxies } = book.request;
  if (!proxies) return;
  const ids = new Set(book.factors.map(({ id }) => id));
  const proxiable = new Set(book.units.filter(canBeProxied).map(({ id }) => id));
  const faults = {
    factors: (id: string) =>
      proxiable.has(id) ? undefined : 'must be a non-modellable factor with observations and a position, in no bucket',
    sources: (id: string) => sourceFault(book.factorNamed(id)),
  };
  const named = (['factors', 'sources'] as const).flatMap((list) =>
    proxies[list].flatMap((id, i) => {
      const repeated = proxies[list].indexOf(id) < i;
      const fault = !ids.has(id) ? 'is not a factor' : repeated ? 'is listed twice' : faults[list](id);
      return fault ? [problem(`${id} ${fault}`, 'proxies', list, i)] : [];
    }),
  );
  yield* named;
  if (named.length > 0) return;

  const units = proxiedUnits(book);
  if (units.length === 0)
    yield problem('no non-modellable factor outside a bucket has observations and a position', 'proxies');
  else if (units.length > MOST.proxies)
    yield problem(
      `${units.length} factors would have proxies, and the limit is ${MOST.proxies}; list fewer`,
      'proxies',
      'factors',
    );
  else for (const unit of units) yield* planProblems(planOf(unit, book), book);
}

function sourceFault(factor: Factor): string | undefined {
  if (isFitSource(factor)) return undefined;
  if (!factor.modellable) return 'is not modellable';
  return factor.input.extrapolated ? 'is itself extrapolated' : 'has no observations';
}

function* planProblems({ factor, sources, window, observedDays }: ProxyPlan, book: Book): Iterable<Problem> {
  const inSources = (message: string): Problem => problem(`${factor.id} ${message}`, 'proxies', 'sources');
  if (sources.length < LEAST_SOURCES)
    yield inSources(`needs ${LEAST_SOURCES} modellable sources, and has ${sources.length}`);
  else if (sources.length > MOST.sources)
    yield inSources(`has ${sources.length} sources, and the limit is ${MOST.sources}`);
  else if (observedDays > MOST.observedDays || window.last - window.first >= MOST.days)
    yield inSources(
      `and its sources pass the limit of ${MOST.observedDays} observations in ${MOST.days} business days`,
    );

  const distance = distanceFrom(factor);
  const neighbours = book.factors.filter((other) => isFitSource(other) && distance(other) < Infinity);
  neighbours.sort((a, b) => distance(a) - distance(b));
  const used = neighbours.filter((other) => sources.includes(other));
  const passedOver = neighbours
    .slice(0, LEAST_SOURCES)
    .some((other, i) => !used[i] || distance(used[i]) > distance(other));
  const nearest = neighbours.slice(0, LEAST_SOURCES).map(({ id }) => id);
  if (passedOver)
    yield inSources(`must have the closest modellable points of its curve among its sources: ${nearest.join(', ')}`);
}

/** Squared, in years; infinite unless both are points of one curve or surface. */
function distanceFrom({ input: origin }: Factor): (other: Factor) => number {
  return ({ input: { curve, maturity, tenor = 0 } }) => {
    if (!curve || curve !== origin.curve || maturity === undefined || origin.maturity === undefined) return Infinity;
    const [along, across] = [maturity - origin.maturity, tenor - (origin.tenor ?? 0)];
    return along * along + across * across;
  };
}
