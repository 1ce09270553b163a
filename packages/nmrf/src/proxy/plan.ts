import type { Period, Window } from '@tailgrid/market/dates';
import { countUpTo } from '@tailgrid/market/dates';
import type { Book, Unit } from '../book.ts';
import type { Factor } from '../factor.ts';
import type { History } from '../history.ts';
import type { ProxySettings } from '../settings.ts';

/** Leaving one out must leave two. */
export const LEAST_OBSERVED_DAYS = 3;
const LEAST_DAYS_FOR_TEST = 30;
const TEST_SHARE = 0.2;
const FOLDS = 5;

/** How one factor's proxy is fitted. It follows from dates alone, and from no value. */
export interface ProxyPlan {
  readonly unit: Unit;
  readonly factor: Factor;
  readonly settings: ProxySettings;
  readonly sources: readonly Factor[];
  /** Never a period that was searched for: held-out values had a part in choosing that. */
  readonly stressFlag?: Period;
  readonly features: readonly string[];
  /** The days on which every feature is known without extrapolating. */
  readonly window: Window;
  readonly observedDays: number;
  /** The last observed days, which tuning does not see. */
  readonly testDays: number;
  readonly folds: number;
}

export const canBeProxied = ({ bucket, method, factors }: Unit): boolean =>
  !bucket && method !== 'supervisory' && factors[0].input.observations !== undefined;

export const isFitSource = ({ modellable, input }: Factor): boolean =>
  modellable && !input.extrapolated && input.observations !== undefined;

export function proxiedUnits({ request: { proxies }, units }: Book): Unit[] {
  if (!proxies) return [];
  return units.filter(
    (unit) => canBeProxied(unit) && (proxies.factors.length === 0 || proxies.factors.includes(unit.id)),
  );
}

export function planOf(unit: Unit, book: Book): ProxyPlan {
  const settings = book.request.proxies as ProxySettings;
  const [factor] = unit.factors;
  const sources =
    settings.sources.length > 0
      ? settings.sources.map((id) => book.factorNamed(id))
      : book.factors.filter((other) => isFitSource(other) && other.input.riskClass === unit.riskClass);
  const stressFlag = settings.stressFlag ?? book.request.stressPeriod;

  const annuities = [factor, ...sources].flatMap(({ input }) =>
    input.annuityFactor ? book.factorNamed(input.annuityFactor) : [],
  );
  const window = [...sources, ...annuities].reduce(
    ({ first, last }, other) => {
      const { days } = other.history as History;
      return { first: Math.max(first, days[0] ?? 0), last: Math.min(last, days.at(-1) ?? -1) };
    },
    { first: 0, last: book.referenceDay },
  );
  const { days } = factor.history as History;
  const observedDays = Math.max(0, countUpTo(days, window.last) - countUpTo(days, window.first - 1));
  const tested = observedDays >= LEAST_DAYS_FOR_TEST;
  return {
    unit,
    factor,
    settings,
    sources,
    stressFlag,
    features: [...sources.map(({ id }) => id), ...(stressFlag ? ['stress flag'] : [])],
    window,
    observedDays,
    testDays: tested ? Math.round(TEST_SHARE * observedDays) : 0,
    folds: tested ? FOLDS : observedDays,
  };
}
