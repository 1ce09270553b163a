import type { NmrfFamily, NmrfModelParameters } from '@tailgrid/contracts';
import type { Workspace } from '@tailgrid/engine';
import { contiguousFold, holdOut, type Predictor, type Sample } from '@tailgrid/learning';
import { bookOf } from '../book.ts';
import type { NmrfRequest, ProxyModelName } from '../settings.ts';
import { Design } from './design.ts';
import { MODELS } from './models.ts';
import { planOf } from './plan.ts';

/** The candidates that a batch names, with what they learn from. */
export class Family {
  readonly design: Design;
  readonly candidates: readonly NmrfModelParameters[];
  readonly #model: (typeof MODELS)[ProxyModelName];
  readonly #seed: number;

  constructor({ unit, model, index }: NmrfFamily, workspace: Workspace<NmrfRequest>) {
    const book = bookOf(workspace.request);
    const plan = planOf(book.units[unit], book);
    this.#model = MODELS[model as ProxyModelName];
    this.#seed = book.request.seed;
    this.design = new Design(plan, book);
    this.candidates = this.#model.candidates(this.#model.families(plan)[index], plan, this.design.training);
  }

  fit(sample: Sample, candidates: readonly NmrfModelParameters[]): Predictor[] {
    return this.#model.fit(sample, candidates as Required<NmrfModelParameters>[], this.design.plan, this.#seed);
  }

  /** One fold of the training days, and each candidate's predictions there from the other folds. */
  predictFold(fold: number, candidates = this.candidates): { actual: ArrayLike<number>; predicted: number[][] } {
    const { training, plan } = this.design;
    const { kept, held } = holdOut(training, contiguousFold(training.points.length, plan.folds, fold));
    const predicted = this.fit(kept, candidates).map((model) => held.points.map((point) => model.predict(point)));
    return { actual: held.values, predicted };
  }
}
