import type { Problem } from '@tailgrid/contracts';
import { exp, expm1, log } from '@tailgrid/numerics';
import { yearsTo } from '../asset-model.ts';
import { discountFactor } from '../curve.ts';
import { absentFrom, foreignTo, namesIn } from '../parameters.ts';
import type { RatePath } from '../rates/model.ts';
import { meanDiscount, SQUARE_ROOT_RANGES, SquareRootPath, type SquareRootProcess } from '../square-root-process.ts';
import type { DividendSettings, IndexSettings } from './settings.ts';

const DEFAULT_SLOPE = 0.3;
const LINKED_TERM = 10;
const HIGHEST_LINKED_YIELD = 0.1;

export function* dividendProblems(dividend: DividendSettings): Iterable<Problem> {
  const { model } = dividend;
  if (model !== 'cir') yield* foreignTo(model, dividend, namesIn(SQUARE_ROOT_RANGES));
  else for (const name of absentFrom(dividend, SQUARE_ROOT_RANGES)) yield { path: [name], message: 'is required' };
  if (model !== 'rate-linked') yield* foreignTo(model, dividend, ['slope']);
  else if (dividend.yield > HIGHEST_LINKED_YIELD)
    yield {
      path: ['yield'],
      message: `must be at most ${HIGHEST_LINKED_YIELD} when it follows rates, got ${dividend.yield}`,
    };
}

/** The share of its total return that a price keeps after its dividends, rent or foreign interest, as seen today. */
export function retained({ dividend, curve }: IndexSettings, years: number): number {
  if (curve) return discountFactor(curve, years);
  if (dividend?.model === 'cir') return meanDiscount(dividend as SquareRootProcess, 1, years)(dividend.yield);
  return exp(-(dividend?.yield ?? 0) * years);
}

/** Of an index that is fitted to options. */
export function dividendDoubts({ dividend }: IndexSettings): string[] {
  if (!dividend || dividend.model === 'constant' || dividend.slope === 0 || dividend.sigma === 0) return [];
  return ['is fitted as if its dividends were certain: on the paths they vary, which moves the prices of its options.'];
}

/** At year ends from 0: the yield, and what it has added up to. */
export interface IncomePath {
  readonly levels: Float64Array;
  readonly integrals: Float64Array;
  simulate(rates: RatePath, gains: Float64Array): void;
}

export function incomePath(settings: IndexSettings, horizon: number): IncomePath {
  const { dividend } = settings;
  if (dividend?.model === 'cir') {
    const path = new SquareRootPath(dividend as SquareRootProcess, dividend.yield, horizon);
    return { levels: path.levels, integrals: path.integrals, simulate: (_, gains) => path.simulate(gains) };
  }
  const levels = new Float64Array(horizon + 1).fill(dividend?.yield ?? 0);
  const integrals = Float64Array.from(yearsTo(horizon), (year) => -log(retained(settings, year)));
  return {
    levels,
    integrals,
    simulate(rates) {
      if (dividend?.model !== 'rate-linked') return;
      const longRate = (year: number): number => expm1(-log(rates.curveAt(year)[LINKED_TERM]) / LINKED_TERM);
      for (let year = 1, today = longRate(0); year <= horizon; year++) {
        const linked = levels[0] + (dividend.slope ?? DEFAULT_SLOPE) * (longRate(year) - today);
        levels[year] = Math.min(Math.max(linked, 0), HIGHEST_LINKED_YIELD);
        integrals[year] = integrals[year - 1] + levels[year - 1];
      }
    },
  };
}
