import { type Codec, checkedCodecOf, type Problem } from '@tailgrid/contracts';
import { AutoencoderNetwork } from '@tailgrid/learning/autoencoders';
import type { z } from 'zod';
import { cellCount, cellName, cellsOf, type Grid, gridFault, type Market, MOST_VOLATILITY } from './grid.ts';
import {
  type History,
  MISSING,
  MOST_QUOTES,
  type Model,
  type RegimesRequest,
  regimesFields,
  shapeOf,
} from './settings.ts';
import { isComplete, trainingSurfaces } from './split.ts';

const FEWEST_TRAINING_DATES = 16;
/** With no more quotes than coordinates, any date fits exactly. */
const FEWEST_QUOTES = 3;

export function gridOf({ model, history }: RegimesRequest): Grid {
  return (model ?? (history as History)).grid;
}

function* problemsOf(request: RegimesRequest): Iterable<Problem> {
  const { history, model, market } = request;
  if (!history && !model) return yield { path: ['history'], message: 'is required, unless there is a model' };
  const unsound = [
    ...(model ? modelProblems(model, market) : []),
    ...(history ? historyProblems(history, request) : []),
  ];
  if (unsound.length > 0) return yield* unsound;
  if (!model) yield* trainingProblems(request, history as History);
  for (const key of ['test', 'network', 'training'] as const)
    if (model && request[key])
      yield { path: [key], message: 'does not apply to a saved model, which is not trained again' };
  yield* surfaceProblems(request);
}

function* modelProblems(model: Model, market: Market): Iterable<Problem> {
  if (model.market !== market) return yield { path: ['market'], message: `must be ${model.market}, as in the model` };
  const fault = gridFault(model.grid, market);
  if (fault) return yield { path: ['model', 'grid'], message: fault };
  const cells = cellCount(model.grid);
  const lengths: [(string | number)[], readonly number[], number][] = [
    [['centres'], model.centres, cells],
    [['spreads'], model.spreads, cells],
    [['meanSurface'], model.meanSurface, cells],
    [['weights'], model.weights, new AutoencoderNetwork(shapeOf(model.grid, model.network)).layers.size],
  ];
  for (const [i, { loadings }] of model.components.entries()) lengths.push([['components', i], loadings, cells]);
  for (const [path, { length }, wanted] of lengths)
    if (length !== wanted) yield { path: ['model', ...path], message: `must have ${wanted} numbers, got ${length}` };
  const [a, b, c, d] = model.axes;
  if ([a * a + b * b - 1, c * c + d * d - 1, a * c + b * d].some((gap) => Math.abs(gap) > 1e-9))
    yield { path: ['model', 'axes'], message: 'must be two unit vectors at right angles' };
}

function* historyProblems({ grid, surfaces }: History, { market, model }: RegimesRequest): Iterable<Problem> {
  const at = (message: string): Problem => ({ path: ['history'], message });
  const cells = cellCount(grid);
  const fault = gridFault(grid, market);
  if (fault) return yield at(fault);
  if (model && JSON.stringify(grid) !== JSON.stringify(model.grid))
    return yield at("must have the model's expiries and tenors");
  if (surfaces.length * cells > MOST_QUOTES) return yield at(`has over ${MOST_QUOTES} quotes, the limit`);
  const mostVolatility = MOST_VOLATILITY[market];
  for (const [i, { date, volatilities }] of surfaces.entries()) {
    const quoted = volatilities.filter((volatility) => volatility !== MISSING).length;
    if (i > 0 && date <= surfaces[i - 1].date) return yield at(`its dates must rise, and ${date} does not`);
    if (volatilities.length !== cells)
      return yield at(`${date} must have ${cells} volatilities, got ${volatilities.length}`);
    if (Math.max(...volatilities) > mostVolatility) return yield at(`${date} has a volatility above ${mostVolatility}`);
    if (quoted < Math.min(cells, FEWEST_QUOTES))
      yield at(`${date} needs at least ${FEWEST_QUOTES} quotes, and has ${quoted}`);
  }
}

function* trainingProblems(request: RegimesRequest, { grid, surfaces }: History): Iterable<Problem> {
  const { test } = request;
  if (test && (test.share !== undefined) === test.periods.length > 0)
    return yield { path: ['test'], message: 'needs either share or periods' };
  for (const [i, { from, to }] of (test?.periods ?? []).entries())
    if (!surfaces.some((surface) => from <= surface.date && surface.date <= to && isComplete(surface)))
      yield { path: ['test', 'periods', i], message: `holds no complete date of the history, from ${from} to ${to}` };

  const training = trainingSurfaces(request);
  if (training.length < FEWEST_TRAINING_DATES) {
    const gappy = surfaces.find((surface) => !isComplete(surface));
    const example = gappy
      ? `; ${gappy.date}, for one, lacks ${cellName(cellsOf(grid)[gappy.volatilities.indexOf(MISSING)])}`
      : '';
    const message = `needs ${FEWEST_TRAINING_DATES} dates with every quote, besides those of the test, and has ${training.length}${example}`;
    yield { path: ['history'], message };
  } else if (
    training.every(({ volatilities }) =>
      volatilities.every((volatility, cell) => volatility === training[0].volatilities[cell]),
    )
  )
    yield { path: ['history'], message: 'has the same quotes on every training date' };
}

function* surfaceProblems(request: RegimesRequest): Iterable<Problem> {
  const { history, decode, samples, interpolate } = request;
  if (!history && decode.length + samples === 0)
    yield { path: ['model'], message: 'has nothing to do: give history, decode or samples' };
  for (const [i, { name }] of decode.entries())
    if (decode.findIndex((other) => other.name === name) < i)
      yield { path: ['decode', i, 'name'], message: `${name} is used twice` };
  for (const end of ['from', 'to'] as const)
    if (interpolate && !history?.surfaces.some(({ date }) => date === interpolate[end]))
      yield { path: ['interpolate', end], message: `${interpolate[end]} is not a date of the history` };
  const most = Math.floor(MOST_QUOTES / cellCount(gridOf(request)));
  if (samples > most)
    yield { path: ['samples'], message: `must be at most ${most} for surfaces of this size, got ${samples}` };
}

/** Every rule and limit of a request. */
export const regimesRequestSchema: z.ZodType<RegimesRequest> = regimesFields.superRefine((request, context) => {
  if (context.issues.length > 0) return;
  for (const { path = [], message } of problemsOf(request))
    context.addIssue({ code: 'custom', path: [...path], message });
});

export const regimesRequest: Codec<RegimesRequest> = checkedCodecOf('RegimesRequest', regimesRequestSchema);
