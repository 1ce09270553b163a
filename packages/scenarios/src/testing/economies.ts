export const HULL_WHITE = { model: 'hull-white', meanReversion: 0.05, sigma: 0.008 };
export const STILL_RATES = { ...HULL_WHITE, sigma: 0 };
export const G2 = { model: 'g2', a: 0.3, sigma: 0.01, b: 0.04, eta: 0.008, rho: -0.6 };

export const HESTON = { model: 'heston', v0: 0.04, kappa: 1.5, theta: 0.05, epsilon: 0.6, rho: -0.7 };
export const BATES = { ...HESTON, model: 'bates', lambda: 0.2, muJ: -0.12, sigmaJ: 0.15 };
export const BSDV = {
  model: 'bsdv',
  options: [
    { expiry: 1, volatility: 0.22 },
    { expiry: 4, volatility: 0.19 },
  ],
};
export const DECAYING = { model: 'bsdv-parametric', sigma0: 0.14, sigmaInf: 0.1, decay: 0.5 };
export const CIR_DIVIDEND = { model: 'cir', yield: 0.03, alpha: 0.0125, beta: 0.5, sigma: 0.08 };

const DYNAMICS = { alpha1: 0.4, alpha2: 0.08, sigma1: 0.01, sigma2: 0.008 };
export const VASICEK = { model: 'vasicek2', ...DYNAMICS, r0: -0.01, m0: 0, mu: 0.01 };
export const GLMM = { model: 'glmm', ...DYNAMICS, curve: { maturities: [1, 30], rates: [-0.005, 0.01] } };

export const LMN = { model: 'lmn', ratings: [{ name: 'BBB', lambda0: 0.01, alpha: 0.006, beta: 0.3, sigma: 0.08 }] };
export const JLT = {
  model: 'jlt',
  pi0: 1.2,
  alpha: 0.45,
  beta: 0.3,
  sigma: 0.5,
  ratings: [
    { name: 'A', generator: [-0.1, 0.08, 0.02] },
    { name: 'B', generator: [0.05, -0.15, 0.1] },
  ],
};
