import { CommanderError } from 'commander';

/** Scripts rely on these. */
export const EXIT = { done: 0, failed: 1, badInput: 2, unreachable: 3 } as const;

/** By the error's name, so that this file loads none of the packages that throw them. */
const EXIT_BY_ERROR: Record<string, number> = {
  InvalidInput: EXIT.badInput,
  ServerUnreachable: EXIT.unreachable,
};

export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has already printed its message, or the help.
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return;
  }
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  process.stderr.write(`error: ${process.env.TAILGRID_DEBUG ? stack : message}\n`);
  process.exitCode = EXIT_BY_ERROR[name] ?? EXIT.failed;
}
