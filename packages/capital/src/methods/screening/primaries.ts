import type { PrimarySet } from '@tailgrid/contracts';
import type { Workspace } from '@tailgrid/engine';
import { modelOf } from '../../models/index.ts';
import { primaryDraws } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';

/** The independent standard normals of each primary. */
export function drawsOfAll({ count, sobol }: PrimarySet, workspace: Workspace<CapitalRequest>): number[][] {
  const drawsOf = primaryDraws(workspace.once(modelOf), workspace.request.seed, sobol);
  return Array.from({ length: count }, (_, primary) => drawsOf(primary));
}
