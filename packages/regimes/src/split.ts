import { type DatedSurface, MISSING, type RegimesRequest } from './settings.ts';

const DEFAULT_TEST_SHARE = 0.2;
/** One in so many training dates only chooses when to stop, and which start to keep. */
const VALIDATION_STRIDE = 8;

export const isComplete = ({ volatilities }: DatedSurface): boolean => !volatilities.includes(MISSING);

/** The complete dates that are not kept for the test. Nothing else shapes a model or its baseline. */
export function trainingSurfaces({ history, test }: RegimesRequest): DatedSurface[] {
  const complete = history?.surfaces.filter(isComplete) ?? [];
  if (test?.periods.length)
    return complete.filter(({ date }) => !test.periods.some(({ from, to }) => from <= date && date <= to));
  return complete.slice(0, complete.length - Math.round((test?.share ?? DEFAULT_TEST_SHARE) * complete.length));
}

export function withValidation<Item>(items: readonly Item[]): Record<'training' | 'validation', Item[]> {
  const validates = (place: number): boolean => place % VALIDATION_STRIDE === VALIDATION_STRIDE / 2;
  return {
    training: items.filter((_, place) => !validates(place)),
    validation: items.filter((_, place) => validates(place)),
  };
}
