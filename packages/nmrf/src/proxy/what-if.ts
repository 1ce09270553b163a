import type {
  NmrfCharge,
  NmrfCompletion,
  NmrfModelScore,
  NmrfProxy,
  NmrfProxyCapital,
  NmrfWhatIf,
} from '@tailgrid/contracts';
import type { Executor } from '@tailgrid/engine';
import type { Window } from '@tailgrid/market/dates';
import { groupedBy, sum } from '@tailgrid/numerics';
import { aggregate } from '../aggregate.ts';
import type { Book, Unit } from '../book.ts';
import type { Flagged } from '../flags.ts';
import { onCommonStarts, summed } from '../history.ts';
import type { NmrfRequest } from '../settings.ts';
import { chargeOfLosses } from './completion.ts';
import { LEAST_OBSERVED_DAYS, type ProxyPlan, planOf, proxiedUnits } from './plan.ts';
import { refitTask } from './refit.ts';
import { better, foldBatchesOf, tune } from './tuning.ts';

interface Completed {
  readonly unit: Unit;
  readonly completion: NmrfCompletion;
  readonly proxy: NmrfProxy;
}

const plansOf = (book: Book): ProxyPlan[] => proxiedUnits(book).map((unit) => planOf(unit, book));
const canBeFitted = ({ observedDays }: ProxyPlan): boolean => observedDays >= LEAST_OBSERVED_DAYS;

export function plannedFits(book: Book): number {
  return sum(
    plansOf(book)
      .filter(canBeFitted)
      .map((plan) => foldBatchesOf(plan).length + plan.settings.models.length),
  );
}

/** Fits the proxies, and compares the capital that they would give with the charges, which are in the book's order. */
export async function whatIfOf(
  book: Book,
  charges: readonly NmrfCharge[],
  windowOf: (unit: Unit) => Window,
  executor: Executor<NmrfRequest>,
): Promise<{ whatIf?: NmrfWhatIf; flagged: Flagged[] }> {
  const wanted = plansOf(book);
  const plans = wanted.filter(canBeFitted);
  const batches = (await tune(plans, executor)).flatMap((models, i) => {
    const best = models.reduce(better);
    return models.map((tuned) => ({ ...tuned, window: tuned === best ? windowOf(plans[i].unit) : undefined }));
  });
  const { refits } = await executor.run(refitTask, {
    label: 'fitting proxies',
    batches: batches.length,
    initial: { refits: [] },
    batchAt: (index) => batches[index],
    workAt: () => 1,
  });

  const completed = plans.flatMap((plan): Completed[] => {
    const own = refits.filter(({ unit }) => unit === plan.unit.index);
    const { completion, score } = own.find((refit) => refit.completion) ?? {};
    if (!completion || !score) return [];
    const models = own.map((refit) => refit.score as NmrfModelScore);
    const proxy = proxyOf(plan, completion, { models, model: score.model, ss: charges[plan.unit.index].ss });
    return [{ unit: plan.unit, completion, proxy }];
  });
  const flagged = [
    ...wanted.filter((plan) => !canBeFitted(plan)).map(({ unit }) => ({ id: unit.id, flags: ['tooFewForProxy'] })),
    ...refits.map(({ unit, flags }) => ({ id: book.units[unit].id, flags })),
    ...completed.map(({ unit, proxy }) => ({ id: unit.id, flags: proxy.capital?.helps ? [] : ['proxyDoesNotHelp'] })),
  ];
  if (completed.length === 0) return { flagged };
  const withData = completed.filter(({ unit }) => charges[unit.index].method !== 'fallback');
  const whatIf = {
    proxies: completed.map(({ proxy }) => proxy),
    portfolio: portfolioOf(completed, charges),
    keepingFallbacks: portfolioOf(withData, charges),
  };
  return { whatIf, flagged };
}

function proxyOf(
  { factor, features, observedDays, testDays }: ProxyPlan,
  { band, proxyCharge, reserve, volatilityRatio, trueCharge, points }: NmrfCompletion,
  { models, model, ss }: { models: NmrfModelScore[]; model: string; ss: number },
): NmrfProxy {
  return {
    factor: factor.id,
    target: factor.input.annuityFactor === undefined ? 'value' : 'price',
    features: features.length,
    observedDays,
    testDays,
    models,
    model,
    band,
    capital: compared({ ss, proxyCharge, reserve, unproxied: 0 }),
    volatilityRatio,
    trueCharge,
    points,
  };
}

/** Losses are summed by date within a risk class. Each class has its own stress period, so their charges add up. */
function portfolioOf(completed: readonly Completed[], charges: readonly NmrfCharge[]): NmrfProxyCapital {
  const proxied = new Set(completed.map(({ unit }) => unit.index));
  const byClass = [...groupedBy(completed, ({ unit }) => unit.riskClass).values()].map((members) => {
    const losses = members.map(({ completion }) => ({
      starts: completion.starts,
      values: Float64Array.from(completion.losses),
    }));
    return chargeOfLosses(summed(onCommonStarts(losses)));
  });
  return compared({
    ss: aggregate(charges).total,
    proxyCharge: sum(byClass),
    reserve: sum(completed.map(({ completion }) => completion.reserve)),
    unproxied: aggregate(charges.filter((_, index) => !proxied.has(index))).total,
  });
}

function compared(parts: Pick<NmrfProxyCapital, 'ss' | 'proxyCharge' | 'reserve' | 'unproxied'>): NmrfProxyCapital {
  const total = parts.proxyCharge + parts.reserve + parts.unproxied;
  return { ...parts, total, saving: parts.ss - total, helps: total < parts.ss };
}
