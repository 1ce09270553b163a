import { oneOf } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { BoostedTrees, Forest, Polynomial, type Predictor, Tree, type TreeParts } from '@tailgrid/learning';
import { NetworkModel } from '@tailgrid/learning/networks';
import { z } from 'zod';
import { namedPoints } from './explanation.ts';
import { DRIVERS, driversOutside, formulaModel, formulaSchema } from './formula.ts';
import { chebyshevModel } from './models/chebyshev.ts';
import { networkModel } from './models/network.ts';
import { logLogModel } from './models/regressions.ts';
import type { Loan } from './request.ts';

export const SURROGATE_FORMAT = { format: 'tailgrid-surrogate', formatVersion: 1 } as const;

const number = z.number();
const numbers = z.array(number);
const byDriver = <Item extends z.ZodType>(item: Item) => z.array(item).length(DRIVERS.length);
const terms = z.strictObject({
  terms: z.array(z.strictObject({ coefficient: number, powers: byDriver(z.int().min(0).max(8)) })).max(1000),
});
const scale = z.strictObject({ centre: number, spread: number });
const series = z.strictObject({ low: number, high: number, coefficients: numbers.min(1) });

/** Every child comes after its parent, so that a walk from the root always ends at a leaf. */
function isTree({ inputs, values, children }: TreeParts): boolean {
  const leadsOn = (input: number, node: number): boolean =>
    input === -1 || (children[node] > node && children[node] + 1 < inputs.length);
  return values.length === inputs.length && inputs.every(leadsOn);
}

const tree = z.strictObject({
  inputs: z.array(z.int().min(-1).lt(DRIVERS.length)).min(1),
  values: numbers,
  children: z.array(z.int()),
  gains: byDriver(number),
});
const trees = z.array(tree.refine(isTree, 'is not a tree')).min(1);

const network = z
  .strictObject({
    hidden: z.array(z.int().min(1).max(128)).max(4),
    inputScales: byDriver(scale),
    outputScale: scale,
    parameters: numbers,
  })
  .refine(({ hidden, parameters }) => {
    const widths = [DRIVERS.length, ...hidden, 1];
    return parameters.length === widths.slice(1).reduce((count, width, i) => count + width * (widths[i] + 1), 0);
  }, 'has too few or too many parameters for its layers');

export const savedSurrogateSchema = z.strictObject({
  format: z.literal(SURROGATE_FORMAT.format),
  formatVersion: z.literal(SURROGATE_FORMAT.formatVersion),
  id: z.string(),
  formula: formulaSchema,
  ranges: byDriver(z.strictObject({ low: number, high: number })),
  model: oneOf({
    polynomial: terms,
    logLog: terms,
    forest: z.strictObject({ trees }),
    boosting: z.strictObject({ start: number, learningRate: number, trees }),
    network,
    chebyshev: z.strictObject({
      atOneYear: series,
      perYear: series,
      pdFloor: number,
      lgdFloor: number,
      leastMaturity: number,
      mostMaturity: number.optional(),
    }),
  }),
});

/** What the file of a saved model holds. */
export type SavedSurrogate = z.output<typeof savedSurrogateSchema>;

export interface SurrogateValue {
  readonly id: string;
  /** The model's risk weight. */
  readonly predicted: number;
  /** Of a forest: the standard deviation among its trees. */
  readonly spread?: number;
  /** That of the formula that it imitates. */
  readonly riskWeight: number;
  /** The drivers that are outside the range of the study's data. */
  readonly outside: string[];
}

export function surrogateValues(saved: SavedSurrogate, loans: readonly Loan[]): SurrogateValue[] {
  const [model, formula] = [modelOf(saved.model), formulaModel(saved.formula)];
  return namedPoints(loans).map(({ id, point }) => {
    const predicted = model.predict(point);
    if (!Number.isFinite(predicted)) throw new ComputationFailed(`the model overflows at ${id}`);
    const spread = model instanceof Forest ? model.spread(point) : undefined;
    return { id, predicted, spread, riskWeight: formula.predict(point), outside: driversOutside(saved.ranges, point) };
  });
}

function modelOf({ polynomial, logLog, forest, boosting, network, chebyshev }: SavedSurrogate['model']): Predictor {
  const grown = (parts: readonly TreeParts[]): Tree[] => parts.map((one) => new Tree(one));
  if (logLog) return logLogModel(logLog.terms);
  if (forest) return new Forest(grown(forest.trees));
  if (boosting) return new BoostedTrees(boosting.start, boosting.learningRate, grown(boosting.trees));
  if (chebyshev) return chebyshevModel(chebyshev);
  if (!network) return new Polynomial(polynomial?.terms ?? []);
  return networkModel(
    new NetworkModel({ ...network, activation: 'tanh', parameters: Float64Array.from(network.parameters) }),
  );
}
