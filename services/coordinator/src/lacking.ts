import { modelText } from '@tailgrid/engine';
import { type Member, type Needs, ROLES, workersFor } from '@tailgrid/queue';

const MOST_HASHES_SHOWN = 3;

/** What a run needs and the cluster lacks, each as in "a worker of engine version 1.0.0+0a1b2c3d4e5f". */
export function lackingFor({ engineVersion, model }: Needs, members: readonly Member[]): string[] {
  const lacking = ROLES.filter(
    (role) => !members.some((member) => member.role === role && member.status.engineVersion === engineVersion),
  ).map((role) => `${role === 'aggregator' ? 'an' : 'a'} ${role} of engine version ${engineVersion}`);
  if (!model || workersFor({ engineVersion, model }, members).length > 0) return lacking;

  const namesakes = workersFor({ engineVersion }, members)
    .flatMap(({ models }) => models)
    .filter(({ name }) => name === model.name);
  const others = [...new Set(namesakes.map(modelText))].slice(0, MOST_HASHES_SHOWN);
  const instead = others.length > 0 ? `, where workers have ${others.join(', ')}` : '';
  return [...lacking, `a worker with the model ${modelText(model)}${instead}`];
}
