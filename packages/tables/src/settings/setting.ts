import { basename, isAbsolute, join } from 'node:path';
import { describePath, type InputFile, InvalidInput, type Path } from '@tailgrid/contracts';
import { sha256 } from '@tailgrid/engine';
import { readBytes } from '../formats/bytes.ts';
import { LIMITS } from '../limits.ts';
import { type Located, type Place, problemAt, problemsOf, refuseAny, unknownKeyAt } from '../located.ts';
import { isGroup } from '../schemas.ts';
import { printable } from '../words.ts';
import type { Override } from './overrides.ts';
import { lineOf, type Written } from './yaml.ts';

/** What all the settings of a run share: where they came from, and what reading them has found. */
export interface Reading {
  /** The run file, if there is one. */
  readonly file?: string;
  /** What the paths that were not given by `--set` are relative to. */
  readonly folder: string;
  /** Before any override. */
  readonly written: Written;
  readonly overrides: readonly Override[];
  readonly inputs: InputFile[];
  readonly warnings: Set<string>;
}

const startsWith = (path: Path, start: Path): boolean => start.every((key, i) => String(key) === String(path[i]));

function partOf(value: unknown, key: string | number): unknown {
  const holdsIt = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return holdsIt ? (value as Record<string | number, unknown>)[key] : undefined;
}

/** A value of a run file, or a group of them. One that was not given has the value undefined. */
export class Setting implements Located {
  readonly reading: Reading;
  readonly path: Path;
  readonly value: unknown;

  constructor(reading: Reading, value: unknown, path: Path = []) {
    this.reading = reading;
    this.value = value;
    this.path = path;
  }

  get given(): boolean {
    return this.value !== undefined;
  }

  /** Whether `--set` changed it, or a part of it. */
  get overridden(): boolean {
    return this.#lastOverride !== undefined;
  }

  get #lastOverride(): Override | undefined {
    return this.reading.overrides.findLast(({ path }) => startsWith(this.path, path) || startsWith(path, this.path));
  }

  /** What a path written here is relative to; none for the working directory. */
  get folder(): string | undefined {
    return (this.#lastOverride ?? this.reading).folder;
  }

  /** Its value before any `--set`. */
  get written(): unknown {
    return this.path.reduce(partOf, this.reading.written.value);
  }

  at(key: string | number): Setting {
    return new Setting(this.reading, partOf(this.value, key), [...this.path, key]);
  }

  /** The settings of a group. Any key that is not among `known` is refused. */
  parts(known?: readonly string[]): Record<string, Setting> {
    if (!isGroup(this.value)) throw this.refusal(this.given ? 'must be a group of settings' : 'is required');
    const keys = Object.keys(this.value).filter((key) => this.at(key).given);
    if (known) refuseAny(keys.filter((key) => !known.includes(key)).map((key) => unknownKeyAt(this, [key], known)));
    return Object.fromEntries(keys.map((key) => [key, this.at(key)]));
  }

  without(...keys: string[]): Setting {
    if (!isGroup(this.value)) return this;
    const kept = Object.entries(this.value).filter(([key]) => !keys.includes(key));
    return new Setting(this.reading, Object.fromEntries(kept), this.path);
  }

  /** This group with a `file` that it did not name itself, such as one of a folder's. */
  withFile(absolutePath: string): Setting {
    return new Setting(this.reading, { ...(this.value as object), file: absolutePath }, this.path);
  }

  /** The name that a user would give to `--set`, such as `model.curve.country`. */
  nameOf(...keys: Path): string {
    return printable(describePath([...this.path, ...keys]), 200);
  }

  placeOf(inner: Path): Place {
    const path = [...this.path, ...inner];
    const field = this.nameOf(...inner) || undefined;
    const { file, written, overrides } = this.reading;
    const wasWritten = path.reduce(partOf, written.value) !== undefined;
    const override = overrides.findLast(
      (candidate) => startsWith(path, candidate.path) || (!wasWritten && startsWith(candidate.path, path)),
    );
    if (!override) return { file, row: lineOf(written, path), field };
    return { field: override.path.length === path.length ? override.argument : `${field} (${override.argument})` };
  }

  refusal(message: string): InvalidInput {
    return new InvalidInput(problemAt(this, [], message));
  }

  /** Warnings are kept in results, so they name no folder. */
  warn(message: string): void {
    this.reading.warnings.add(this.path.length > 0 ? `${this.nameOf()}: ${message}` : message);
  }

  /** The path that this group's `file` names. */
  get filePath(): string {
    const { value, folder } = this.at('file');
    const name = String(value);
    return isAbsolute(name) || folder === undefined ? name : join(folder, name);
  }

  /** Reads the file that this group's `file` names, and records its hash. */
  readFile(mostBytes: number = LIMITS.textFileBytes): { readonly file: string; readonly bytes: Buffer } {
    const setting = this.at('file');
    const file = this.filePath;
    try {
      const bytes = readBytes(file, mostBytes);
      this.reading.inputs.push({
        setting: this.nameOf(),
        name: basename(file),
        sha256: sha256(bytes),
        bytes: bytes.length,
      });
      return { file, bytes };
    } catch (error) {
      const [problem] = problemsOf(error);
      throw this.path.length > 0 ? setting.refusal(`${problem.file} ${problem.message}`) : error;
    }
  }
}
