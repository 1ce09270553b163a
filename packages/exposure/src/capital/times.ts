import { endOf, type NettingSet } from '../book/book.ts';
import { refusal } from '../refusal.ts';
import type { Setup } from '../rounds/workspace.ts';
import { naming } from '../warnings.ts';

/** Of the span that it is in. Each step counts at its end, where a trade that has matured is worth nothing. */
const LONGEST_STEP = 0.25 + 1e-6;

/** The default grid has the eve of each maturity, or else a warning of its own. */
const setsOnGivenTimes = ({ request, book }: Setup): NettingSet[] =>
  request.times.length + request.dates.length > 0
    ? book.nettingSets.filter(({ positions }) => endOf(positions) > 0)
    : [];

/** Throws `InvalidInput` if the internal model would not see the first year of some netting set. */
export function checkFirstYear(setup: Setup): void {
  const { request, book, grid } = setup;
  const field = request.dates.length > 0 && request.times.length === 0 ? 'dates' : 'times';
  const [first, horizon] = [grid.times[1], grid.times[grid.times.length - 1]];
  if (horizon < Math.min(endOf([...book.positions.values()]), 1))
    throw refusal(field, `end at ${horizon} years, and the EAD of the internal model needs the whole first year`);
  const unseen = setsOnGivenTimes(setup).find(({ positions }) => first > 1 || first >= endOf(positions));
  if (unseen)
    throw refusal(
      field,
      `start at ${first} years, and the EAD of the internal model needs some within the first year and the life of ${JSON.stringify(unseen.id)}; add some, or leave them out for the default grid`,
    );
}

export function* timeWarningsOf(setup: Setup): Iterable<string> {
  const { request, book, grid } = setup;
  const { times } = grid;
  if (request.capital?.ead === 'internalModel' && times[times.length - 1] < endOf([...book.positions.values()]))
    yield 'The effective maturity counts exposure only as far as the times go, and so may understate the capital.';
  const hasLongStep = (span: number): boolean =>
    times.some((time, i) => Math.min(times[i + 1] ?? time, span) - time > LONGEST_STEP * span);
  const coarse = setsOnGivenTimes(setup).filter(({ positions }) => {
    const life = endOf(positions);
    return hasLongStep(Math.min(life, 1)) || hasLongStep(life);
  });
  yield* naming(
    "A step of the times is over a quarter of a netting set's first year or life, so the internal model may misstate its EAD and maturity",
    coarse.map(({ id }) => id),
  );
}
