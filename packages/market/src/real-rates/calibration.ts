import type { Curve, FittedFigure } from '@tailgrid/contracts';
import { exp, expm1 } from '@tailgrid/numerics';
import type { Calibration } from '../asset-model.ts';
import { discountFactor } from '../curve.ts';
import { fitAbsent, type ParameterFit } from '../parameters.ts';
import { maturitiesOf, type RealRateSettings, TARGET_KINDS } from './settings.ts';
import { DYNAMICS_RANGES, type Dynamics, LEVEL_RANGES, type Levels, TwoFactorVasicek } from './vasicek.ts';

/** A shock takes a correlation no higher than this. */
const HIGHEST_SHOCKED_CORRELATION = 0.999;
/** The curve is fitted at no more than so many of its maturities, evenly spread. */
const MOST_MATURITIES_FITTED = 200;

const STARTS = [
  { alpha1: 0.3, alpha2: 0.05, sigma1: 0.01, sigma2: 0.01 },
  { alpha1: 1.5, alpha2: 0.02, sigma1: 0.02, sigma2: 0.005 },
  { alpha1: 0.1, alpha2: 0.08, sigma1: 0.005, sigma2: 0.02 },
];

function targetFigures({ targets, shocks }: RealRateSettings, dynamics: Dynamics): FittedFigure[] {
  if (!targets) return [];
  const maturities = maturitiesOf(targets);
  const statistics = new TwoFactorVasicek(dynamics).statistics(maturities);
  return TARGET_KINDS.flatMap((kind) =>
    targets[kind].map((given, i) => {
      const shocked = given * (1 + (shocks?.[kind] ?? 0));
      const target = kind === 'correl' ? Math.min(shocked, Math.max(given, HIGHEST_SHOCKED_CORRELATION)) : shocked;
      return { kind, maturity: maturities[kind === 'correl' ? i + 1 : i], target, model: statistics[kind][i] };
    }),
  );
}

/** Least squares on relative errors, with alpha1 never below alpha2. */
function fitDynamics(settings: RealRateSettings): ParameterFit<keyof Dynamics> {
  const [slowest, fastest] = DYNAMICS_RANGES.alpha1;
  const ranges = {
    ...DYNAMICS_RANGES,
    alpha1: [settings.alpha2 ?? slowest, fastest],
    alpha2: [slowest, settings.alpha1 ?? fastest],
  } as const;
  const ordered = (dynamics: Dynamics): Dynamics => ({
    ...dynamics,
    alpha1: Math.max(dynamics.alpha1, dynamics.alpha2),
  });
  const fit = fitAbsent(settings, {
    ranges,
    starts: STARTS,
    residuals: (dynamics) =>
      targetFigures(settings, ordered(dynamics)).map(({ target, model }) => (model || 0) / target - 1),
  });
  const values = ordered(fit.values);
  return {
    ...fit,
    values,
    parameters: fit.parameters.map((one) => ({ ...one, value: values[one.name as keyof Dynamics] })),
  };
}

/** Least squares on the prices of real zero-coupon bonds. */
function fitLevels(
  settings: RealRateSettings,
  model: TwoFactorVasicek,
  curve: Curve,
): ParameterFit<keyof Levels> & { figures: FittedFigure[] } {
  const stride = Math.ceil(curve.maturities.length / MOST_MATURITIES_FITTED);
  const bonds = curve.maturities
    .map((maturity, i) => ({ maturity, target: curve.rates[i] }))
    .filter((_, i) => i % stride === 0)
    .map((bond) => ({ ...bond, price: discountFactor(curve, bond.maturity), logPrice: model.logPrice(bond.maturity) }));
  const fit = fitAbsent(settings, {
    ranges: LEVEL_RANGES,
    starts: [{ r0: 0, m0: 0, mu: 0 }],
    residuals: ({ r0, m0, mu }) => bonds.map(({ price, logPrice }) => exp(logPrice(r0, m0, mu)) - price),
  });
  const { r0, m0, mu } = fit.values;
  const figures = bonds.map(({ maturity, target, logPrice }) => ({
    kind: 'zeroRate',
    maturity,
    target,
    model: expm1(-logPrice(r0, m0, mu) / maturity),
  }));
  return { ...fit, figures };
}

/** First the dynamics, to the targets from history; then, for the plain Vasicek model, the levels, to today's curve. */
export function calibrateRealRates(settings: RealRateSettings): Pick<Calibration, 'parameters' | 'figures' | 'doubts'> {
  const { values, parameters, doubts } = fitDynamics(settings);
  const figures = targetFigures(settings, values).map((figure) => ({ ...figure, model: figure.model || 0 }));
  if (settings.model === 'glmm') return { parameters, figures, doubts };
  const levels = fitLevels(settings, new TwoFactorVasicek(values), settings.curve ?? { maturities: [], rates: [] });
  return {
    parameters: [...parameters, ...levels.parameters],
    figures: [...figures, ...levels.figures],
    doubts: [...doubts, ...levels.doubts],
  };
}
