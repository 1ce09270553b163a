import type { IrbAttribution, IrbLosses, IrbTaylor } from '@tailgrid/contracts';
import { standaloneUnexpectedLoss } from '@tailgrid/credit/calculators';
import type { Cell, LongTable, TypedColumn } from '@tailgrid/report';
import { FIGURES, Movements } from '../attribution/movements.ts';
import { bookOf } from '../book.ts';
import { TERMS } from '../expansion.ts';
import type { Loan } from '../loans/fields.ts';
import { totalEad, type WeightedLoan, weighLoan } from '../loans/weighting.ts';
import { borrowersOf, obligorName } from '../losses/obligors.ts';
import { doublesOf } from '../packed.ts';
import { type IrbRequest, MOST_LOANS_WITH_WORKINGS, type Settings } from '../settings.ts';
import { type Neighbourhood, neighbourhoodOfLoan, onAllDrivers } from '../taylor.ts';
import type { Shown } from './shown.ts';
import { DERIVATIVE_COLUMNS, derivativeCells } from './tables.ts';

type LoanTable = Omit<LongTable, 'formats'>;

const texts = (...headings: string[]): TypedColumn[] => headings.map((heading) => ({ heading, type: 'text' }));
const numbers = (...headings: string[]): TypedColumn[] => headings.map((heading) => ({ heading }));

/** The result holds only totals, so that it stays small; each row is worked out again as it is written. */
export function loanTablesOf({ request, weights, attribution, losses, taylor }: Shown): LongTable[] {
  const tables = [
    ...(weights ? [exposuresTable(request)] : []),
    ...(attribution ? [attributionTable(request, attribution)] : []),
    ...(losses ? [contributionsTable(request, losses)] : []),
    ...(taylor && request.taylor?.data === 'portfolio' ? taylorTables(request, taylor) : []),
  ];
  return tables.map((table) => ({ ...table, formats: request.formats }));
}

const WORKINGS = numbers(
  'capital',
  'correlation',
  'b',
  'maturityFactor',
  'k',
  'supportingFactor',
  'substitutedShare',
  'unexpectedLoss',
);

function workingsOf({ ead }: Loan, used: WeightedLoan): Cell[] {
  return [
    used.capital,
    used.correlation,
    used.maturityCoefficient,
    used.maturityFactor,
    used.capitalRequirement,
    used.supportingFactor,
    used.substitutedShare,
    standaloneUnexpectedLoss({ ead, pd: used.pd, lgd: used.lgd }),
  ];
}

function exposuresTable(request: IrbRequest): LoanTable {
  const book = bookOf(request);
  const { workings = book.size <= MOST_LOANS_WITH_WORKINGS } = request;
  return {
    name: 'exposures',
    columns: [
      ...texts('id'),
      ...numbers('riskWeight', 'rwa', 'expectedLoss'),
      ...texts('assetClass'),
      ...numbers('ead', 'pd', 'lgd', 'maturity'),
      ...texts('bounds'),
      ...(workings ? WORKINGS : []),
    ],
    rowCount: book.size,
    texts: [book.ids.text],
    *rows() {
      for (let row = 0; row < book.size; row++) {
        const loan = book.loan(row);
        const used = weighLoan(loan, request.regime);
        const { riskWeight, rwa, expectedLoss, pd, lgd, maturity } = used;
        const bounds = used.bounds.join(' ') || undefined;
        const cells = [
          book.ids.at(row),
          riskWeight,
          rwa,
          expectedLoss,
          loan.assetClass,
          totalEad(loan),
          pd,
          lgd,
          maturity,
          bounds,
        ];
        yield workings ? [...cells, ...workingsOf(loan, used)] : cells;
      }
    },
  };
}

function attributionTable(request: IrbRequest, { groups }: IrbAttribution): LoanTable {
  const movements = new Movements(request);
  return {
    name: 'attribution',
    columns: [...texts('id', 'group'), ...numbers(...FIGURES)],
    rowCount: movements.loans,
    texts: [request.portfolio?.ids, request.attribution?.opening.ids, ...groups.map(({ name }) => name)].map(String),
    *rows() {
      for (let row = 0; row < movements.rows; row++) {
        const movement = movements.at(row);
        if (movement) yield ([movement.id, movement.group] as Cell[]).concat(movement.figures);
      }
    },
  };
}

export interface Contribution {
  readonly obligor: string;
  readonly sector?: string;
  readonly ead: number;
  readonly expectedLoss: number;
  readonly es: number;
}

export function* contributionsOf(request: IrbRequest, { obligorContributions }: IrbLosses): Iterable<Contribution> {
  const { obligors, rows, sectors } = borrowersOf(request);
  const contributions = doublesOf(obligorContributions);
  for (const [i, { count, ead, pd, lgd, sector }] of obligors.entries()) {
    const obligor = obligorName(bookOf(request), rows[i]);
    yield {
      obligor,
      sector: sectors[sector],
      ead: count * ead,
      expectedLoss: count * ead * pd * lgd,
      es: contributions[i],
    };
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

function* performingLoans(request: IrbRequest): Iterable<{ id: string; around: Neighbourhood }> {
  const book = bookOf(request);
  for (let row = 0; row < book.size; row++) {
    const around = neighbourhoodOfLoan(request, row);
    if (around) yield { id: book.ids.at(row), around };
  }
}

function taylorTables(request: IrbRequest, { points }: IrbTaylor): LoanTable[] {
  const { shocks, mode } = request.taylor as Settings<'taylor'>;
  const derivatives: LoanTable = {
    name: 'derivatives',
    columns: [...texts('id'), ...numbers(...DERIVATIVE_COLUMNS)],
    rowCount: points,
    *rows() {
      for (const { id, around } of performingLoans(request))
        yield [id, ...derivativeCells(around.point, around.derivatives)];
    },
  };
  const shares: LoanTable = {
    name: 'taylor',
    columns: [...texts('id'), ...numbers('shock', 'exact', 'order1', 'order2', 'residual', ...TERMS)],
    rowCount: points * shocks.length,
    *rows() {
      for (const { id, around } of performingLoans(request)) {
        for (const shock of shocks) {
          const { exact, terms } = around.change(onAllDrivers(shock), mode);
          const { order1, order2 } = terms;
          const ofTotal = TERMS.map((term) => (order2 === 0 ? undefined : terms[term] / order2));
          yield [id, shock, exact, order1, order2, exact - order2, ...ofTotal];
        }
      }
    },
  };
  return [derivatives, shares];
}
