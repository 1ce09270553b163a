import { casesIn } from './reference.ts';
import { withoutShared } from './shared.ts';

/** The reference cases of scenario generation whose ids match. Without the public data there is one, to be skipped. */
export function rateCases(pattern) {
  if (withoutShared) return [{ id: pattern.source }];
  const cases = casesIn('esg').filter(({ id }) => pattern.test(id));
  if (cases.length === 0) throw new Error(`no reference case matches ${pattern}`);
  return cases;
}

/** The references' continuous rates go from `r0` to `rInf`. */
export function referenceCurve({ r0, rInf, tau }) {
  const maturities = Array.from({ length: 100 }, (_, i) => i + 1);
  const rateAt = (years) => Math.expm1(rInf + ((r0 - rInf) * tau * -Math.expm1(-years / tau)) / years);
  return { maturities, rates: maturities.map(rateAt) };
}

/** A case's model, as a run file writes it. */
export function referenceRates({ id, inputs: { params, variance, a, sigma } }) {
  if (id.startsWith('hull-white')) return { model: 'hull-white', meanReversion: a, sigma };
  if (!variance) return { model: id.split('-')[0], ...params };
  return { model: 'ddsvlmm', ...params, kappaV: variance.kappa, epsilon: variance.epsilon, rho: variance.rho };
}
