import { InvalidInput } from '@tailgrid/contracts';
import { type InstalledModel, MODEL_NAME, MODEL_NAME_RULE, type ModelSource } from '@tailgrid/engine';
import { printable } from '@tailgrid/tables';

/** Reads a module now, once. A program is not called until it is needed. */
export async function installModel(source: ModelSource): Promise<InstalledModel> {
  if ('url' in source) return (await import('./program.ts')).programAt(source.name, source.url);
  const model = { name: source.name, ...(await (await import('./bundle.ts')).bundleModel(source.file)) };
  return { name: source.name, current: async () => model };
}

/** Each is `NAME=FILE` or `NAME=grpc://HOST:PORT`, as `--model` takes it. */
export async function installModels(assignments: readonly string[] = []): Promise<InstalledModel[]> {
  return Promise.all(assignments.map(sourceOf).map(installModel));
}

function sourceOf(assignment: string): ModelSource {
  const field = `--model ${printable(assignment, 200)}`;
  const [, name, place] = /^([^=]*)=(.+)$/s.exec(assignment) ?? [];
  if (!place) throw new InvalidInput({ field, message: 'must be NAME=FILE or NAME=grpc://HOST:PORT' });
  if (!MODEL_NAME.test(name)) throw new InvalidInput({ field, message: `the name ${MODEL_NAME_RULE}` });
  return place.includes('://') ? { name, url: place } : { name, file: place };
}
