import { type Codec, checkedCodecOf, oneOf, type Problem } from '@tailgrid/contracts';
import { LEAST_SOUND_PD } from '@tailgrid/credit';
import { explanationFields } from '@tailgrid/learning/explanations';
import { z } from 'zod';
import { GRID_PD_STEP, gridAxes, rowCountOf } from './data/lattice.ts';
import { formulaModel, formulaSchema } from './formula.ts';
import { modelSchema, usualModels } from './models/settings.ts';
import { nodesAtMost } from './models/trees.ts';

const LEAST_ROWS = 20;
const MOST_ROWS = 1_000_000;
/** Of one model's trees. A node takes 16 bytes to hold, and about 60 to save. */
const MOST_NODES = 50_000_000;
const MOST_SAVED_NODES = 1_000_000;

const lgd = z.number().min(0).max(1.5);
const maturity = z.number().positive().max(100);
const rowCount = z.int().min(LEAST_ROWS).max(MOST_ROWS);

export const pointSchema = z.strictObject({
  id: z.string().max(200).optional(),
  pd: z.number().min(LEAST_SOUND_PD).lt(1, 'must be below 1: the formula is that of loans that perform'),
  lgd,
  maturity: maturity.default(2.5),
});

export const loanSchema = pointSchema.extend({ stratum: z.string().max(200).optional() });

/** Protobuf cannot tell an empty list from none. */
function listOr<Item extends z.ZodType>(usual: () => z.output<Item>[], item: Item, most: number) {
  return z
    .array(item)
    .max(most)
    .overwrite((items) => (items.length > 0 ? items : usual()))
    .prefault([]);
}

const highestPd = z.number().min(0.002).max(0.999).multipleOf(GRID_PD_STEP);

export const surrogatesFields = z.strictObject({
  seed: z.int().min(0).default(1),
  data: oneOf({
    studyGrid: z.strictObject({ highestPd: highestPd.default(0.3) }),
    bankLike: z.strictObject({ rows: rowCount.default(10_000) }),
    loans: z.strictObject({
      rows: z.array(loanSchema).min(LEAST_ROWS, `needs at least ${LEAST_ROWS} loans`).max(MOST_ROWS),
    }),
  }),
  sample: rowCount.optional(),
  testShare: z.number().min(0.1).max(0.5).default(0.2),
  formula: formulaSchema.prefault({}),
  models: listOr(usualModels, modelSchema, 24),
  learningCurve: z.int().min(0).max(8).default(3),
  explain: explanationFields.prefault({}),
  points: z.array(pointSchema).max(20).default([]),
  curves: z
    .strictObject({
      lgds: listOr(() => [0.1, 0.45, 0.75], lgd, 100),
      maturities: listOr(() => [1, 2.5, 5], maturity, 8),
    })
    .prefault({}),
});

export type SurrogatesRequest = z.output<typeof surrogatesFields>;
export type Loan = z.output<typeof loanSchema>;

/** Every rule and limit of a request. */
export const surrogatesRequestSchema: z.ZodType<SurrogatesRequest> = surrogatesFields.superRefine(
  (request, context) => {
    if (context.issues.length > 0) return;
    for (const { path = [], message } of [...dataProblems(request), ...sizeProblems(request)])
      context.addIssue({ code: 'custom', path: [...path], message });
  },
);

export const surrogatesRequest: Codec<SurrogatesRequest> = checkedCodecOf('SurrogatesRequest', surrogatesRequestSchema);

function rowsGiven({ data: { studyGrid, bankLike, loans } }: SurrogatesRequest): number {
  return studyGrid ? rowCountOf(gridAxes(studyGrid.highestPd)) : (bankLike?.rows ?? loans?.rows.length ?? 0);
}

export function trainingRowsOf(request: SurrogatesRequest): number {
  const rows = request.sample ?? rowsGiven(request);
  return rows - Math.round(request.testShare * rows);
}

function* dataProblems(request: SurrogatesRequest): Iterable<Problem> {
  const { sample = 0, data, formula } = request;
  if (sample > rowsGiven(request))
    yield { path: ['sample'], message: `must be at most the ${rowsGiven(request)} rows of the data, got ${sample}` };
  if (!data.loans) return;
  const model = formulaModel(formula);
  const weightOf = (loan: Loan): number => model.predict([loan.pd, loan.lgd, loan.maturity]);
  const first = weightOf(data.loans.rows[0]);
  if (data.loans.rows.every((loan) => weightOf(loan) === first))
    yield { path: ['data', 'loans'], message: 'gives every loan the same risk weight, so there is nothing to learn' };
}

function* sizeProblems(request: SurrogatesRequest): Iterable<Problem> {
  for (const [i, { forest, boosting }] of request.models.entries()) {
    const options = forest ?? boosting;
    if (!options) continue;
    const nodes = nodesAtMost(options, trainingRowsOf(request), { bootstrap: forest !== undefined });
    const [most, use] = options.save ? [MOST_SAVED_NODES, 'saved'] : [MOST_NODES, 'held'];
    const message = `could grow ${nodes} nodes, and at most ${most} can be ${use}; lower trees or depth, or take a sample`;
    if (nodes > most) yield { path: ['models', i], message };
  }
}
