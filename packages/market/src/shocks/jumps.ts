import { bisect, type Draws, exp, expm1, log, normalCdf, normalDensity, sum } from '@tailgrid/numerics';
import { nelderMead } from '@tailgrid/numerics/optimisers';
import { blackScholesPut } from '../black-scholes.ts';
import { diffusion, type ShockFamily } from './family.ts';
import type { NormalDriver, ParametersOf, Smile } from './models.ts';
import { fitSmile } from './smile.ts';

type Jumps = ParametersOf<'jumps'>;

/** The law of a move, given the number of jumps in it. */
interface Component {
  readonly chance: number;
  readonly mean: number;
  readonly sd: number;
}

const NEGLIGIBLE_CHANCE = 1e-14;

/** The drift that offsets the jumps' mean effect. */
function compensation({ intensity, meanLogJump, sdLogJump }: Jumps, isPrice: boolean): number {
  return -intensity * (isPrice ? expm1(meanLogJump + (sdLogJump * sdLogJump) / 2) : meanLogJump);
}

/** A move is a Poisson mixture of normals (Merton 1976). */
function componentsOf(model: Jumps, years: number, isPrice: boolean): Component[] {
  const { intensity, meanLogJump, sdLogJump, diffusionVol } = model;
  const expected = intensity * years;
  const drift = compensation(model, isPrice) * years + diffusion(diffusionVol, 0, years, isPrice);
  const components: Component[] = [];
  for (
    let n = 0, logChance = -expected;
    n <= expected || exp(logChance) > NEGLIGIBLE_CHANCE;
    logChance += log(expected / ++n)
  ) {
    const sd = Math.sqrt(diffusionVol * diffusionVol * years + n * sdLogJump * sdLogJump);
    components.push({ chance: exp(logChance), mean: drift + n * meanLogJump, sd });
  }
  return components;
}

/** Undiscounted, on a forward price of 1. */
export function mertonPut(model: Jumps, strike: number, years: number): number {
  const putOn = ({ mean, sd }: Component): number =>
    blackScholesPut({ spot: exp(mean + (sd * sd) / 2), strike, rate: 0, volatility: sd, maturity: 1 });
  return sum(componentsOf(model, years, true).map((component) => component.chance * putOn(component)));
}

/** Of a price over its expected value. */
export function mertonQuantile(model: Jumps, level: number, years: number): number {
  const components = componentsOf(model, years, true);
  const cdf = (x: number): number => sum(components.map(({ chance, mean, sd }) => chance * normalCdf((x - mean) / sd)));
  const ends = components.flatMap(({ mean, sd }) => [mean - 10 * sd, mean + 10 * sd]);
  return exp(bisect((x) => cdf(x) - level, Math.min(...ends), Math.max(...ends)));
}

/** By maximum likelihood. The bounds on the volatilities keep a component from collapsing onto one return. */
function fitToReturns(returns: readonly number[], { vol, stepsPerYear }: NormalDriver): Jumps {
  const sd = vol / Math.sqrt(stepsPerYear);
  const modelAt = ([perStep, mean, spread, share]: readonly number[]): Jumps => ({
    intensity: perStep * stepsPerYear,
    meanLogJump: mean * sd,
    sdLogJump: spread * sd,
    diffusionVol: share * vol,
  });
  const misfit = (point: readonly number[]): number => {
    const components = componentsOf(modelAt(point), 1 / stepsPerYear, false).filter(({ chance }) => chance > 1e-7);
    let total = 0;
    for (const value of returns) {
      let density = Number.MIN_VALUE;
      for (const { chance, mean, sd } of components) density += (chance * normalDensity((value - mean) / sd)) / sd;
      total -= log(density);
    }
    return total;
  };
  const options = {
    lower: [0, -20, 0.5, 0.1],
    upper: [0.5, 20, 30, 1.5],
    steps: [0.03, 0.3, 0.5, 0.1],
    tolerance: 1e-4,
  };
  return modelAt(nelderMead(misfit, [0.05, 0, 2.5, 0.8], options).parameters);
}

/** Errors of price are divided by vega, which makes them nearly errors of volatility. */
function fitToSmile(smile: Smile): Jumps {
  const { expiry, moneyness, vols } = smile;
  const modelAt = ([intensity, meanLogJump, sdLogJump, diffusionVol]: readonly number[]): Jumps => ({
    intensity,
    meanLogJump,
    sdLogJump,
    diffusionVol,
  });
  const quotes = moneyness.map((strike, i) => {
    const deviation = vols[i] * Math.sqrt(expiry);
    const vega = normalDensity(deviation / 2 - log(strike) / deviation) * Math.sqrt(expiry);
    const price = blackScholesPut({ spot: 1, strike, rate: 0, volatility: vols[i], maturity: expiry });
    return { strike, price, vega: Math.max(vega, 1e-6) };
  });
  const residuals = (point: readonly number[]): number[] =>
    quotes.map(({ strike, price, vega }) => (mertonPut(modelAt(point), strike, expiry) - price) / vega);
  const starts = [-0.1, 0.1].flatMap((mean) =>
    [0.3, 2].map((intensity) => [intensity, mean, 0.1, 0.8 * Math.min(...vols)]),
  );
  return modelAt(fitSmile(smile, { residuals, lower: [0, -2, 0, 0.001], upper: [20, 1, 1, 3] }, starts));
}

export const jumps: ShockFamily<Jumps> = {
  essential: ['intensity', 'meanLogJump', 'sdLogJump'],
  fitsTo: ['returns', 'smile'],
  completed: (given, { vol }) => ({ ...(given as Jumps), diffusionVol: given.diffusionVol ?? vol }),
  fit: ({ returns = [], smile }, driver) => (smile ? fitToSmile(smile) : fitToReturns(returns, driver)),

  implications(model) {
    const { intensity, meanLogJump: mean, sdLogJump: sd, diffusionVol } = model;
    return {
      totalVol: Math.sqrt(diffusionVol * diffusionVol + intensity * (mean * mean + sd * sd)),
      oneYearLow: mertonQuantile(model, 0.01, 1),
      oneYearHigh: mertonQuantile(model, 0.99, 1),
    };
  },

  process(model, { isPrice }) {
    const { intensity, meanLogJump, sdLogJump, diffusionVol } = model;
    const drift = compensation(model, isPrice);
    const wait = (draws: Draws): number => -log(draws.uniform()) / intensity;
    let yearsToJump = 0;
    return {
      startPath(draws) {
        yearsToJump = wait(draws);
      },
      move(brownian, years, draws) {
        let move = drift * years + diffusion(diffusionVol, brownian, years, isPrice);
        for (yearsToJump -= years; yearsToJump < 0; yearsToJump += wait(draws))
          move += meanLogJump + sdLogJump * draws.normal();
        return move;
      },
    };
  },
};
