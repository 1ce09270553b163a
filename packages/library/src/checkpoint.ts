import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { RoundRecord, Submission } from '@tailgrid/contracts';
import { type Archive, decodeArchive, ENGINE_VERSION, encodeArchive, runInputOf, sha256 } from '@tailgrid/engine';
import { writeFileAtomically } from '@tailgrid/report';
import { collectGarbageIfLarge } from './garbage.ts';

const HASH_LENGTH = 64;
const SHORTEST_INTERVAL_MS = 5000;
/** Saving takes at most one part in this many of the time. */
const PATIENCE = 50;

/** An unfinished local run's state, in its output folder: the SHA-256 of an archive, and then the archive. */
export class Checkpoint {
  readonly #file: string;
  #latest?: () => Archive;
  #saving: Promise<void> = Promise.resolve();
  #dueAt = performance.now() + SHORTEST_INTERVAL_MS;

  constructor(folder: string) {
    this.#file = join(folder, 'checkpoint.pb');
  }

  /** Nothing unless the file is whole, and of this request and engine version: starting afresh is always right. */
  async roundsOf(submission: Submission): Promise<RoundRecord[] | undefined> {
    const content = await readFile(this.#file).catch(() => undefined);
    const bytes = content?.subarray(HASH_LENGTH);
    if (!bytes || content?.toString('latin1', 0, HASH_LENGTH) !== sha256(bytes)) return undefined;
    try {
      const saved = decodeArchive(bytes);
      const same =
        saved.provenance.engineVersion === ENGINE_VERSION &&
        runInputOf(saved.submission).hash === runInputOf(submission).hash;
      return same ? saved.rounds : undefined;
    } catch {
      return undefined;
    }
  }

  /** Saves it if a save is due. */
  offer(state: () => Archive): void {
    this.#latest = state;
    if (performance.now() >= this.#dueAt) void this.save();
  }

  /** A checkpoint that cannot be written is no reason to stop the run, so this never fails. */
  save(): Promise<void> {
    const state = this.#latest;
    if (!state) return this.#saving;
    this.#dueAt = Infinity;
    this.#saving = this.#saving.then(async () => {
      const started = performance.now();
      const archive = state();
      collectGarbageIfLarge(archive.submission);
      const bytes = encodeArchive(archive);
      await writeFileAtomically(this.#file, [sha256(bytes), bytes]).catch(() => {});
      this.#dueAt = performance.now() + Math.max(SHORTEST_INTERVAL_MS, PATIENCE * (performance.now() - started));
    });
    return this.#saving;
  }

  async remove(): Promise<void> {
    await this.#saving;
    await rm(this.#file, { force: true });
  }
}
