import { type Codec, checkedCodecOf, type Path, type Problem } from '@tailgrid/contracts';
import { REGIMES } from '@tailgrid/credit';
import { sha256 } from '@tailgrid/engine';
import type { z } from 'zod';
import { filterOf } from './add-ons.ts';
import { bookOf } from './book.ts';
import { hasCalculators } from './calculations.ts';
import type { PackedPortfolio } from './loans/fields.ts';
import { MOST_PROBLEMS, portfolioProblems } from './loans/problems.ts';
import { lossProblems } from './losses/problems.ts';
import { DRIVERS, type IrbRequest, irbFields, pdScaleFields, type Settings, workoutFields } from './settings.ts';

/** A schema with further rules, which are tried only on a value that passes it. */
function withRules<Value>(schema: z.ZodType<Value>, rules: (value: Value) => Iterable<Problem>): z.ZodType<Value> {
  return schema.superRefine((value, context) => {
    if (context.issues.length > 0) return;
    for (const { path = [], message } of rules(value)) {
      context.addIssue({ code: 'custom', path: [...path], message });
      if (context.issues.length === MOST_PROBLEMS) return;
    }
  });
}

function* pdScaleProblems({ history, order }: Settings<'pdScale'>): Iterable<Problem> {
  const [grades, ordered] = [new Set(history.map(({ grade }) => grade)), new Set(order)];
  for (const [row, { grade, obligors, defaults }] of history.entries()) {
    if (defaults > obligors)
      yield {
        path: ['history', row, 'defaults'],
        message: `must be at most the ${obligors} obligors, got ${defaults}`,
      };
    if (order.length > 0 && !ordered.has(grade))
      yield { path: ['history', row, 'grade'], message: `${JSON.stringify(grade)} is not in pdScale.order` };
  }
  for (const [i, grade] of order.entries()) {
    if (!grades.has(grade)) yield { path: ['order', i], message: `${JSON.stringify(grade)} has no history` };
    if (order.indexOf(grade) < i) yield { path: ['order', i], message: `${JSON.stringify(grade)} is given twice` };
  }
}

function* workoutProblems({ recoveries }: Settings<'workouts'>): Iterable<Problem> {
  const firstOfId = new Map(recoveries.toReversed().map((recovery) => [recovery.id, recovery]));
  for (const [row, recovery] of recoveries.entries()) {
    for (const field of ['exposure', 'pool'] as const) {
      const first = firstOfId.get(recovery.id)?.[field];
      if (recovery[field] !== first)
        yield {
          path: ['recoveries', row, field],
          message: `must be as in the first row of this id: ${first ?? 'empty'}`,
        };
    }
  }
}

export const pdScaleSchema: z.ZodType<Settings<'pdScale'>> = withRules(pdScaleFields, pdScaleProblems);
export const workoutSchema: z.ZodType<Settings<'workouts'>> = withRules(workoutFields, workoutProblems);

function* under(start: Path, problems: Iterable<Problem>): Iterable<Problem> {
  for (const { path = [], message } of problems) yield { path: [...start, ...path], message };
}

function* partProblems(request: IrbRequest): Iterable<Problem> {
  const { portfolio, attribution, addOns, losses, taylor, bank, pdScale, workouts } = request;
  const ofLoans = (path: Path, loans?: PackedPortfolio) => under(path, loans ? portfolioProblems(loans) : []);
  const needsLoans = attribution ?? addOns[0] ?? losses ?? taylor?.data === 'portfolio';
  if (!portfolio && (needsLoans || !(taylor || bank || hasCalculators(request))))
    yield { path: ['portfolio'], message: 'is required: {file: NAME}, or a list of rows' };
  yield* ofLoans(['portfolio'], portfolio);
  yield* ofLoans(['attribution', 'opening'], attribution?.opening);
  if (attribution) yield* under(['attribution'], orderProblems(attribution));
  if (bank) yield* under(['bank'], bankProblems(bank, request));
  if (pdScale) yield* under(['pdScale'], pdScaleProblems(pdScale));
  if (workouts) yield* under(['workouts'], workoutProblems(workouts));
}

function* orderProblems({ method, order }: Settings<'attribution'>): Iterable<Problem> {
  if (order.length === 0) return;
  if (method !== 'sequential') yield { path: ['order'], message: `is only for the method sequential, not ${method}` };
  else if (new Set(order).size < DRIVERS.length)
    yield { path: ['order'], message: `must name each of ${DRIVERS.join(', ')} once` };
}

function* bankProblems({ standardisedRwa, year }: Settings<'bank'>, { regime }: IrbRequest): Iterable<Problem> {
  const { outputFloor } = REGIMES[regime];
  if (standardisedRwa !== undefined && !outputFloor)
    yield { path: ['standardisedRwa'], message: `has no effect, since ${regime} has no output floor` };
  if (year !== undefined && !(outputFloor?.phaseIn && standardisedRwa !== undefined))
    yield { path: ['year'], message: 'is only for the output floor of crr3, which needs standardisedRwa' };
}

/** These read the loans, so the loans must be sound. */
function* bookProblems(request: IrbRequest): Iterable<Problem> {
  const { kinds } = bookOf(request);
  if (kinds.every((kind) => kind[request.groupBy] === undefined))
    yield { path: ['groupBy'], message: `names the column ${request.groupBy}, which no loan has` };
  for (const [i, addOn] of request.addOns.entries())
    if (!kinds.some(filterOf(addOn))) yield { path: ['addOns', i, 'where'], message: 'matches no loan' };
  if (request.losses) yield* lossProblems(request, request.losses);
}

/** Every rule and limit of a request. */
const irbRequestSchema: z.ZodType<IrbRequest> = withRules(withRules(irbFields, partProblems), (request) =>
  request.portfolio ? bookProblems(request) : [],
);

const codec = checkedCodecOf('IrbRequest', irbRequestSchema);
const decoded = new WeakMap<Uint8Array, { readonly hash: string; readonly request: IrbRequest }>();

/**
 * A request can take 100 MB. It is encoded into shared memory, so that every thread reads the same copy; and the same
 * bytes give the same object, since a run decodes them several times.
 */
export const irbRequest: Codec<IrbRequest> = {
  encode(request) {
    const bytes = codec.encode(request);
    const shared = Buffer.from(new SharedArrayBuffer(bytes.length));
    shared.set(bytes);
    return shared;
  },

  decode(bytes) {
    const hash = sha256(bytes);
    const known = decoded.get(bytes);
    // Text is decoded many times faster from a Buffer, and a thread is handed a plain array.
    const request =
      known?.hash === hash ? known.request : codec.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    decoded.set(bytes, { hash, request });
    return request;
  },
};
