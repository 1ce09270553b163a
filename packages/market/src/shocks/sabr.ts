import { exp, log, log1p, mean } from '@tailgrid/numerics';
import { diffusion, type ShockFamily } from './family.ts';
import type { ParametersOf, Smile } from './models.ts';
import { fitSmile } from './smile.ts';

/** dF = α F^β dW and dα = ν α dZ, where W and Z have the correlation ρ. */
interface Sabr {
  readonly alpha: number;
  readonly beta: number;
  readonly nu: number;
  readonly rho: number;
}

/** With β below 1 a price can reach zero, and stays there. This logarithm stands for it. */
const RUIN = -30;

/** Black's implied volatility, by the expansion of Hagan, Kumar, Lesniewski and Woodward (2002). */
export function sabrVolatility(
  { alpha, beta, nu, rho }: Sabr,
  forward: number,
  strike: number,
  expiry: number,
): number {
  const logMoneyness = log(forward / strike);
  const level = exp(((1 - beta) * log(forward * strike)) / 2);
  const skew = (1 - beta) * (1 - beta) * logMoneyness * logMoneyness;
  const z = (nu / alpha) * level * logMoneyness;
  // Hagan's x(z), rearranged to keep its digits near the money.
  const x = log1p((z + (z * (z - 2 * rho)) / (1 + Math.sqrt(1 - 2 * rho * z + z * z))) / (1 - rho));
  const vol = alpha / level;
  const timeEffect =
    ((1 - beta) * (1 - beta) * vol * vol + 6 * rho * beta * nu * vol + (2 - 3 * rho * rho) * nu * nu) / 24;
  return (vol / (1 + skew / 24 + (skew * skew) / 1920)) * (z === 0 ? 1 : z / x) * (1 + timeEffect * expiry);
}

export const sabr: ShockFamily<ParametersOf<'sabr'>> = {
  essential: ['nu', 'rho'],
  keptInFit: ['beta'],
  fitsTo: ['smile'],
  completed: ({ beta = 1, nu = 0, rho = 0, startingVol }, { vol }) => ({
    beta,
    nu,
    rho,
    startingVol: startingVol ?? vol,
  }),

  fit({ smile }, _driver, { beta = 1 }) {
    const { expiry, moneyness, vols } = smile as Smile;
    const residuals = ([alpha, nu, rho]: readonly number[]): number[] =>
      moneyness.map((strike, i) => sabrVolatility({ alpha, beta, nu, rho }, 1, strike, expiry) - vols[i]);
    const starts = [-0.5, 0.5].map((rho) => [mean(vols), 0.5, rho]);
    const [startingVol, nu, rho] = fitSmile(
      smile as Smile,
      { residuals, lower: [1e-4, 0, -0.999], upper: [10, 5, 0.999] },
      starts,
    );
    return { beta, nu, rho, startingVol };
  },

  implications: (model) => ({ oneYearImpliedVol: sabrVolatility({ ...model, alpha: model.startingVol }, 1, 1, 1) }),

  process({ beta, nu, rho, startingVol }, { isPrice }) {
    const independent = Math.sqrt(1 - rho * rho);
    let [logAlpha, logPrice] = [0, 0];
    return {
      startPath() {
        [logAlpha, logPrice] = [log(startingVol), 0];
      },
      move(brownian, years, draws) {
        if (logPrice === RUIN) return 0;
        const [vol, before] = [exp(logAlpha + (beta - 1) * logPrice), logPrice];
        logPrice = Math.max(RUIN, before + diffusion(vol, brownian, years, isPrice));
        logAlpha += diffusion(nu, rho * brownian + independent * Math.sqrt(years) * draws.normal(), years, true);
        return logPrice - before;
      },
    };
  },
};
