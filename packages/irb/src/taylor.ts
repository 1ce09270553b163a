import type { IrbCurvePoint, IrbMeanShares, IrbTaylor, IrbTaylorErrors } from '@tailgrid/contracts';
import {
  BARE_CORPORATE,
  capitalRequirement,
  type Derivatives,
  derivativesOf,
  driversOf,
  isDefaulted,
  type PdPart,
  pdPartOf,
  STUDY_GRID_AXES,
  type Terms,
  termsOf,
  weightPerCapital,
} from '@tailgrid/credit';
import type { Executor } from '@tailgrid/engine';
import { exp, log } from '@tailgrid/numerics';
import { bookOf } from './book.ts';
import { type Expansion, expansionOf, onAllDrivers, type Point, shocked, TERMS } from './expansion.ts';
import type { IrbRequest, Mode, Settings } from './settings.ts';
import { type Pass, pass } from './tally.ts';
import { derivativesRow, shockRows } from './taylor-rows.ts';

type Axes = Readonly<Record<keyof Point, readonly number[]>>;

const CURVE_PDS = Array.from({ length: 61 }, (_, i) => Number((0.0003 * exp((log(1000) * i) / 60)).toPrecision(3)));

const countOf = ({ pd, lgd, maturity }: Axes): number => pd.length * lgd.length * maturity.length;

/** Of all combinations of the axes' values, with PD changing slowest. */
function combinationAt({ pd, lgd, maturity }: Axes, index: number): Point {
  const line = Math.floor(index / maturity.length);
  return {
    pd: pd[Math.floor(line / lgd.length)],
    lgd: lgd[line % lgd.length],
    maturity: maturity[index % maturity.length],
  };
}

const combinationsOf = (axes: Axes): Point[] => Array.from({ length: countOf(axes) }, (_, i) => combinationAt(axes, i));

/** The weight around one point. */
export class Neighbourhood {
  readonly point: Point;
  readonly derivatives: Derivatives;
  readonly #terms: Terms;
  readonly #parts = new Map<number, PdPart>();

  constructor(terms: Terms, point: Point) {
    this.point = point;
    this.derivatives = derivativesOf(terms, point.pd, point.lgd, point.maturity);
    this.#terms = terms;
  }

  /** The change in the weight, exactly and by Taylor's terms. */
  change(shocks: Point, mode: Mode): { exact: number; terms: Expansion } {
    const { point } = this;
    const to = {
      pd: shocked('pd', point.pd, shocks.pd, mode),
      lgd: shocked('lgd', point.lgd, shocks.lgd, mode),
      maturity: shocked('maturity', point.maturity, shocks.maturity, mode),
    };
    return { exact: this.#weightAt(to) - this.#weightAt(point), terms: expansionOf(this.derivatives, point, to) };
  }

  #weightAt({ pd, lgd, maturity }: Point): number {
    const part = this.#parts.get(pd) ?? pdPartOf(this.#terms, pd);
    this.#parts.set(pd, part);
    return weightPerCapital(this.#terms.scaling) * capitalRequirement(this.#terms, part, lgd, maturity);
  }
}

/** Undefined for a loan in default. */
export function neighbourhoodOfLoan(request: IrbRequest, row: number): Neighbourhood | undefined {
  const loan = bookOf(request).loan(row);
  const terms = termsOf(loan, request.regime);
  return isDefaulted(loan) ? undefined : new Neighbourhood(terms, driversOf(loan, terms));
}

/** The formula of the grid and the curves. */
function studiedTerms({ regime, taylor }: IrbRequest): Terms {
  return taylor?.assetClass ? termsOf({ assetClass: taylor.assetClass }, regime) : BARE_CORPORATE;
}

export function taylorRows(request: IrbRequest): number {
  return request.taylor?.data === 'studyGrid' ? countOf(STUDY_GRID_AXES) : bookOf(request).size;
}

/** Its sums are grouped by shock: "shares 2", "errors 11". */
export const taylorPass: Pass = pass('taylor', 'expanding the formula', (request, tally) => {
  const settings = request.taylor as Settings<'taylor'>;
  const { data, mode, shocks, errorShocks } = settings;
  const terms = studiedTerms(request);
  const forShares = shocks.map((shock, i) => ({ group: `shares ${i}`, move: onAllDrivers(shock) }));
  const forErrors = combinationsOf(errorShocks).map((move, i) => ({ group: `errors ${i}`, move }));
  return (row) => {
    const around =
      data === 'studyGrid'
        ? new Neighbourhood(terms, combinationAt(STUDY_GRID_AXES, row))
        : neighbourhoodOfLoan(request, row);
    if (!around) return;
    if (data === 'portfolio') {
      const id = bookOf(request).ids.at(row);
      tally.record('derivatives', derivativesRow(id, around));
      for (const shockRow of shockRows(id, around, settings)) tally.record('taylor', shockRow);
    }
    for (const { group, move } of forShares) {
      const { exact, terms } = around.change(move, mode);
      const { order1, order2 } = terms;
      const shares = TERMS.map((term) => (order2 === 0 ? 0 : terms[term] / order2));
      tally.add(group, [1, order2 === 0 ? 0 : 1, exact, order1, order2, ...shares]);
    }
    for (const { group, move } of forErrors) {
      const { exact, terms } = around.change(move, mode);
      const [first, second] = [exact - terms.order1, exact - terms.order2];
      tally.add(group, [1, first * first, Math.abs(first), second * second, Math.abs(second)]);
    }
  };
});

export async function taylorOf(request: IrbRequest, executor: Executor<IrbRequest>): Promise<IrbTaylor> {
  const { shocks, errorShocks } = request.taylor as Settings<'taylor'>;
  const { groups, hashes } = await taylorPass.runOn(executor, taylorRows(request));
  const sumsOf = (group: string): number[] => groups.find(({ name }) => name === group)?.values as number[];
  const curves = curvesOf(request);
  if (groups.length === 0) return { points: 0, shares: [], errors: [], curves, hashes };
  return {
    points: groups[0].values[0],
    shares: shocks.map((shock, i) => meanShares(shock, sumsOf(`shares ${i}`))),
    errors: combinationsOf(errorShocks).map((move, i) => errorsOf(move, sumsOf(`errors ${i}`))),
    curves,
    hashes,
  };
}

function meanShares(shock: number, [all, points, exact, order1, order2, ...sums]: number[]): IrbMeanShares {
  const shares = points > 0 ? sums.map((sum) => sum / points) : [];
  return { shock, points, shares, exact: exact / all, order1: order1 / all, order2: order2 / all };
}

function errorsOf({ pd, lgd, maturity }: Point, [points, ...sums]: number[]): IrbTaylorErrors {
  const [mse1, mae1, mse2, mae2] = sums.map((sum) => sum / points);
  const errors = { rmse1: Math.sqrt(mse1), mae1, rmse2: Math.sqrt(mse2), mae2 };
  return { pdShock: pd, lgdShock: lgd, maturityShock: maturity, ...errors };
}

function curvesOf(request: IrbRequest): IrbCurvePoint[] {
  const { curves } = request.taylor as Settings<'taylor'>;
  const terms = studiedTerms(request);
  return combinationsOf({ ...curves, pd: curves.pd.length > 0 ? curves.pd : CURVE_PDS }).map((point) => ({
    ...point,
    derivatives: derivativesOf(terms, point.pd, point.lgd, point.maturity),
  }));
}
