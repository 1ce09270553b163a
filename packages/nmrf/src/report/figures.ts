import type { NmrfCapital } from '@tailgrid/contracts';
import { dateText } from '@tailgrid/market/dates';
import type { NmrfRequest, Series } from '../settings.ts';
import type { Shown } from './shown.ts';

/** For result.json, which holds small figures only. */
export function figuresOf({ referenceDate, factors, capital, comparison, whatIf, largest }: Shown): object {
  const modellable = factors.filter((factor) => factor.modellable).length;
  return {
    ...totalsOf(capital),
    referenceDate,
    counts: { modellable, nonModellable: factors.length - modellable, charges: capital.charges.length },
    largestCharges: largest.map(({ id, method, ss }) => ({ id, method, ss })),
    comparison: comparison && totalsOf(comparison),
    whatIf: whatIf && {
      portfolio: whatIf.portfolio,
      keepingFallbacks: whatIf.keepingFallbacks,
      proxies: whatIf.proxies.map(({ factor, model, capital }) => ({
        factor,
        model,
        ...capital,
        unproxied: undefined,
      })),
    },
  };
}

function totalsOf(capital: NmrfCapital): object {
  const { total, idiosyncraticCredit, idiosyncraticEquity, other, stressPeriods, modellableShortfall } = capital;
  return {
    ruleSet: capital.ruleSet,
    total,
    groups: { idiosyncraticCredit, idiosyncraticEquity, other },
    stressPeriods: stressPeriods.map(({ riskClass, from, to }) => ({ riskClass, from, to })),
    modellableShortfall,
  };
}

/** Values go by their dates, so that one more observation is one change. */
export function wholeRequestOf(request: NmrfRequest): object {
  const byDate = (series?: Series): object | undefined =>
    series && Object.fromEntries(series.dates.map((date, i) => [dateText(date), series.values[i]]));
  const asSet = (dates: readonly string[]): object => Object.fromEntries(dates.map((date) => [date, true]));
  const factors = request.factors.map((factor) => ({
    ...factor,
    observations: byDate(factor.observations),
    trueValues: byDate(factor.trueValues),
    verifiablePrices: factor.verifiablePrices && asSet(factor.verifiablePrices.dates.map(dateText)),
  }));
  return { ...request, holidays: asSet(request.holidays), factors };
}
