import type { RegimesResult } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import { cellsOf, type GridCell } from '../grid.ts';
import { inBp, type Score, scoresOn } from '../scores.ts';
import { type History, MISSING, type Model, type RegimesRequest } from '../settings.ts';

export interface ShownDate {
  readonly date: string;
  readonly role: string;
  readonly axis1: number;
  readonly axis2: number;
  /** With its missing quotes filled. */
  readonly meanVolatility: number;
  /** Of each method in turn. */
  readonly errorsBp: readonly number[];
  readonly quotes: readonly number[];
  readonly filled: readonly (GridCell & { readonly volatility: number })[];
}

export interface Shown extends Pick<RegimesResult, 'training' | 'surfaces'> {
  readonly request: RegimesRequest;
  readonly model: Model;
  readonly cells: readonly GridCell[];
  readonly dates: readonly ShownDate[];
  readonly scores: Record<'training' | 'test', Score[]>;
}

export function shown(request: RegimesRequest, result: RegimesResult): Shown {
  const model = request.model ?? (result.model as Model);
  const cells = cellsOf(model.grid);
  const dates = result.dates.map(({ date, role, at: [axis1, axis2], errors, filled }, i) => {
    const { volatilities: quotes } = (request.history as History).surfaces[i];
    return {
      date,
      role,
      axis1,
      axis2,
      quotes,
      meanVolatility: mean([...quotes.filter((quote) => quote !== MISSING), ...filled]),
      errorsBp: errors.map(({ meanAbsolute }) => inBp(meanAbsolute)),
      filled: cells
        .filter((_, cell) => quotes[cell] === MISSING)
        .map((cell, gap) => ({ ...cell, volatility: filled[gap] })),
    };
  });
  const scores = { training: scoresOn('training', result.dates), test: scoresOn('test', result.dates) };
  return { request, model, cells, dates, scores, training: result.training, surfaces: result.surfaces };
}
