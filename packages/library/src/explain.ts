import { capital, type Explanation, explainScenario, requestOn, type ScenarioChoice } from '@tailgrid/capital';
import { InvalidInput } from '@tailgrid/contracts';
import { readOutputFolder } from './outputs.ts';

export { explanationText } from '@tailgrid/capital/report';
export type { Explanation, ScenarioChoice };

/** Replays one scenario of the capital run in an output folder. */
export async function explain(dir: string, choice: ScenarioChoice): Promise<Explanation> {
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
  const explanation = explainScenario(request, choice);

  // A later engine may model the fund otherwise, and would then explain a figure that this run never had.
  const saved = ownFunds1[choice.primary];
  const { ownFunds } =
    choice.secondary === undefined ? explanation : explainScenario(request, { primary: choice.primary });
  if (!(Math.abs(ownFunds - saved) <= 1e-9 * (Math.abs(saved) + Math.abs(ownFunds0) + Math.abs(scr)))) {
    throw new Error(
      `primary ${choice.primary} had own funds of ${saved} in that run, and has ${ownFunds} now: use the engine version that made it`,
    );
  }
  return explanation;
}
