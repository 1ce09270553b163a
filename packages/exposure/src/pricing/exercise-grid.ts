import { exp, log } from '@tailgrid/numerics';
import { tidy, timeline } from '../time.ts';

/** An American or Bermudan option, under today's forward rates. */
export interface EarlyExercise {
  /** 1 for a call, -1 for a put. */
  readonly right: number;
  readonly spot: number;
  readonly strike: number;
  readonly maturity: number;
  readonly volatility: number;
  /** Absent: at any time. */
  readonly exercises?: readonly number[];
  logDiscount(time: number): number;
  /** The log of the forward price for `to` over that for `from`. */
  carry(from: number, to: number): number;
}

/** The option at one time, by the spot. */
export interface ExerciseValue {
  value(spot: number): number;
  isExercised(spot: number): boolean;
}

export const payoffOf = ({ right, strike }: EarlyExercise, spot: number): number =>
  Math.max(right * (spot - strike), 0);

const NODES_EACH_SIDE = 600;
const LAST = 2 * NODES_EACH_SIDE;
const STEPS = 400;
/** After a kink, Crank-Nicolson would ring without a few implicit steps (Rannacher 1984). */
const IMPLICIT_STEPS = 2;

/** Solves the pricing equation backwards once, by finite differences, and keeps the solution at each of `times`. */
export function valuesOnGrid(option: EarlyExercise, times: readonly number[]): ExerciseValue[] {
  const { maturity, exercises } = option;
  // Steps are shorter near maturity, where the value changes fastest.
  const steps = Array.from({ length: STEPS }, (_, i) => tidy(maturity * (1 - ((i + 1) / STEPS) * ((i + 1) / STEPS))));
  const stops = timeline([...steps, ...times, ...(exercises ?? []), maturity]);
  const [wanted, kept] = [new Set(times), new Map<number, ExerciseValue>()];
  const grid = new Grid(option);
  for (let i = stops.length - 2, sinceKink = 0; i >= 0; i--, sinceKink++) {
    grid.stepBack(stops[i], stops[i + 1], sinceKink < IMPLICIT_STEPS ? 1 : 0.5);
    const isExerciseDate = exercises?.includes(stops[i]) ?? false;
    if (isExerciseDate) {
      grid.exercise();
      sinceKink = -1;
    }
    if (wanted.has(stops[i])) kept.set(stops[i], grid.snapshot(isExerciseDate || !exercises));
  }
  return times.map((time) => kept.get(time) as ExerciseValue);
}

/** Values by the log of the spot, ordered so that the last node is deepest in the money. */
class Grid {
  readonly #option: EarlyExercise;
  readonly #spacing: number;
  readonly #spots: Float64Array;
  readonly #payoffs: Float64Array;
  readonly #values: Float64Array;
  readonly #ratios = new Float64Array(LAST);
  readonly #reduced = new Float64Array(LAST);
  /** From the last node on, the option is a forward: so many of the asset against so many strikes. */
  #forward = { assets: 1, strikes: 1 };

  constructor(option: EarlyExercise) {
    const { right, strike, maturity, volatility } = option;
    const drift = Math.abs(option.carry(0, maturity)) + (volatility * volatility * maturity) / 2;
    this.#option = option;
    this.#spacing = (right * (5.5 * volatility * Math.sqrt(maturity) + drift)) / NODES_EACH_SIDE;
    this.#spots = Float64Array.from(
      { length: LAST + 1 },
      (_, i) => strike * exp((i - NODES_EACH_SIDE) * this.#spacing),
    );
    this.#payoffs = this.#spots.map((spot) => payoffOf(option, spot));
    this.#values = this.#payoffs.slice();
  }

  /** Exercise at any time is imposed while substituting back (Brennan and Schwartz 1977). */
  stepBack(from: number, to: number, implicitness: number): void {
    const { volatility, exercises, logDiscount, carry } = this.#option;
    const [values, ratios, reduced, spacing] = [this.#values, this.#ratios, this.#reduced, this.#spacing];
    const [discount, growth] = [exp(logDiscount(to) - logDiscount(from)), carry(from, to)];
    const variance = volatility * volatility * (to - from);
    // The drift is chosen so that the scheme is exact for the asset itself, and so for a forward.
    const [up, down] = [exp(spacing) - 1, exp(-spacing) - 1];
    const diffusion = variance / (2 * spacing * spacing);
    const drift = (growth - diffusion * (up + down)) / (up - down);
    const [below, above] = [diffusion - drift, diffusion + drift];

    const { assets, strikes } = this.#forward;
    this.#forward = { assets: assets * discount * exp(growth), strikes: strikes * discount };
    for (let i = 1; i < LAST; i++) {
      const change = below * (values[i - 1] - values[i]) + above * (values[i + 1] - values[i]);
      const pivot = 1 / (1 + implicitness * (2 * diffusion - below * ratios[i - 1]));
      ratios[i] = implicitness * above * pivot;
      reduced[i] =
        (discount * (values[i] + (1 - implicitness) * change) + implicitness * below * reduced[i - 1]) * pivot;
    }
    if (!exercises) this.#exerciseForward();
    values[LAST] = forwardValue(this.#option, this.#forward, this.#spots[LAST]);
    for (let i = LAST - 1; i > 0; i--)
      values[i] = Math.max(reduced[i] + ratios[i] * values[i + 1], exercises ? 0 : this.#payoffs[i]);
  }

  exercise(): void {
    this.#exerciseForward();
    for (let i = 0; i <= LAST; i++) this.#values[i] = Math.max(this.#values[i], this.#payoffs[i]);
  }

  snapshot(mayExercise: boolean): ExerciseValue {
    const [option, spots, spacing, forward] = [this.#option, this.#spots, this.#spacing, this.#forward];
    const values = this.#values.slice();
    const held = (spot: number): number => {
      const node = Math.floor(log(spot / option.strike) / spacing) + NODES_EACH_SIDE;
      if (node < 0) return 0;
      if (node >= LAST) return forwardValue(option, forward, spot);
      const share = (spot - spots[node]) / (spots[node + 1] - spots[node]);
      return values[node] + share * (values[node + 1] - values[node]);
    };
    return {
      value: (spot) => Math.max(held(spot), mayExercise ? payoffOf(option, spot) : 0),
      isExercised: (spot) => mayExercise && payoffOf(option, spot) * (1 + 1e-9) > held(spot),
    };
  }

  #exerciseForward(): void {
    if (forwardValue(this.#option, this.#forward, this.#spots[LAST]) < this.#payoffs[LAST])
      this.#forward = { assets: 1, strikes: 1 };
  }
}

function forwardValue(
  { right, strike }: EarlyExercise,
  forward: { assets: number; strikes: number },
  spot: number,
): number {
  return right * (forward.assets * spot - forward.strikes * strike);
}
