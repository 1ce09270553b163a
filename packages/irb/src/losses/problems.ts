import type { Problem } from '@tailgrid/contracts';
import { isDefaulted } from '@tailgrid/credit';
import { isPositiveSemiDefinite } from '@tailgrid/numerics';
import { bookOf } from '../book.ts';
import { type IrbRequest, MOST_SECTORS, type Settings } from '../settings.ts';
import { obligorKey, riskOf, sectorMatrixOf, sectorsOf } from './obligors.ts';

/** Each default then costs a draw of its own. */
const MOST_NAMES_WITH_RANDOM_LGD = 5_000_000;

export function* lossProblems(request: IrbRequest, settings: Settings<'losses'>): Iterable<Problem> {
  if (settings.infinitelyGranular && settings.lgdDispersion !== undefined)
    yield { path: ['losses', 'lgdDispersion'], message: 'has no effect on an infinitely granular portfolio' };
  yield* loanProblems(request, settings);
  const misfits = [...matrixProblems(settings.sectorMatrix)];
  yield* misfits;
  const fault = misfits.length === 0 && correlationFault(request, settings);
  if (fault) yield { path: ['losses', 'sectorCorrelation'], message: fault };
}

function* loanProblems(request: IrbRequest, { lgdDispersion }: Settings<'losses'>): Iterable<Problem> {
  const book = bookOf(request);
  const hasSectors = book.kinds.some(({ sector }) => sector !== undefined);
  const firstOfObligor = new Map<number, number>();
  let names = 0;
  for (let row = 0; row < book.size; row++) {
    const loan = book.loan(row);
    const at = (field: string, message: string): Problem => ({ path: ['portfolio', row, field], message });
    if (hasSectors && loan.sector === undefined) yield at('sector', 'is required, since other loans have one');
    if (isDefaulted(loan)) continue;
    names += loan.count ?? 1;
    const key = obligorKey(book, row);
    if (key === undefined) continue;
    if ((loan.count ?? 1) > 1) yield at('count', 'cannot be above 1 for a named obligor');
    const first = firstOfObligor.get(key);
    if (first === undefined) {
      firstOfObligor.set(key, row);
      continue;
    }
    const [own, other] = [loan, book.loan(first)].map((each) => ({ ...each, ...riskOf(each, request.regime) }));
    const field = (['pd', 'sector', 'correlation'] as const).find((each) => own[each] !== other[each]);
    if (!field) continue;
    const id = JSON.stringify(book.ids.at(first));
    yield at(
      field,
      `is ${own[field]}, and ${other[field]} for ${id}; an obligor's loans default together, so give them one`,
    );
  }
  if (names === 0) yield { path: ['losses'], message: 'needs a performing loan, and all are in default' };
  if (lgdDispersion !== undefined && names > MOST_NAMES_WITH_RANDOM_LGD) {
    const message = `takes at most ${MOST_NAMES_WITH_RANDOM_LGD} names, and there are ${names}`;
    yield { path: ['losses', 'lgdDispersion'], message };
  }
}

function* matrixProblems(matrix: Settings<'losses'>['sectorMatrix']): Iterable<Problem> {
  for (const [i, { sector, correlations }] of matrix.entries()) {
    const at = (message: string): Problem => ({ path: ['losses', 'sectorMatrix', i], message });
    const uneven = matrix.find((other, j) => j < i && other.correlations[i] !== correlations[j]);
    if (matrix.findIndex((other) => other.sector === sector) < i) yield at(`gives the sector ${sector} again`);
    else if (correlations.length !== matrix.length)
      yield at(`must have ${matrix.length} correlations, one for each row`);
    else if (correlations[i] !== 1) yield at(`must have 1 for ${sector} with itself, got ${correlations[i]}`);
    else if (uneven) yield at(`must have the same for ${sector} with ${uneven.sector} as the other way round`);
  }
}

function correlationFault(request: IrbRequest, settings: Settings<'losses'>): string | undefined {
  const { sectorCorrelation, sectorMatrix } = settings;
  const sectors = sectorsOf(bookOf(request)).filter((sector) => sector !== undefined);
  const [hasNumber, hasMatrix] = [sectorCorrelation !== undefined, sectorMatrix.length > 0];
  if (sectors.length > MOST_SECTORS) return `takes at most ${MOST_SECTORS} sectors, and there are ${sectors.length}`;
  if (hasNumber && hasMatrix) return 'cannot be both a number and a matrix';
  if (!hasNumber && !hasMatrix)
    return sectors.length > 1
      ? `is required, since there are ${sectors.length} sectors; 1 makes them one factor`
      : undefined;
  if (sectors.length === 0) return 'has no effect, since no loan has a sector';
  const lacking = hasMatrix && sectors.find((sector) => !sectorMatrix.some((row) => row.sector === sector));
  if (lacking) return `has no row for the sector ${JSON.stringify(lacking)}`;
  // A loan without a sector has its own problem, and no place in the matrix.
  if (sectorsOf(bookOf(request)).includes(undefined) || isPositiveSemiDefinite(sectorMatrixOf(request)))
    return undefined;
  return 'is not positive semi-definite, so no factors can have these correlations';
}
