import { oneOf } from '@tailgrid/contracts';
import { z } from 'zod';

const flags = (explain: boolean) => ({ explain: z.boolean().default(explain), save: z.boolean().default(false) });
const degree = z.int().min(1).max(8);
const plain = z.strictObject(flags(false));
const penalised = z.strictObject({
  degree: degree.default(4),
  lambda: z.number().min(0).max(1e6).optional(),
  ...flags(false),
});

const KINDS = {
  linear: plain,
  logLog: plain,
  polynomial: z.strictObject({ degree: degree.default(2), ...flags(false) }),
  ridge: penalised,
  lasso: penalised,
  forest: z.strictObject({
    trees: z.int().min(1).max(2000).default(50),
    depth: z.int().min(1).max(100).optional(),
    leastLeaf: z.int().min(1).max(1_000_000).default(1),
    ...flags(true),
  }),
  boosting: z.strictObject({
    trees: z.int().min(1).max(2000).default(200),
    depth: z.int().min(1).max(16).default(8),
    learningRate: z.number().positive().max(1).default(0.1),
    lambda: z.number().min(0).max(1e6).default(1),
    ...flags(true),
  }),
  network: z.strictObject({
    layers: z.int().min(0).max(4).default(2),
    width: z.int().min(1).max(128).default(32),
    epochs: z.int().min(1).max(2000).optional(),
    batchSize: z.int().min(1).max(4096).default(256),
    learningRate: z.number().positive().max(1).default(0.001),
    ...flags(true),
  }),
  chebyshev: z.strictObject({ degree: z.int().min(1).max(200).default(24), ...flags(false) }),
};

export const modelSchema = oneOf(KINDS);

export type Kind = keyof typeof KINDS;
export type OptionsOf<Name extends Kind> = z.output<(typeof KINDS)[Name]>;
export type ModelSetting = z.output<typeof modelSchema>;

/** A model of a request, under the name that the results give it. */
export interface NamedModel<Name extends Kind = Kind> {
  readonly id: string;
  readonly kind: Name;
  readonly options: OptionsOf<Name>;
}

export const usualModels = (): ModelSetting[] =>
  [
    { linear: {} },
    { logLog: {} },
    ...[2, 3, 4].map((power) => ({ polynomial: { degree: power } })),
    ...['ridge', 'lasso', 'forest', 'boosting', 'network', 'chebyshev'].map((kind) => ({ [kind]: {} })),
  ].map((model) => modelSchema.parse(model));

/** As a run file writes the key of a choice: `log-log` for `logLog`. */
export const writtenName = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** A polynomial's name ends in its degree, and a name that comes again in its count: `polynomial-3`, `forest.2`. */
export function namedModels(models: readonly ModelSetting[]): NamedModel[] {
  const counts = new Map<string, number>();
  return models.map((model) => {
    const [kind, options] = Object.entries(model).find(([, chosen]) => chosen) as [Kind, OptionsOf<Kind>];
    const name = model.polynomial ? `polynomial-${model.polynomial.degree}` : writtenName(kind);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return { id: count === 1 ? name : `${name}.${count}`, kind, options };
  });
}
