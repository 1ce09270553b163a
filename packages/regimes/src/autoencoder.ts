import { ComputationFailed } from '@tailgrid/engine';
import { AutoencoderNetwork, type Normals } from '@tailgrid/learning/autoencoders';
import { scaleOf } from '@tailgrid/learning/networks';
import { exp, log, mean } from '@tailgrid/numerics';
import { bestOfStarts } from '@tailgrid/numerics/optimisers';
import { MISSING, type Model, shapeOf } from './settings.ts';

type Scales = Pick<Model, 'centres' | 'spreads'>;
export type Volatilities = readonly number[];

/**
 * Logarithms keep every decoded volatility positive. The spreads make one unit about the same number of basis points in
 * every cell, so that a cell that hardly moves does not count for more than the others.
 */
export function scalesOf(surfaces: readonly Volatilities[]): Scales {
  const logs = surfaces[0].map((_, cell) => scaleOf(surfaces.map((surface) => log(surface[cell]))));
  const moves = logs.map(({ centre, spread }) => spread * exp(centre));
  const typical = Math.sqrt(mean(moves.map((move) => move * move)));
  return { centres: logs.map(({ centre }) => centre), spreads: logs.map(({ centre }) => typical / exp(centre)) };
}

/** A missing quote is taken at its centre. */
export function standardisedSurface(surface: Volatilities, { centres, spreads }: Scales): number[] {
  return surface.map((volatility, cell) =>
    volatility === MISSING ? 0 : (log(volatility) - centres[cell]) / spreads[cell],
  );
}

/** Between volatilities and their two coordinates. */
export class SurfaceAutoencoder {
  readonly #model: Pick<Model, 'centres' | 'spreads' | 'axes' | 'network'>;
  readonly #encode: (points: readonly ArrayLike<number>[]) => Normals[];
  readonly #decode: (latents: readonly ArrayLike<number>[]) => Normals[];

  constructor(model: Pick<Model, 'grid' | 'network' | 'weights' | 'centres' | 'spreads' | 'axes'>) {
    const network = new AutoencoderNetwork(shapeOf(model.grid, model.network));
    const weights = new Float64Array(model.weights);
    this.#model = model;
    this.#encode = network.encoder(weights);
    this.#decode = network.decoder(weights);
  }

  encode(surfaces: readonly Volatilities[]): number[][] {
    const [a, b, c, d] = this.#model.axes;
    const points = surfaces.map((surface) => standardisedSurface(surface, this.#model));
    return this.#encode(points).map(({ means: [x, y] }) => [a * x + b * y, c * x + d * y]);
  }

  decode(places: readonly (readonly number[])[]): number[][] {
    const { centres, spreads } = this.#model;
    return this.#standardisedAt(places).map((values, i) => {
      const surface = centres.map((centre, cell) => exp(centre + spreads[cell] * values[cell]));
      if (surface.every((volatility) => volatility > 0 && volatility < Infinity)) return surface;
      throw new ComputationFailed(`the model gives no positive, finite surface at ${places[i].join(', ')}`);
    });
  }

  /** The likeliest coordinates of a surface with gaps, given its quotes and the standard normal prior. */
  fit(surface: Volatilities): number[] {
    const target = standardisedSurface(surface, this.#model);
    const quoted = [...surface.keys()].filter((cell) => surface[cell] !== MISSING);
    const { leastDeviation } = this.#model.network;
    const residuals = (place: readonly number[]): number[] => {
      const [values] = this.#standardisedAt([place]);
      return [...place, ...quoted.map((cell) => (values[cell] - target[cell]) / leastDeviation)];
    };
    return bestOfStarts({ residuals, tolerance: 1e-6 }, [...this.encode([surface]), ...OTHER_STARTS]).parameters;
  }

  #standardisedAt(places: readonly (readonly number[])[]): Float64Array[] {
    const [a, b, c, d] = this.#model.axes;
    return this.#decode(places.map(([x, y]) => [a * x + c * y, b * x + d * y])).map(({ means }) => means);
  }
}

/** The decoder's surface is curved, so a fit can have more than one minimum. */
const OTHER_STARTS = [
  [-1, -1],
  [-1, 1],
  [1, -1],
  [1, 1],
];
