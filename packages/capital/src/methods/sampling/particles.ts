import type { Particle, SecondaryPlan } from '@tailgrid/contracts';
import { valueChosenPrimaries } from '../../nested/rounds.ts';
import { correlated } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';

/** Values independent standard normals on the shared secondaries, which shift all values much alike and so keep their order. */
export async function valueParticles(
  { label, draws, secondaries }: { label: string; draws: readonly number[][]; secondaries: SecondaryPlan },
  { model, executor }: MethodContext,
): Promise<Particle[]> {
  const points = draws.map((point) => correlated(model, point));
  const values = await valueChosenPrimaries(model, { label, points, secondaries }, executor);
  return values.map((ownFunds, i) => ({ draws: draws[i], ownFunds }));
}
