// What a user's model imports as "tailgrid/model". Every name here is public.
import type { CreditQuality } from '@tailgrid/alm';
import type { ModelStress } from '@tailgrid/contracts';
import type { Table, Vec, Kernel as WholeKernel } from '@tailgrid/kernel';

export type { Index, Mask, Operand, Subscript, Table, Variable, Vec, WritableTable } from '@tailgrid/kernel';
export { exp, expm1, log, log1p, normalCdf, normalQuantile } from '@tailgrid/numerics';

/** Loops, constants and working memory. */
export type Kernel = Pick<
  WholeKernel,
  'constant' | 'constants' | 'array' | 'variable' | 'lookup' | 'loop' | 'totals' | 'sum'
>;

/** Today's market and assumptions, after at most one shock of the standard formula. */
export type Stress = Readonly<ModelStress>;

/** Standard normals, already correlated. */
export type Factors<Factor extends string = string> = Readonly<Record<Factor, number>>;

/** What a module's default export makes of its parameters. Own funds are the mean of a valuation over the secondaries. */
export interface Model<Factor extends string = string> {
  /** The risks of the first year. */
  readonly factors: readonly Factor[];
  /** Absent: the factors are independent. */
  readonly correlation?: readonly (readonly number[])[];
  /** How many independent standard normals one secondary scenario takes. */
  readonly normals: number;
  /** P(0, 1). */
  readonly discountFactor: number;
  /** Discounted to the end of the first year. */
  readonly atOneYear: Valuation<Factors<Factor>>;
  /** A number is own funds in closed form, which cost no projection and take no stress. */
  readonly today: number | Valuation<Stress>;
  /** The shocks that `today` responds to. Absent: the standard formula is refused. */
  readonly exposures?: Exposures;
  /** A rough guess, which only sets the size of batches. */
  readonly microsecondsPerProjection?: number;
}

export interface Exposures {
  /** Today's risk-free rates for 1, 2, 3... years, with annual compounding. A stress gives them back, shocked or not. */
  readonly zeroRates?: readonly number[];
  /** A stress gives the fall of each. */
  readonly bonds?: readonly { readonly creditQuality: CreditQuality; readonly modifiedDuration: number }[];
  readonly equity?: boolean;
  readonly property?: boolean;
  readonly expenses?: boolean;
  readonly mortality?: boolean;
  readonly lapses?: boolean;
}

/** The present value on one secondary scenario: a plain function, or one that is `vectorised`. */
export type Valuation<Start> = ((start: Start, normals: Float64Array) => number) | VectorValuation<Start>;

/** Always the same keys, and lists of the same length. */
export type State = Readonly<Record<string, number | ArrayLike<number>>>;

export type VectorState<Of> = { readonly [Key in keyof Of]: Of[Key] extends number ? Vec : Table };

export interface VectorValuation<Start, Prepared = State> {
  /** Ordinary code, for whatever the secondaries of one start have in common. */
  prepare(start: Start): Prepared;
  /** Called once, to record the arithmetic of one secondary, which is then compiled. */
  project(state: VectorState<NoInfer<Prepared>>, normals: Table, kernel: Kernel): Vec;
}

/** Gives `project` the type of what `prepare` returns, and does nothing else. */
export function vectorised<Start, Prepared extends { [Key in keyof Prepared]: State[string] }>(
  valuation: VectorValuation<Start, Prepared>,
): VectorValuation<Start> {
  return valuation as unknown as VectorValuation<Start>;
}
