import { codecOf, type ReplayBatch, type ReplayedScenario } from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import { ownFundsIn } from './explain.ts';
import type { CapitalRequest } from './request.ts';

/** No run asks for this. It lets `explain` reach a user's model, which only a pool's threads may open. */
export const replayStep: Step<CapitalRequest, ReplayBatch, ReplayedScenario> = step({
  name: 'replay',
  input: codecOf('ReplayBatch'),
  output: codecOf('ReplayedScenario'),
  compute: (choice, workspace) => ({ ownFunds: ownFundsIn(workspace, choice) }),
});
