import { codecOf, type ModelInspection } from '@tailgrid/contracts';
import { type Evaluator, runInputOf, type Step, step, type Work, type Workspace } from '@tailgrid/engine';
import { codeOf, openModel } from './open.ts';
import { repeatedProbe } from './probe.ts';
import { type ModelChoice, modelChoiceSchema } from './settings.ts';

const wire = codecOf('UserModel');
const findings = codecOf('ModelInspection');

type Stage = Step<ModelChoice, ModelInspection, ModelInspection>;

function stage(name: string, find: (workspace: Workspace<ModelChoice>) => Partial<ModelInspection>): Stage {
  return step({
    name,
    input: findings,
    output: findings,
    compute: (_, workspace) => ({ probe: [], ...find(workspace) }),
  });
}

const STAGES = {
  defaults: stage('defaults', ({ request, models }) => ({
    defaultParametersJson: codeOf(request, models).defaultParametersJson(),
  })),
  description: stage('description', ({ request, models }) => ({
    description: codeOf(request, models).build(request.parametersJson).description,
  })),
  probe: stage('probe', ({ request, models, backend }) => ({
    probe: repeatedProbe(request.name, () => openModel(request, models, backend)),
  })),
};

/** What a reader of run files asks of a model. It is done in batches, so that a model that hangs or exits is survived. */
export const modelInspection: Work<ModelChoice> = {
  name: 'model-inspection',
  request: {
    encode: (choice) => wire.encode({ ...choice, probe: [] }),
    decode: (bytes) => modelChoiceSchema.strip().parse(wire.decode(bytes)),
  },
  tasks: Object.values(STAGES),
};

export async function inspectModel(
  choice: ModelChoice,
  task: keyof typeof STAGES,
  evaluator: Evaluator,
): Promise<ModelInspection> {
  const input = runInputOf({ study: modelInspection.name, request: modelInspection.request.encode(choice) });
  return findings.decode(await evaluator.evaluate({ input, task, batch: new Uint8Array() }));
}
