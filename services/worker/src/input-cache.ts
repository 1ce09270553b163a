import type { BatchJob, Submission } from '@tailgrid/contracts';
import { type RunInput, runInputOf } from '@tailgrid/engine';

const MOST_BYTES = 128 << 20;
const MOST_INPUTS = 256;

interface Entry {
  readonly input: Promise<RunInput>;
  bytes: number;
}

/** The requests of the runs seen last, by hash, so that each travels to a worker once. */
export class InputCache {
  readonly #read: (runId: string) => Promise<Submission>;
  readonly #entries = new Map<string, Entry>();

  constructor(read: (runId: string) => Promise<Submission>) {
    this.#read = read;
  }

  async inputOf(job: Pick<BatchJob, 'runId' | 'inputHash'>): Promise<RunInput> {
    const entry = this.#entries.get(job.inputHash) ?? { input: this.#fetch(job), bytes: 0 };
    this.#entries.delete(job.inputHash);
    this.#entries.set(job.inputHash, entry);
    try {
      const input = await entry.input;
      entry.bytes = input.request.length;
      this.#trim();
      return input;
    } catch (error) {
      this.#entries.delete(job.inputHash);
      throw error;
    }
  }

  async #fetch({ runId, inputHash }: Pick<BatchJob, 'runId' | 'inputHash'>): Promise<RunInput> {
    const input = runInputOf(await this.#read(runId));
    if (input.hash !== inputHash) throw new Error('the stored request does not match its hash');
    return input;
  }

  #trim(): void {
    let bytes = 0;
    for (const entry of this.#entries.values()) bytes += entry.bytes;
    for (const [hash, entry] of this.#entries) {
      if (bytes <= MOST_BYTES && this.#entries.size <= MOST_INPUTS) return;
      this.#entries.delete(hash);
      bytes -= entry.bytes;
    }
  }
}
