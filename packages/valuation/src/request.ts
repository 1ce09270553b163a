import { fundFields, modelPointProblems, type SavingsFund, scenarioShapeOf } from '@tailgrid/alm';
import { type Codec, checkedCodecOf, oneOf, type Problem, problemsUnder } from '@tailgrid/contracts';
import {
  riskNeutralMarketSchema,
  type ScenarioTables,
  scenarioTablesProblems,
  scenarioTablesSchema,
} from '@tailgrid/market';
import { economyProblems, economySchema } from '@tailgrid/market/economy';
import { z } from 'zod';

/** The message of the fund is the capital study's, and protobuf has no way to leave a list out. */
const noRows = z.array(z.never()).max(0, 'belongs to the capital study').default([]);

export const drawnFields = z.strictObject({
  paths: z.int().min(1).max(1_000_000).default(10_000),
  antithetic: z.boolean().default(true),
});

const hullWhiteSchema = drawnFields.extend({
  riskNeutral: riskNeutralMarketSchema
    .safeExtend({ rates: z.never('belongs to scenarios whose name is generated').optional() })
    .prefault({}),
});

const generatedSchema = drawnFields.extend({ economy: economySchema });

export const valuationFields = z.strictObject({
  seed: z.int().min(0).default(1),
  model: oneOf({ savings: fundFields.extend({ riskFactors: noRows, correlation: noRows }) }),
  scenarios: oneOf({ hullWhite: hullWhiteSchema, tables: scenarioTablesSchema, generated: generatedSchema }),
});

export type ValuationRequest = z.output<typeof valuationFields>;
export type HullWhiteScenarios = z.output<typeof hullWhiteSchema>;
export type GeneratedScenarios = z.output<typeof generatedSchema>;

/** Every rule and limit of a request. */
export const valuationRequestSchema: z.ZodType<ValuationRequest> = valuationFields.superRefine((request, context) => {
  const refuse = (problems: Iterable<Problem>, ...group: string[]): void => {
    for (const { path = [], message } of problems)
      context.addIssue({ code: 'custom', path: [...group, ...path], message });
  };
  const [{ savings }, { tables, generated }] = [request.model, request.scenarios];
  // These rules price swaptions and size arrays, so every setting must first be within its limits.
  if (savings && generated && context.issues.length === 0)
    refuse(generatedProblems(generated, savings), 'scenarios', 'generated', 'economy');
  if (savings) refuse(modelPointProblems(savings), 'model', 'savings');
  if (savings && tables) refuse(tableProblems(tables, savings), 'scenarios', 'tables');
  for (const [name, scenarios] of Object.entries(request.scenarios)) {
    if (!scenarios?.antithetic || scenarios.paths % 2 === 0) continue;
    refuse([{ message: `must be even for antithetic pairs, got ${scenarios.paths}` }], 'scenarios', name, 'paths');
  }
});

function* tableProblems(tables: ScenarioTables, fund: SavingsFund): Iterable<Problem> {
  yield* scenarioTablesProblems(tables, fund.horizon);
  yield* missingIndices(fund, (asset) => tables[asset].length > 0);
}

function* generatedProblems({ economy }: GeneratedScenarios, fund: SavingsFund): Iterable<Problem> {
  yield* economyProblems(economy, { curve: fund.curve, ...scenarioShapeOf(fund) });
  yield* problemsUnder(
    ['assets'],
    missingIndices(fund, (asset) => economy.assets[asset] !== undefined),
  );
}

function* missingIndices(fund: SavingsFund, isGiven: (asset: 'equity' | 'property') => boolean): Iterable<Problem> {
  for (const asset of ['equity', 'property'] as const) {
    const isHeld = fund[asset].marketValue > 0 || (fund.allocation?.[asset] ?? 0) > 0;
    if (isHeld && !isGiven(asset))
      yield { path: [asset], message: `is required, since the fund holds or buys ${asset}` };
  }
}

/** Room for the largest scenario tables. */
const MOST_LIST_BYTES = 60 << 20;

export const valuationRequest: Codec<ValuationRequest> = checkedCodecOf(
  'ValuationRequest',
  valuationRequestSchema,
  MOST_LIST_BYTES,
);

export const fundOf = ({ model }: ValuationRequest): SavingsFund => model.savings as SavingsFund;
