import type { NmrfEligibility } from '@tailgrid/contracts';
import { Calendar, dateOf, FIRST_DATE } from '@tailgrid/market/dates';
import { groupedBy } from '@tailgrid/numerics';
import { eligibilityOf } from './eligibility.ts';
import { Factor } from './factor.ts';
import { type RiskClass, RULES } from './rules.ts';
import type { FactorInput, Group, NmrfRequest } from './settings.ts';

/** What gets one charge: a non-modellable factor with a position, or a bucket of them. */
export interface Unit {
  /** Its place among the book's units. */
  readonly index: number;
  readonly id: string;
  readonly bucket: boolean;
  readonly factors: readonly Factor[];
  readonly riskClass?: RiskClass;
  readonly group: Group;
  readonly method: NonNullable<FactorInput['method']>;
  /** From ten days to the liquidity horizon (Article 16). */
  readonly scale: number;
}

/** A request's factors, tested for eligibility and gathered into units. */
export class Book {
  readonly request: NmrfRequest;
  readonly calendar: Calendar;
  /** Absent if nothing has a date. */
  readonly referenceDate?: number;
  readonly factors: readonly Factor[];
  readonly units: readonly Unit[];
  readonly #byId: ReadonlyMap<string, Factor>;

  constructor(request: NmrfRequest) {
    const calendar = new Calendar(request.holidays);
    const referenceDate = request.referenceDate ? dateOf(request.referenceDate) : latestDateOf(request.factors);
    const tests = new Map<string, NmrfEligibility>();
    for (const [name, members] of groupedBy(request.factors, unitNameOf)) {
      const dates = members.map(priceDatesOf).filter((list) => list !== undefined);
      if (referenceDate !== undefined && dates.length > 0)
        tests.set(name, eligibilityOf(dates.length > 1 ? dates.flat() : dates[0], referenceDate));
    }
    this.request = request;
    this.calendar = calendar;
    this.referenceDate = referenceDate;
    this.factors = request.factors.map((input, index) => {
      const eligibility = tests.get(unitNameOf(input));
      return new Factor(input, index, { calendar, referenceDate: referenceDate ?? FIRST_DATE, eligibility });
    });
    const charged = this.factors.filter(({ modellable, hasPosition }) => hasPosition && !modellable);
    this.units = [...groupedBy(charged, ({ input }) => unitNameOf(input)).values()].map(unitOf);
    this.#byId = new Map(this.factors.map((factor) => [factor.id, factor]));
  }

  /** The last business day up to the reference date. */
  get referenceDay(): number {
    return this.calendar.dayUpTo(this.referenceDate ?? FIRST_DATE);
  }

  factorNamed(id: string): Factor {
    return this.#byId.get(id) as Factor;
  }
}

const books = new WeakMap<NmrfRequest, Book>();

/** Made once for each decoded request: its checks, its study and its batches all need it. */
export function bookOf(request: NmrfRequest): Book {
  const book = books.get(request) ?? new Book(request);
  books.set(request, book);
  return book;
}

export const unitNameOf = ({ id, bucket }: FactorInput): string => bucket ?? id;

export function priceDatesOf({ verifiablePrices, observations }: FactorInput): number[] | undefined {
  return (verifiablePrices ?? observations)?.dates;
}

function scaleOf(liquidityHorizon: number): number {
  return Math.sqrt(Math.max(RULES.aggregation.leastHorizon, liquidityHorizon) / RULES.returns.days);
}

function unitOf(factors: Factor[], index: number): Unit {
  const [{ input, liquidityHorizon }] = factors;
  const { bucket, riskClass, group = 'other', method = 'stepwise' } = input;
  const scale = scaleOf(liquidityHorizon);
  return { index, id: unitNameOf(input), bucket: bucket !== undefined, factors, riskClass, group, method, scale };
}

function latestDateOf(factors: readonly FactorInput[]): number | undefined {
  let latest = -Infinity;
  for (const { observations, verifiablePrices } of factors) {
    latest = Math.max(latest, observations?.dates.at(-1) ?? latest);
    for (const date of verifiablePrices?.dates ?? []) latest = Math.max(latest, date);
  }
  return Number.isFinite(latest) ? latest : undefined;
}
