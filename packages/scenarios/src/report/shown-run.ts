import type { EconomyFit, RateFit, ScenariosResult } from '@tailgrid/contracts';
import type { MartingaleTests } from '@tailgrid/market';
import { rateFitOf } from '@tailgrid/market/economy';
import type { ScenariosRequest } from '../request.ts';
import { martingaleTests, type SwaptionTests, swaptionTests } from '../verdicts.ts';

/** A run, with what every part of its report needs. */
export interface ShownRun extends MartingaleTests, SwaptionTests {
  readonly request: ScenariosRequest;
  readonly result: ScenariosResult;
  readonly fit: EconomyFit;
  readonly rateFit: RateFit;
}

export function shown(request: ScenariosRequest, result: ScenariosResult): ShownRun {
  const { fit } = result;
  if (!fit) throw new Error('the scenarios result lacks its fit');
  return {
    request,
    result,
    fit,
    rateFit: rateFitOf(fit),
    ...martingaleTests(result),
    ...swaptionTests(request, result),
  };
}
