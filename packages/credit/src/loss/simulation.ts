import { Draws, type Rows, type Stream } from '@tailgrid/numerics';
import { type Band, bandsOf } from './bands.ts';
import { FactorSampler } from './factors.ts';
import { lgdVarianceOf, type Obligor } from './one-factor.ts';

export interface LossModel {
  readonly obligors: readonly Obligor[];
  /** Between the sectors' factors: positive semi-definite, and `[[1]]` for one factor. */
  readonly sectorCorrelation: Rows;
  /** Scenarios are aimed at the loss of this confidence, and weighted. Absent: plain sampling, with weights of 1. */
  readonly aimedAt?: number;
  /** Each obligor loses what it is expected to, given the factors. */
  readonly infinitelyGranular?: boolean;
  /** Makes each default's LGD beta-distributed, with a variance of this times LGD x (1 - LGD). From 0 to below 1. */
  readonly lgdDispersion?: number;
}

export interface Scenario {
  readonly loss: number;
  /** From 0 to 10, and 1 on average. Weights are never renormalised. */
  readonly weight: number;
}

/** Told of each obligor that defaults in a scenario, even one with nothing to lose. */
export type LossVisitor = (obligor: number, loss: number) => void;

/** Defaults under correlated sector factors. A scenario depends on the stream and its own number alone. */
export class LossSimulation {
  readonly #model: LossModel;
  readonly #bands: readonly Band[];
  readonly #lossesOnDefault: Float64Array;
  readonly #factors: FactorSampler;
  readonly #draws: Draws;

  constructor(model: LossModel, stream: Stream) {
    this.#model = model;
    this.#bands = bandsOf(model.obligors);
    this.#lossesOnDefault = Float64Array.from(model.obligors, ({ ead, lgd }) => ead * lgd);
    this.#factors = new FactorSampler(model.obligors, model.sectorCorrelation, model.aimedAt);
    this.#draws = new Draws(stream);
  }

  scenario(number: number, visit?: LossVisitor): Scenario {
    const draws = this.#draws;
    draws.startPath(number);
    const { factors, weight } = this.#factors.draw(draws);
    let loss = 0;
    const suffer = (obligor: number, defaults: number): void => {
      const lost = this.#lossOf(obligor, defaults);
      loss += lost;
      visit?.(obligor, lost);
    };
    for (const band of this.#bands) {
      if (this.#model.infinitelyGranular) band.expectDefaults(factors[band.sector], suffer);
      else band.drawDefaults(factors[band.sector], draws, suffer);
    }
    return { loss, weight };
  }

  #lossOf(obligor: number, defaults: number): number {
    const { obligors, lgdDispersion, infinitelyGranular } = this.#model;
    if (!lgdDispersion || infinitelyGranular || lgdVarianceOf(obligors[obligor].lgd, lgdDispersion) === 0)
      return defaults * this.#lossesOnDefault[obligor];
    const { ead, lgd } = obligors[obligor];
    const concentration = 1 / lgdDispersion - 1;
    let lgds = 0;
    for (let i = 0; i < defaults; i++) lgds += this.#draws.beta(concentration * lgd, concentration * (1 - lgd));
    return ead * lgds;
  }
}
