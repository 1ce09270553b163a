import { InvalidInput, type Submission } from '@tailgrid/contracts';
import { type InstalledModel, isSameModel, modelText, type ReadyModel, studyNamed } from '@tailgrid/engine';
import { studies } from '../studies.ts';
import { installModels } from './install.ts';

export interface ModelOptions {
  /** Where users' models are, each as `NAME=FILE` or `NAME=grpc://HOST:PORT`. A loaded run file brings its own. */
  readonly models?: readonly string[];
}

/** A symbol, so that it survives a spread and is never encoded: a saved or submitted run must name no code to run. */
const OWN_MODELS = Symbol('the models of its run file');

type Loaded = Submission & { readonly [OWN_MODELS]?: readonly InstalledModel[] };

export function withOwnModels(submission: Submission, models: readonly InstalledModel[]): Submission {
  const loaded: Loaded = models.length > 0 ? { ...submission, [OWN_MODELS]: models } : submission;
  return loaded;
}

/** The user's model that a run needs on this machine, if any. It refuses a model that is not the run's. */
export async function modelsFor(submission: Loaded, { models }: ModelOptions): Promise<ReadyModel[]> {
  const study = studyNamed(studies, submission.study);
  const needed = study.modelNeeded?.(study.request.decode(submission.request));
  if (!needed) return [];
  const installed = [...(submission[OWN_MODELS] ?? []), ...(await installModels(models))];
  const named = await Promise.all(installed.filter(({ name }) => name === needed.name).map((model) => model.current()));
  const model = named.find((candidate) => isSameModel(candidate, needed));
  if (model) return [model];
  const advice =
    named.length > 0
      ? `the one given is ${modelText(named[0])}: its source has changed since`
      : `if you trust it, say where it is with --model ${needed.name}=FILE or --model ${needed.name}=grpc://HOST:PORT`;
  throw new InvalidInput(`this run needs the model ${modelText(needed)}; ${advice}`);
}
