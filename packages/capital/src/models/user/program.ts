import { codecOf, type Messages, type ModelIdentity, type ModelScenario } from '@tailgrid/contracts';
import { type HostedProgram, ModelLost, modelFault, modelText } from '@tailgrid/engine';
import { type BuiltModel, capacityFor, declared, type ModelCode, type Valuer } from './code.ts';
import { type Description, descriptionSchema } from './settings.ts';

type Rpc = 'IdentifyModel' | 'DescribeModel' | 'Project';
type Call = <Name extends Rpc>(rpc: Name, request: Messages[`${Name}Request`]) => Messages[`${Name}Response`];

/** A program that serves proto/tailgrid/v1/evaluator.proto. */
export function programCode(model: ModelIdentity, program: HostedProgram): ModelCode {
  const call: Call = (rpc, request) => {
    const bytes = program.call(rpc, codecOf(`${rpc}Request`).encode(request));
    const response = codecOf(`${rpc}Response`).decode(bytes);
    const { hash } = response as { hash: string };
    if (hash === '') throw modelFault(model.name, `left its hash out of its response to ${rpc}`);
    if (hash !== model.hash)
      throw new ModelLost(`the program of the model ${modelText(model)} now reports another hash`);
    return response;
  };
  return {
    defaultParametersJson: () => call('IdentifyModel', {}).defaultParametersJson || '{}',
    build(parametersJson): BuiltModel {
      const { description: given = {} } = call('DescribeModel', { parametersJson });
      const description = declared(model.name, descriptionSchema, given);
      const project = (scenarios: ModelScenario[]): number[] => {
        const { values } = call('Project', { parametersJson, scenarios });
        const secondaries = scenarios.reduce((count, { normals }) => count + normals.length, 0) / description.normals;
        if (values.length === secondaries) return values;
        throw modelFault(model.name, `returned ${values.length} values for ${secondaries} secondaries`);
      };
      return {
        description,
        atOneYear: () => valuerOf(description, project, (factors) => ({ factors: [...factors] })),
        today: () => valuerOf(description, project, (stress) => ({ factors: [], stress })),
      };
    },
  };
}

/** A call costs as much as thousands of quick projections, so those that are ordered ahead go together. */
function valuerOf<Start>(
  description: Description,
  project: (scenarios: ModelScenario[]) => number[],
  scenarioOf: (start: Start) => Omit<ModelScenario, 'normals'>,
): Valuer<Start> {
  const capacity = capacityFor(description);
  const newCall = (): { scenarios: ModelScenario[]; secondaries: number; values?: number[] } => ({
    scenarios: [],
    secondaries: 0,
  });
  let normals: number[] = [];
  let next = newCall();
  const send = (): void => {
    const call = next;
    next = newCall();
    call.values = project(call.scenarios.splice(0));
  };

  const order = (start: Start): (() => Float64Array) => {
    const count = normals.length / description.normals;
    if (next.secondaries + count > capacity) send();
    const call = next;
    const first = call.secondaries;
    call.scenarios.push({ ...scenarioOf(start), normals });
    call.secondaries += count;
    return () => {
      if (!call.values) send();
      return Float64Array.from((call.values as number[]).slice(first, first + count));
    };
  };
  return {
    capacity,
    useSecondaries(shocks, count) {
      normals = Array.from(shocks.subarray(0, count * description.normals));
    },
    prepare: (start) => () => order(start)(),
    order,
  };
}
