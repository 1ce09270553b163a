import type { Shock } from '@tailgrid/alm';
import type { FactorMarket, FundValuation } from '@tailgrid/contracts';
import type { Backend } from '@tailgrid/engine';
import type { Moments, Rows } from '@tailgrid/numerics';

/** Maps a primary and a secondary scenario to a present value. This is all that a method sees, so each works with each. */
export interface CapitalModel {
  readonly factors: readonly string[];
  /** Turns independent standard normals into the correlated factors. Absent where they are independent. */
  readonly correlationRoot?: Rows;
  /** P(0, 1). */
  readonly discountFactor: number;
  /** The standard normals that one secondary scenario takes. */
  readonly shocksPerProjection: number;
  /** A rough guess, which only sets the size of batches. */
  readonly microsecondsPerProjection: number;
  /** The same for generating a secondary, where that costs far more than a projection over it. */
  readonly microsecondsPerSecondary?: number;
  /** A closed form costs no projection. */
  readonly today: { readonly ownFunds: number } | SimulatedToday;
  readonly warnings: readonly string[];
  /** Those that apply only where its risk factors are simulated. */
  readonly riskWarnings?: readonly string[];
  /** Absent where the factors stand for nothing that could be shocked. */
  readonly shocks?: ShockResponse;
  /** Absent where no factor drives a market quantity. */
  readonly market?: FactorMarket;
  /** Its projections give own funds at one year. */
  projector(backend: Backend): PrimaryProjector;
}

/** Holds a few secondary scenarios at a time, so that many primaries can be projected over them. */
export interface SecondaryHolder {
  readonly capacity: number;
  /** One secondary's shocks after another's. */
  useSecondaries(shocks: Float64Array, count: number): void;
}

/** Projects over the secondaries held at the time, and returns one's results after another's. */
export type Projection = () => Float64Array;

export interface PrimaryProjector extends SecondaryHolder {
  /** Does, once, whatever a primary's secondaries have in common. `factors` are already correlated. */
  prepare(factors: readonly number[]): Projection;
  /** Where each call is costly: orders a projection over the secondaries now held, which may be put off until it is read. */
  order?(factors: readonly number[]): () => Float64Array;
}

export interface SimulatedToday {
  /** How many figures a projection gives. The first is own funds. */
  readonly measures: number;
  projector(backend: Backend): TodayProjector;
  /** Absent where there is no balance sheet to show. */
  describe?(moments: Moments, ownFundsWithoutVolatility: number): FundValuation;
}

export interface TodayProjector extends SecondaryHolder {
  readonly project: Projection;
  readonly projectWithoutVolatility: Projection;
}

/** How own funds today, before tax, respond to instantaneous shocks. */
export type ShockResponse = ExactResponse | SimulatedResponse;

interface Exposures {
  /** The kinds of shock that can move own funds. */
  readonly kinds: readonly Shock['kind'][];
  /** What had to be assumed in order to apply them. */
  readonly warnings: readonly string[];
}

export interface ExactResponse extends Exposures {
  ownFundsAfter(shock: Shock): number;
}

export interface SimulatedResponse extends Exposures {
  /** Puts the model's cohorts of policies, by position, into at most so many groups. */
  policyGroups(most: number): number[][];
  /** A shock to policies reaches only those of `cohorts`. Without a shock, it values the fund as it stands. */
  projector(backend: Backend, shock: Shock | undefined, cohorts: readonly number[]): ShockedProjector;
}

export interface ShockedProjector extends SecondaryHolder {
  readonly project: Projection;
}
