import type { Probe, ProxySurvey, ProxyValidation, ValidationPoint } from '@tailgrid/contracts';
import { mean, normalQuantile, standardError, studentCriticalValue } from '@tailgrid/numerics';
import { CONFIDENCE } from '../../confidence.ts';
import { correlated } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';
import { pairedSecondaries } from './proxy-budget.ts';

/** A gap at a single point may be this many times the error allowed on the SCR, where gaps partly cancel. */
const MISFIT_OVER_TOLERANCE = 5;
/** Differences below this share of own funds are rounding. */
const ROUNDING = 1e-9;

/** Values the survey's probes with the model, on secondaries that the fit never saw. */
export async function valueProbes(
  { model, valuer }: MethodContext,
  probes: readonly Probe[],
  projections: number,
): Promise<ValidationPoint[]> {
  const values = await valuer.value({
    label: 'validating the proxy',
    points: probes.map(({ draws }) => draws),
    secondaries: pairedSecondaries(projections, probes.length),
    antithetic: true,
  });
  return probes.map(({ zone, draws, ownFunds }, i) => ({
    zone,
    factors: correlated(model, draws),
    proxy: ownFunds,
    model: values[i].means[0],
    standardError: standardError(values[i], 0) as number,
  }));
}

export interface ValidationBasis extends Pick<ProxySurvey, 'quantile' | 'tailMean'> {
  readonly level: number;
  readonly discountFactor: number;
  readonly scr: number;
  /** Over the SCR. */
  readonly tolerance: number;
}

export function validate(points: ValidationPoint[], basis: ValidationBasis): ProxyValidation {
  const { discountFactor, scr, quantile, tolerance } = basis;
  const { shift, margin } = quantileError(
    points.filter(({ zone }) => zone === 'quantile'),
    basis,
  );
  const squares = meanWithMargin(points.map((point) => netSquare(point, 0)));
  const scrTolerance = Math.max(tolerance * Math.abs(scr), ROUNDING * Math.abs(quantile));
  const misfitAt = (meanSquare: number): number => discountFactor * Math.sqrt(Math.max(0, meanSquare));
  const figures = {
    scrError: discountFactor * shift,
    scrErrorMargin: discountFactor * margin,
    misfit: misfitAt(squares.mean),
    scrTolerance,
    misfitTolerance: MISFIT_OVER_TOLERANCE * scrTolerance,
  };
  const verdicts = [
    verdictOn(Math.abs(figures.scrError), figures.scrErrorMargin, scrTolerance),
    figures.misfit <= figures.misfitTolerance
      ? 'passed'
      : misfitAt(squares.mean - squares.margin) > 0
        ? 'failed'
        : 'inconclusive',
  ];
  return { points, ...figures, verdict: ['failed', 'inconclusive'].find((one) => verdicts.includes(one)) ?? 'passed' };
}

/** An error fails when it is past the tolerance and is not noise. Otherwise a margin past the tolerance hides the answer. */
function verdictOn(error: number, margin: number, tolerance: number): string {
  if (error > tolerance && error > margin) return 'failed';
  return margin > tolerance ? 'inconclusive' : 'passed';
}

/**
 * How far the model's quantile lies above the proxy's. To first order, that is the mean gap between them where the
 * proxy is at its quantile. Gaps that vary there also widen the distribution, by half their variance times the density's
 * logarithmic slope (Gouriéroux, Laurent and Scaillet 2000). A few large gaps make that term far too big, so it
 * widens the margin and leaves the estimate alone.
 */
function quantileError(
  zone: readonly ValidationPoint[],
  { level, quantile, tailMean }: ValidationBasis,
): { shift: number; margin: number } {
  const gap = meanWithMargin(zone.map(({ model, proxy }) => model - proxy));
  const variance = Math.max(0, mean(zone.map((point) => netSquare(point, gap.mean))));
  const onFlatProxy = normalQuantile(level) * Math.sqrt(variance);
  // An exponential tail's logarithmic slope is one over its mean depth.
  const widening = quantile > tailMean ? Math.min(variance / 2 / (quantile - tailMean), onFlatProxy) : onFlatProxy;
  return { shift: gap.mean, margin: gap.margin + widening };
}

/** The squared distance of a point's gap from `centre`, less what noise adds to it on average. */
function netSquare({ model, proxy, standardError: noise }: ValidationPoint, centre: number): number {
  const gap = model - proxy - centre;
  return gap * gap - noise * noise;
}

export function meanWithMargin(values: readonly number[]): { mean: number; standardError: number; margin: number } {
  const centre = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - centre) * (value - centre))) / (values.length - 1));
  return { mean: centre, standardError: error, margin: studentCriticalValue(CONFIDENCE, values.length - 1) * error };
}
