import type { ShockModel } from '@tailgrid/contracts';
import { Draws, type Stream } from '@tailgrid/numerics';
import { decayOf, unitVarianceOf } from '../curve-model/index.ts';
import { familyOf } from './families.ts';
import { diffusion, type ProcessContext, type ShockProcess } from './family.ts';

/** A stretch of time inside one of the model's steps, and one interval of the grid. */
interface Piece {
  readonly years: number;
  readonly rootYears: number;
  readonly startsStep: boolean;
  /** What is left of a move in it by the end of the interval, after mean reversion. */
  readonly carry: number;
  /** Its part in the interval's standard normal. The squares of an interval's add up to 1. */
  readonly share: number;
}

interface Interval {
  readonly pieces: readonly Piece[];
  /** The normal model moves by `drift` plus `sd` times the interval's normal. */
  readonly drift: number;
  readonly sd: number;
}

export interface ShockedDriver extends ProcessContext {
  readonly meanReversion: number;
}

/** In steps: a date this near a step's end is on it. */
const COINCIDENT = 1e-9;

function intervalOf(from: number, to: number, { vol, stepsPerYear, meanReversion, isPrice }: ShockedDriver): Interval {
  const unitSd = Math.sqrt(unitVarianceOf(meanReversion, to - from));
  const pieces: Piece[] = [];
  for (let start = from; start < to; ) {
    const step = Math.floor(start * stepsPerYear + COINCIDENT);
    const end = step + 1 < to * stepsPerYear - COINCIDENT ? (step + 1) / stepsPerYear : to;
    const [years, rootYears] = [end - start, Math.sqrt(end - start)];
    const reach = decayOf(meanReversion, to - end) * Math.sqrt(unitVarianceOf(meanReversion, years));
    const startsStep = start * stepsPerYear - step < COINCIDENT;
    pieces.push({ years, rootYears, startsStep, carry: reach / rootYears, share: reach / unitSd });
    start = end;
  }
  return { pieces, drift: diffusion(vol, 0, to - from, isPrice), sd: vol * unitSd };
}

/**
 * Swaps the normal shocks of one driver for those of another model, so that a simulation written for normal shocks
 * need not change. The model runs on its own steps, along a Brownian bridge through the given normals: the driver
 * keeps its correlation with others, and its law does not depend on the grid.
 */
export class ShockPaths {
  readonly #intervals: readonly Interval[];
  readonly #process: ShockProcess;
  readonly #draws: Draws;
  readonly #free: Float64Array;

  /** `times` rise from above 0, and the driver's volatility is above 0. */
  constructor(model: ShockModel, driver: ShockedDriver, times: readonly number[], stream: Stream) {
    const { family, parameters } = familyOf(model);
    this.#intervals = times.map((time, i) => intervalOf(times[i - 1] ?? 0, time, driver));
    this.#process = family.process(parameters, driver);
    this.#draws = new Draws(stream);
    this.#free = new Float64Array(Math.max(0, ...this.#intervals.map(({ pieces }) => pieces.length)));
  }

  /** Replaces each interval's standard normal by the number that makes the normal model move as this one does. */
  replace(path: number, normals: Float64Array): void {
    this.#draws.startPath(path);
    this.#process.startPath?.(this.#draws);
    for (const [i, { pieces, drift, sd }] of this.#intervals.entries())
      normals[i] = (this.#moveOver(pieces, normals[i]) - drift) / sd;
  }

  #moveOver(pieces: readonly Piece[], normal: number): number {
    const [draws, free, process] = [this.#draws, this.#free, this.#process];
    let gap = normal;
    for (let j = 0; j < pieces.length; j++) {
      free[j] = draws.normal();
      gap -= pieces[j].share * free[j];
    }
    let move = 0;
    for (let j = 0; j < pieces.length; j++) {
      const { years, rootYears, startsStep, carry, share } = pieces[j];
      if (startsStep) process.startStep?.(draws);
      move += carry * process.move(rootYears * (free[j] + share * gap), years, draws);
    }
    return move;
  }
}
