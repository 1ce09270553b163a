import type {
  InputEffect,
  ModelExplanation,
  PairInteraction,
  PermutationImportance,
  PointExplanation,
} from '@tailgrid/contracts';
import { indexDraws, type Stream, shuffle } from '@tailgrid/numerics';
import { columnOf, type Point, type Predictor } from '../model.ts';
import { Interactions } from './interactions.ts';
import { lime } from './lime.ts';
import { localEffects } from './local-effects.ts';
import { pairLocalEffects } from './pair-effects.ts';
import { partialDependence } from './partial-dependence.ts';
import { allPairsImportance, shuffledImportance } from './permutation.ts';
import { deviationOf, quantileGrid, rangeOf } from './rows.ts';
import type { ExplanationOptions } from './settings.ts';
import { shap } from './shap.ts';

const SHUFFLES = 10;
const PAIRS_WITH_SURFACES = 3;
/** With fewer, most cells of a pair's local effects would be empty, and would borrow from cells of other sizes. */
const ROWS_PER_CELL = 2;
/** The owners of the draws, within the caller's purpose. */
const DRAWS = { rows: 0, shuffles: 1, bootstrap: 2, lime: 3, shap: 4 };

export interface NamedPoint {
  readonly id: string;
  readonly point: Point;
}

/** Any model, and the population that it is to be explained over. */
export interface ExplainedModel {
  readonly model: Predictor;
  readonly inputs: readonly string[];
  readonly population: readonly Point[];
  /** What the model should give for each row of the population. Absent: what it does give. */
  readonly truth?: ArrayLike<number>;
  /** Those to explain one by one. */
  readonly points: readonly NamedPoint[];
  /**
   * An input's size, for LIME: its `value` at the point, or its standard `deviation` over the population. A value of 0
   * has no size, and takes the deviation.
   */
  readonly sizes: 'value' | 'deviation';
}

/** Every method at once. With one stream, every model of a population is explained on the same rows and draws. */
export function explainModel(
  subject: ExplainedModel,
  options: ExplanationOptions,
  stream: Omit<Stream, 'owner'>,
): ModelExplanation {
  const explainer = new Explainer(subject, options, stream);
  const importances = subject.inputs.map((_, input) => explainer.importanceOf(input));
  const leading = [...importances.keys()]
    .sort((a, b) => importances[b].increase - importances[a].increase)
    .slice(0, options.leadingInputs)
    .sort((a, b) => a - b);
  return {
    rows: explainer.rows.length,
    importances,
    effects: leading.map((input) => explainer.effectOf(input)),
    pairs: explainer.pairsAmong(leading),
    points: subject.points.map((point) => explainer.at(point)),
  };
}

class Explainer {
  /** A random part of the population, in a random order. */
  readonly rows: Point[];
  readonly #values: number[];
  readonly #pairRows: Point[];
  readonly #subject: ExplainedModel;
  readonly #model: Predictor;
  readonly #options: ExplanationOptions;
  readonly #stream: Omit<Stream, 'owner'>;
  readonly #interactions: Interactions;

  constructor(subject: ExplainedModel, options: ExplanationOptions, stream: Omit<Stream, 'owner'>) {
    const { population, truth } = subject;
    this.#subject = subject;
    this.#model = finiteOnly(subject.model);
    this.#options = options;
    this.#stream = stream;
    const drawn = shuffle([...population.keys()], indexDraws(this.#draws('rows'), 0)).slice(0, options.rows);
    this.rows = drawn.map((row) => population[row]);
    this.#values = drawn.map((row) => truth?.[row] ?? this.#model.predict(population[row]));
    this.#pairRows = this.rows.slice(0, options.pairRows);
    this.#interactions = new Interactions(this.#model, this.#pairRows);
  }

  importanceOf(input: number): PermutationImportance {
    const sample = { points: this.rows, values: this.#values };
    const importance =
      this.#options.permutation === 'allPairs'
        ? allPairsImportance(this.#model, sample, input)
        : shuffledImportance(this.#model, sample, input, { repeats: SHUFFLES, stream: this.#draws('shuffles') });
    return { input: this.#subject.inputs[input], ...importance };
  }

  effectOf(input: number): InputEffect {
    const at = this.#gridOf(input);
    const settings = at.map((value) => [value]);
    const values = partialDependence(this.#model, this.rows, [input], settings);
    const bootstrap = { resamples: this.#options.resamples, stream: this.#draws('bootstrap') };
    return {
      input: this.#subject.inputs[input],
      partialDependence: { at, values, lows: [], highs: [] },
      localEffects: localEffects(this.#model, this.rows, input, this.#edgesOf(input), bootstrap),
      interaction: this.#interactions.withOthers(input),
    };
  }

  /** The strongest first. An input that never varies is in none. */
  pairsAmong(inputs: readonly number[]): PairInteraction[] {
    const names = this.#subject.inputs;
    const varying = inputs.filter((input) => this.#edgesOf(input).length > 1);
    return varying
      .flatMap((a, i) => varying.slice(i + 1).map((b) => ({ a, b, interaction: this.#interactions.ofPair(a, b) })))
      .sort((one, other) => other.interaction - one.interaction)
      .map(({ a, b, interaction }, rank) => ({
        first: names[a],
        second: names[b],
        interaction,
        ...(rank < PAIRS_WITH_SURFACES ? this.#surfacesOf(a, b) : {}),
      }));
  }

  at({ id, point }: NamedPoint): PointExplanation {
    const { inputs, population, sizes } = this.#subject;
    const { limeDraws: draws, limeSpread } = this.#options;
    const columns = inputs.map((_, input) => columnOf(population, input));
    const domain = columns
      .map(rangeOf)
      .map(({ low, high }, i) => ({ low: Math.min(low, point[i]), high: Math.max(high, point[i]) }));
    const deviations = columns.map(
      (column, i) => limeSpread * (sizes === 'value' && point[i] !== 0 ? Math.abs(point[i]) : deviationOf(column)),
    );
    const { slopes, r2 } = lime(this.#model, point, { draws, deviations, domain, stream: this.#draws('lime') });
    const { base, values, standardErrors } = shap(this.#model, this.rows, point, this.#draws('shap'));
    return {
      id,
      prediction: this.#model.predict(point),
      base,
      localR2: r2,
      inputs: inputs.map((input, i) => ({
        input,
        value: point[i],
        shap: values[i],
        shapStandardError: standardErrors?.[i],
        slope: slopes[i],
      })),
    };
  }

  #surfacesOf(a: number, b: number): Pick<PairInteraction, 'partialDependence' | 'localEffects'> {
    const [first, second] = [this.#gridOf(a), this.#gridOf(b)];
    const settings = first.flatMap((x) => second.map((y) => [x, y]));
    const bins = Math.min(this.#options.gridPoints, Math.floor(Math.sqrt(this.rows.length / ROWS_PER_CELL)));
    return {
      partialDependence: { first, second, values: partialDependence(this.#model, this.#pairRows, [a, b], settings) },
      localEffects: pairLocalEffects(this.#model, this.rows, [a, b], [this.#edgesOf(a, bins), this.#edgesOf(b, bins)]),
    };
  }

  #gridOf(input: number): number[] {
    return quantileGrid(this.rows, input, this.#options.gridPoints);
  }

  #edgesOf(input: number, bins = this.#options.gridPoints): number[] {
    return quantileGrid(this.rows, input, bins + 1);
  }

  #draws(use: keyof typeof DRAWS): Stream {
    return { ...this.#stream, owner: DRAWS[use] };
  }
}

/** Beyond this, a sum of squared predictions could overflow. */
const LARGEST_PREDICTION = 1e140;

function finiteOnly(model: Predictor): Predictor {
  return {
    predict(point) {
      const value = model.predict(point);
      if (Math.abs(value) < LARGEST_PREDICTION) return value;
      throw new RangeError(`the model gives ${value} at (${Array.from(point).join(', ')}), so it cannot be explained`);
    },
  };
}
