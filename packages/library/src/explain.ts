import {
  capital,
  checkChoice,
  type Explanation,
  explainScenario,
  replayStep,
  requestOn,
  type ScenarioChoice,
} from '@tailgrid/capital';
import { InvalidInput, type Submission } from '@tailgrid/contracts';
import { type ReadyModel, runInputOf } from '@tailgrid/engine';
import { type ModelOptions, modelsFor } from './models/local.ts';
import { readOutputFolder } from './outputs.ts';
import { withThreads } from './threads.ts';

export { explanationText } from '@tailgrid/capital/report';
export type { Explanation, ScenarioChoice };

/** Replays one scenario of the capital run in an output folder. */
export async function explain(
  dir: string,
  { primary, secondary }: ScenarioChoice,
  options: ModelOptions = {},
): Promise<Explanation> {
  const { submission, result } = await readOutputFolder(dir);
  if (submission.study !== capital.name) {
    throw new InvalidInput({
      file: dir,
      message: `holds a ${submission.study} run, and only a capital run has primaries`,
    });
  }
  const { ownFunds1, ownFunds0, scr, compression } = capital.result.decode(result);
  const asked = capital.request.decode(submission.request);
  const request = compression ? requestOn(compression, asked) : asked;
  checkChoice(request, { primary, secondary });
  const models = await modelsFor(submission, options);
  const replay = async (choice: ScenarioChoice): Promise<Explanation> =>
    explainScenario(
      request,
      choice,
      models.length > 0 ? await ownFundsOnThread(submission, choice, models) : undefined,
    );
  const explanation = await replay({ primary, secondary });

  // A later engine may model the fund otherwise, and would then explain a figure that this run never had.
  const saved = ownFunds1[primary];
  const { ownFunds } = secondary === undefined ? explanation : await replay({ primary });
  if (!(Math.abs(ownFunds - saved) <= 1e-9 * (Math.abs(saved) + Math.abs(ownFunds0) + Math.abs(scr)))) {
    throw new Error(
      `primary ${primary} had own funds of ${saved} in that run, and has ${ownFunds} now: use the engine version that made it`,
    );
  }
  return explanation;
}

async function ownFundsOnThread(submission: Submission, choice: ScenarioChoice, models: ReadyModel[]): Promise<number> {
  const order = { input: runInputOf(submission), task: replayStep.name, batch: replayStep.batch.encode(choice) };
  const partial = await withThreads({ threads: 1, backend: 'wasm' }, (pool) => pool.evaluate(order), models);
  return replayStep.partial.decode(partial).ownFunds;
}
