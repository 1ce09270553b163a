import { createRequire } from 'node:module';
import { LANES } from '@tailgrid/kernel';
import { type Layout, operationsPerPath, type Program, translateToC } from '@tailgrid/kernel/machines';
import { LibraryCache } from './cache.ts';
import { type Compiler, compileLibrary, findCompiler } from './compiler.ts';
import { NativeUnavailable } from './unavailable.ts';

/** Runs a program on memory that is laid out for it. Its library is unloaded once it is collected. */
export type NativeCode = (memory: Float64Array, blocks: number) => void;

type Koffi = typeof import('koffi');

/** A thread cannot be stopped inside native code, so a call does about this many operations: a few hundredths of a second. */
const OPERATIONS_PER_CALL = 1e9;

/** From a program to native code. Throws `NativeUnavailable` where it lacks a compiler or the means to load a library. */
export class Toolchain {
  readonly compiler: Compiler = findCompiler();
  readonly #koffi = loadKoffi();
  readonly #cache = new LibraryCache();

  cached(program: Program, layout: Layout): NativeCode | undefined {
    const { recipe, open } = this.#translate(program, layout);
    return this.#cache.find(recipe, open);
  }

  compiled(program: Program, layout: Layout): NativeCode {
    const { source, recipe, open } = this.#translate(program, layout);
    const build = (folder: string): string => compileLibrary(this.compiler, source, folder);
    return this.#cache.find(recipe, open) ?? this.#cache.add(recipe, build, open);
  }

  #translate(program: Program, layout: Layout): { source: string; recipe: string; open(file: string): NativeCode } {
    const { unit, identity } = this.compiler;
    const { source, constants } = translateToC(program, layout, unit);
    const blocksPerCall =
      unit.blocks * Math.ceil(OPERATIONS_PER_CALL / (unit.blocks * LANES * Math.max(1, operationsPerPath(program))));
    const open = (file: string): NativeCode => {
      const library = this.#load(file);
      const prologue = library.func('void prologue(double *, const double *)');
      const run = library.func('void run(double *, const double *, int, int)');
      return (memory, blocks) => {
        prologue(memory, constants);
        for (let first = 0; first < blocks; first += blocksPerCall) {
          run(memory, constants, first, Math.min(blocks, first + blocksPerCall));
        }
      };
    };
    return { source, recipe: `${identity}\n${source}`, open };
  }

  #load(file: string): ReturnType<Koffi['load']> {
    try {
      return this.#koffi.load(file);
    } catch (error) {
      throw new NativeUnavailable(`what was compiled cannot be loaded: ${(error as Error).message}`);
    }
  }
}

function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)('koffi');
  } catch {
    throw new NativeUnavailable('the optional package koffi is not installed for this system', { ordinary: true });
  }
}
