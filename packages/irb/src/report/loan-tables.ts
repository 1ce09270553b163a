import type { IrbAttribution, IrbLosses, IrbTableHash, IrbTaylor, IrbWeights } from '@tailgrid/contracts';
import type { LongTable, TypedColumn } from '@tailgrid/report';
import { FIGURES, Movements, movementRow } from '../attribution/movements.ts';
import { bookOf } from '../book.ts';
import { TERMS } from '../expansion.ts';
import { exposureRow, showsWorkings, WORKINGS } from '../loans/exposure-row.ts';
import { weighLoan } from '../loans/weighting.ts';
import { amountsOf, borrowersOf, hashOfAmounts, obligorName } from '../losses/obligors.ts';
import { doublesOf } from '../packed.ts';
import { checkedRows, type Row, type RowSource, refuseUnlessSame } from '../row-hash.ts';
import type { IrbRequest, Settings } from '../settings.ts';
import { type Neighbourhood, neighbourhoodOfLoan } from '../taylor.ts';
import { DERIVATIVE_COLUMNS, derivativesRow, shockRows } from '../taylor-rows.ts';
import type { Shown } from './shown.ts';

type LoanTable = Omit<LongTable, 'formats'>;

const texts = (...headings: string[]): TypedColumn[] => headings.map((heading) => ({ heading, type: 'text' }));
const numbers = (...headings: string[]): TypedColumn[] => headings.map((heading) => ({ heading }));

/** The result stays small: each row is worked out again as it is written, and held against the result's hash. */
export function loanTablesOf({ request, weights, attribution, losses, taylor }: Shown): LongTable[] {
  const tables = [
    ...(weights ? [exposuresTable(request, weights)] : []),
    ...(attribution ? [attributionTable(request, attribution)] : []),
    ...(losses ? [contributionsTable(request, losses)] : []),
    ...(taylor && request.taylor?.data === 'portfolio' ? taylorTables(request, taylor) : []),
  ];
  return tables.map((table) => ({ ...table, formats: request.formats }));
}

function recomputed(source: RowSource, hashes: readonly IrbTableHash[]): Pick<LongTable, 'name' | 'rows'> {
  return { name: source.name, rows: () => checkedRows(source, hashes) };
}

function exposuresTable(request: IrbRequest, { hashes }: IrbWeights): LoanTable {
  const book = bookOf(request);
  const withWorkings = showsWorkings(request);
  const rowsAt = (row: number): Row[] => {
    const loan = book.loan(row);
    return [exposureRow(book.ids.at(row), loan, weighLoan(loan, request.regime), withWorkings)];
  };
  return {
    ...recomputed({ name: 'exposures', loans: book.size, rowsAt }, hashes),
    columns: [
      ...texts('id'),
      ...numbers('riskWeight', 'rwa', 'expectedLoss'),
      ...texts('assetClass'),
      ...numbers('ead', 'pd', 'lgd', 'maturity'),
      ...texts('bounds'),
      ...(withWorkings ? numbers(...WORKINGS) : []),
    ],
    rowCount: book.size,
    texts: [book.ids.text],
  };
}

function attributionTable(request: IrbRequest, { groups, hashes }: IrbAttribution): LoanTable {
  const movements = new Movements(request);
  const rowsAt = (row: number): Row[] => {
    const movement = movements.at(row);
    return movement ? [movementRow(movement)] : [];
  };
  return {
    ...recomputed({ name: 'attribution', loans: movements.rows, rowsAt }, hashes),
    columns: [...texts('id', 'group'), ...numbers(...FIGURES)],
    rowCount: movements.loans,
    texts: [request.portfolio?.ids, request.attribution?.opening.ids, ...groups.map(({ name }) => name)].map(String),
  };
}

export interface Contribution {
  readonly obligor: string;
  readonly sector?: string;
  readonly ead: number;
  readonly expectedLoss: number;
  readonly es: number;
}

export function* contributionsOf(request: IrbRequest, losses: IrbLosses): Iterable<Contribution> {
  const { obligors, rows, sectors } = borrowersOf(request);
  refuseUnlessSame('contributions', hashOfAmounts(obligors), losses.profile?.obligorHash);
  const contributions = doublesOf(losses.obligorContributions);
  for (const [i, each] of obligors.entries()) {
    const [ead, expectedLoss] = amountsOf(each);
    const obligor = obligorName(bookOf(request), rows[i]);
    yield { obligor, sector: sectors[each.sector], ead, expectedLoss, es: contributions[i] };
  }
}

function contributionsTable(request: IrbRequest, losses: IrbLosses): LoanTable {
  return {
    name: 'contributions',
    columns: [...texts('obligor', 'sector'), ...numbers('ead', 'expectedLoss', 'es')],
    rowCount: losses.profile?.obligors ?? 0,
    *rows() {
      for (const { obligor, sector, ead, expectedLoss, es } of contributionsOf(request, losses))
        yield [obligor, sector, ead, expectedLoss, es];
    },
  };
}

function taylorTables(request: IrbRequest, { points, hashes }: IrbTaylor): LoanTable[] {
  const settings = request.taylor as Settings<'taylor'>;
  const book = bookOf(request);
  const ofPerforming = (name: string, rowsOf: (id: string, around: Neighbourhood) => Row[]) => {
    const rowsAt = (row: number): Row[] => {
      const around = neighbourhoodOfLoan(request, row);
      return around ? rowsOf(book.ids.at(row), around) : [];
    };
    return { ...recomputed({ name, loans: book.size, rowsAt }, hashes), texts: [book.ids.text] };
  };
  return [
    {
      ...ofPerforming('derivatives', (id, around) => [derivativesRow(id, around)]),
      columns: [...texts('id'), ...numbers(...DERIVATIVE_COLUMNS)],
      rowCount: points,
    },
    {
      ...ofPerforming('taylor', (id, around) => shockRows(id, around, settings)),
      columns: [...texts('id'), ...numbers('shock', 'exact', 'order1', 'order2', 'residual', ...TERMS)],
      rowCount: points * settings.shocks.length,
    },
  ];
}
