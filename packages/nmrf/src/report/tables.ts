import type { NmrfCharge, NmrfEligibility, NmrfWhatIf } from '@tailgrid/contracts';
import { type Cell, type DataTable, dataTable } from '@tailgrid/report';
import { type Shown, yesNo } from './shown.ts';

type Row = Record<string, Cell>;

/** The headings are separated by spaces. */
const table = (name: string, headings: string, rows: readonly Row[]): DataTable =>
  dataTable(name, headings.split(' '), rows);

const FACTOR_HEADINGS = [
  'id method csDown csUp kappa ss bucket group liquidityHorizon scale',
  'returns fallback shockType ucfDown ucfUp extremeShock low level high',
  'lossDown lossDown80 lossUp80 lossUp loss phi stepwiseSs directEs directUcf flags',
  'prices fewestIn90Days fewestFrom criterion24 criterion100 passes modellable',
];

export function tablesOf(result: Shown): DataTable[] {
  const { capital, comparison, whatIf } = result;
  return [
    table('factors', FACTOR_HEADINGS.join(' '), factorRows(result)),
    table(
      'stress-periods',
      'riskClass from to sum chosen',
      capital.stressPeriods.flatMap(({ riskClass, from, candidates }) =>
        candidates.map((one) => ({ riskClass, ...one, chosen: yesNo(one.from === from) })),
      ),
    ),
    table(
      'comparison',
      'id eu draft',
      comparison?.charges.map(({ id, ss }, i) => ({
        id,
        [comparison.ruleSet]: ss,
        [capital.ruleSet]: capital.charges[i].ss,
      })) ?? [],
    ),
    ...(whatIf ? proxyTables(whatIf) : []),
  ];
}

/** A bucket's charge is not split among its factors: it has a row of its own, so that the column holds every charge. */
function factorRows({ capital: { charges }, factors, request }: Shown): Row[] {
  const shocks = new Map(charges.flatMap((charge) => charge.shocks.map((one) => [one.factor, one])));
  const own = new Map(charges.map((charge) => [charge.id, chargeRow(charge)]));
  const rows = factors.map(({ id, liquidityHorizon, level, modellable, hasPosition, eligibility }, i) => ({
    id,
    method: modellable ? 'modellable' : hasPosition ? 'supervisory' : 'noPosition',
    bucket: request.factors[i].bucket,
    liquidityHorizon,
    level,
    modellable: yesNo(modellable),
    ...(eligibility && eligibilityCells(eligibility)),
    ...shocks.get(id),
    ...own.get(id),
  }));
  return [...rows, ...charges.filter(({ bucket }) => bucket).map(chargeRow)];
}

function eligibilityCells(test: NmrfEligibility): Row {
  const { count: prices, fewestIn90Days, fewestFrom } = test;
  const [criterion24, criterion100, passes] = [test.criterion24, test.criterion100, test.modellable].map(yesNo);
  return { prices, fewestIn90Days, fewestFrom, criterion24, criterion100, passes };
}

function chargeRow({ id, group, method, stepwise, direct, scale, ss, flags }: NmrfCharge): Row {
  const { gridLosses = [], loss, phi, kappa, ss: stepwiseSs } = stepwise ?? {};
  const [lossDown, lossDown80, lossUp80, lossUp] = gridLosses;
  const losses = { lossDown, lossDown80, lossUp80, lossUp, loss, directEs: direct?.es, directUcf: direct?.ucf };
  return { id, group, method, ...losses, phi, kappa, scale, stepwiseSs, ss, flags: flags.join(' ') };
}

function proxyTables({ proxies, portfolio, keepingFallbacks }: NmrfWhatIf): DataTable[] {
  const capitals = [
    ...proxies.map(({ factor, model, band, volatilityRatio, trueCharge, capital }) => ({
      ...capital,
      scope: 'factor',
      factor,
      model,
      band,
      volatilityRatio,
      trueCharge,
    })),
    { ...portfolio, scope: 'portfolio' },
    { ...keepingFallbacks, scope: 'keepingFallbacks' },
  ];
  return [
    table(
      'what-if',
      'scope factor model ss proxyCharge reserve unproxied total saving helps band volatilityRatio trueCharge',
      capitals.map((row) => ({ ...row, helps: yesNo(row.helps) })),
    ),
    table(
      'proxy-models',
      'factor model chosen target crossValidatedMse mse mae mapePercent trueMse trueMae trueMapePercent alpha depth trees featuresPerSplit learningRate subsample',
      proxies.flatMap(({ factor, target, model: best, models }) =>
        models.map(({ model, crossValidatedMse, outOfSample, againstTruth: truth, parameters }) => ({
          ...{ factor, model, chosen: yesNo(model === best), target, crossValidatedMse, ...outOfSample, ...parameters },
          ...{ trueMse: truth?.mse, trueMae: truth?.mae, trueMapePercent: truth?.mapePercent },
        })),
      ),
    ),
    table(
      'proxy-coefficients',
      'factor feature coefficient',
      proxies.flatMap(({ factor, models }) =>
        models.flatMap(({ coefficients }) => coefficients.map((one) => ({ factor, ...one }))),
      ),
    ),
    table(
      'proxy-series',
      'factor date value origin band trueValue',
      proxies.flatMap(({ factor, points }) => points.map((point) => ({ factor, ...point }))),
    ),
  ];
}
