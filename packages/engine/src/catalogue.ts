import { InvalidInput } from '@tailgrid/contracts';
import type { Study, Task, Work } from './study.ts';

export function studyNamed<Named extends Pick<Study, 'name'>>(studies: readonly Named[], name: string): Named {
  const study = studies.find((candidate) => candidate.name === name);
  if (study) return study;
  const known = studies.map((candidate) => candidate.name).join(', ');
  throw new InvalidInput({
    path: ['study'],
    message: `must be one of ${known}, got ${JSON.stringify(name.slice(0, 60))}`,
  });
}

export function taskNamed(study: Work, name: string): Task {
  const task = study.tasks.find((candidate) => candidate.name === name);
  if (!task) throw new Error(`the study ${study.name} has no task ${name}`);
  return task;
}
