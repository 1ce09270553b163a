import { describePath, InvalidInput } from '@tailgrid/contracts';
import type { Archive } from '@tailgrid/engine';
import { type Change, changesBetween, type Scalar } from './changes.ts';
import { type PresentedRun, presented } from './presenters.ts';

/** In one table of inputs: a row put in at the top moves every row after it. */
const MOST_CHANGES_LISTED = 200;

/** A value that moved. `before` or `after` is absent when one run lacks it. */
export interface Movement {
  readonly name: string;
  readonly before?: Scalar;
  readonly after?: Scalar;
}

/** The movements under one setting, such as `model.bonds`. */
export interface MovedSetting {
  readonly setting: string;
  /** How many values moved; `changes` lists the first of them. */
  count: number;
  readonly changes: Movement[];
}

export interface RunDiff {
  readonly formatVersion: number;
  readonly study: string;
  /** Whether every figure is the same, those of the long tables included. */
  readonly sameDigest: boolean;
  readonly digest: { readonly before: string; readonly after: string };
  readonly engineVersion: { readonly before: string; readonly after: string };
  readonly files: Movement[];
  readonly inputs: MovedSetting[];
  readonly figures: Movement[];
  readonly warnings: { readonly removed: string[]; readonly added: string[] };
}

/** Which inputs and figures moved between two finished runs of one study. */
export function diffOf(first: Archive, second: Archive): RunDiff {
  const [before, after] = [presented(first), presented(second)];
  const { study } = before.submission;
  if (after.submission.study !== study) {
    throw new InvalidInput(`a ${study} run cannot be compared with a ${after.submission.study} run`);
  }
  const changesIn = (part: (run: PresentedRun) => unknown): Iterable<Change> =>
    changesBetween(part(before), part(after));
  return {
    formatVersion: 1,
    study,
    sameDigest: before.digest === after.digest,
    digest: { before: before.digest, after: after.digest },
    engineVersion: { before: before.provenance.engineVersion, after: after.provenance.engineVersion },
    files: Array.from(changesIn(filesOf), movementOf),
    inputs: bySetting(changesIn((run) => run.presentation.request)),
    figures: Array.from(
      changesIn((run) => run.presentation.figures),
      movementOf,
    ),
    warnings: { removed: without(before.warnings, after.warnings), added: without(after.warnings, before.warnings) },
  };
}

function filesOf({ submission }: PresentedRun): object {
  return submission.inputs.map(({ setting, name, sha256 }) => ({ setting, name, sha256 }));
}

function movementOf({ path, before, after }: Change): Movement {
  return { name: describePath(path), before, after };
}

function bySetting(changes: Iterable<Change>): MovedSetting[] {
  const settings = new Map<string, MovedSetting>();
  for (const change of changes) {
    const setting = describePath(change.path.slice(0, typeof change.path[1] === 'string' ? 2 : 1));
    const moved = settings.get(setting) ?? { setting, count: 0, changes: [] };
    settings.set(setting, moved);
    if (moved.count++ < MOST_CHANGES_LISTED) moved.changes.push(movementOf(change));
  }
  return [...settings.values()];
}

function without(texts: readonly string[], others: readonly string[]): string[] {
  const known = new Set(others);
  return texts.filter((text) => !known.has(text));
}
