import type { Curve } from '@tailgrid/contracts';
import { discountFactor, pathOfTables, yearlyDiscountFactors } from '@tailgrid/market';
import { yearsTo } from '@tailgrid/market/economy';
import { type Quote, quoteBookOf, someOf, swaptionName } from '@tailgrid/market/rates';
import { deflatedPayoff } from '../swaptions.ts';
import type { ScenarioTestsRequest } from './request.ts';

/** A deflated value over its price today. */
export interface GivenCheck {
  readonly asset: string;
  readonly year: number;
  valueOn(path: number): number;
}

/** The martingales that today's curve can judge, and a warning of those that it cannot. */
export function martingaleChecks(request: ScenarioTestsRequest): { checks: GivenCheck[]; warnings: string[] } {
  const { horizon, curve, exactMaturitiesOnly, tables, indices } = request;
  const years = yearsTo(horizon).slice(1);
  const cell = (path: number, year: number): number => path * horizon + year - 1;
  const check = (asset: string, year: number, today: number, priceOn: (path: number) => number): GivenCheck => ({
    asset,
    year,
    valueOn: (path) => (tables.deflators[cell(path, year)] * priceOn(path)) / today,
  });
  const bonds = [0, ...tables.terms].flatMap((term) => years.map((year) => ({ term, year })));
  const known = bonds.filter(({ term, year }) => !exactMaturitiesOnly || curve.maturities.includes(year + term));
  const held = (['equity', 'property'] as const).flatMap((name) =>
    tables[name].length > 0 ? { name, levels: tables[name] } : [],
  );
  const checks = [
    ...known.map(({ term, year }) =>
      term === 0
        ? check('deflator', year, discountFactor(curve, year), () => 1)
        : check(`bond${term}`, year, discountFactor(curve, year + term), (path) =>
            pathOfTables(tables, path).curve(year)(term),
          ),
    ),
    ...[...held, ...indices].flatMap(
      ({ name, levels, yieldCurve }: { name: string; levels: number[]; yieldCurve?: Curve }) =>
        years.map((year) =>
          check(name, year, yieldCurve ? discountFactor(yieldCurve, year) : 1, (path) => levels[cell(path, year)]),
        ),
    ),
  ];
  const untested = bonds.length - known.length;
  return {
    checks,
    warnings:
      untested > 0
        ? [
            `${untested} of ${bonds.length} deflators and bonds are not tested, as year 0 of the tables lacks their maturity; give a curve.`,
          ]
        : [],
  };
}

export interface GivenSwaption extends Quote {
  /** Deflated. */
  payoffOn(path: number): number;
}

/** The quotes that the tables' curves reach, and a warning of those that they do not. */
export function swaptionChecks({ horizon, curve, tables, swaptions, curves }: ScenarioTestsRequest): {
  checks: GivenSwaption[];
  warnings: string[];
} {
  if (!swaptions) return { checks: [], warnings: [] };
  const { quotes, warnings } = quoteBookOf(swaptions, curve);
  const deflators = new Float64Array(horizon + 1);
  const unreached: string[] = [];
  const checks = quotes.flatMap((quote): GivenSwaption[] => {
    const { expiry, tenor } = quote.swap;
    const { terms = [], zeroRates = [] } = curves.find(({ year }) => year === expiry) ?? {};
    if (!terms.some((term) => term >= tenor)) {
      unreached.push(swaptionName({ ...quote, expiry, tenor }));
      return [];
    }
    const payoffOn = (path: number): number => {
      const rates = zeroRates.slice(path * terms.length, (path + 1) * terms.length);
      deflators[expiry] = tables.deflators[path * horizon + expiry - 1];
      return deflatedPayoff(quote, {
        deflators,
        curveAt: () => yearlyDiscountFactors({ maturities: terms, rates }, tenor),
      });
    };
    return [{ ...quote, payoffOn }];
  });
  const lack =
    unreached.length > 0
      ? [`Swaptions beyond the horizon or the tables' longest term are not priced: ${someOf(unreached)}.`]
      : [];
  return { checks, warnings: [...warnings, ...lack] };
}
