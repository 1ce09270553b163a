import { type CapitalRequest, capital } from '@tailgrid/capital';
import { InvalidInput } from '@tailgrid/contracts';
import { loadRunFile } from '../run-files.ts';

/** One method at one budget. */
export interface Entrant {
  readonly method: string;
  readonly budget: number;
  readonly request: CapitalRequest;
}

export interface Source {
  readonly file: string;
  readonly set: readonly string[];
}

const METHOD_NAME = /^[a-z][a-z-]*$/;
const MOST_PRIMARIES = 1_000_000;

/** The file's model under a method. If the file chooses that method too, its options are kept. */
export async function entrantOf({ file, set }: Source, method: string, budget: number): Promise<Entrant> {
  if (!METHOD_NAME.test(method) || method === 'standard-formula') {
    const message = `must name methods that estimate the quantile within a budget, got ${JSON.stringify(method)}`;
    throw new InvalidInput({ field: 'methods', message });
  }
  const settings = [`method.name=${method}`, ...spending(method, budget), 'attribution=false'];
  try {
    const request = capital.request.decode((await loadRunFile(file, { set: [...set, ...settings] })).request);
    // This is where a method refuses a budget that is too small.
    capital.plannedWork(request);
    return { method, budget, request };
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const field = `${method} with a budget of ${budget}`;
    throw new InvalidInput(error.problems.map(({ message }) => ({ field, message })));
  }
}

/** The full method has no budget. Its error is least with about the cube root in secondaries (Gordy and Juneja 2010). */
function spending(method: string, budget: number): string[] {
  if (method !== 'full') return [`method.budget=${budget}`];
  let secondaries = 4;
  while (secondaries * secondaries * secondaries < budget || secondaries * MOST_PRIMARIES < budget) secondaries += 2;
  // The rest is for today's valuation.
  const primaries = Math.floor((0.98 * budget) / secondaries) - 2;
  return [`method.primaries=${primaries}`, `method.secondaries=${secondaries}`];
}
