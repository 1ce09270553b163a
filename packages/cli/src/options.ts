import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export const jsonOption = (): Option => new Option('--json', 'print the result as JSON, and nothing else');

export const outOption = (): Option => new Option('--out <dir>', 'write the result, its tables and its report here');

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const modelOption = (purpose: string): Option =>
  new Option('--model <name=source>', `${purpose}: NAME=FILE or NAME=grpc://HOST:PORT`).argParser(collect);

export const setOption = (example = 'method.primaries=1000'): Option =>
  new Option('--set <path=value>', `replace a setting, such as ${example}; repeatable`).argParser(collect);

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'threads to compute on')
    .argParser(wholeNumber(1, 1024))
    .default(availableParallelism(), 'one for each core');

export const backendOption = (): Option =>
  new Option('--backend <name>', 'what models are compiled to; all give the same figures')
    .choices(['auto', 'native', 'wasm', 'js'])
    .default('auto');
