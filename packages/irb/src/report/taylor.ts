import type { IrbCurvePoint, IrbMeanShares } from '@tailgrid/contracts';
import { type Chart, COLOURS, counted, type Format, percent, type Section, significant } from '@tailgrid/report';
import type { Settings } from '../settings.ts';
import { type Field, listing, rate, type Shown } from './shown.ts';

const TERM_LABELS = ['PD', 'LGD', 'Maturity', 'PD²', 'PD × LGD', 'PD × M', 'LGD × M'];
const LGD_COLOURS = [COLOURS.main, COLOURS.adverse, COLOURS.middle, COLOURS.sand, COLOURS.grey];

const tiny: Format = (value) => value.toExponential(1);

export function taylorSection({ request, taylor }: Shown): Section | undefined {
  if (!taylor) return undefined;
  const { data, mode, assetClass } = request.taylor as Settings<'taylor'>;
  const shock = mode === 'relative' ? percent(0, 3) : significant(4);
  const formula = assetClass
    ? `${assetClass} under ${request.regime}`
    : 'a corporate, scaled by 1.06 and with no floor';
  const population =
    data === 'studyGrid'
      ? `the ${counted(taylor.points, 'point')} of the study grid, for ${formula}`
      : `the ${counted(taylor.points, 'performing loan')}, each counted once whatever its size`;
  return {
    title: 'What drives the weight',
    blocks: [
      `The tables describe ${population}. Other loans would give other shares. The curves are for ${formula}.`,
      curvesChart(taylor.curves),
      ...listing({
        title: "Each term's mean share of the change",
        caption: 'PD, LGD and maturity all get the same shock. The shares are of the second-order total.',
        items: taylor.shares,
        fields: [
          ['Shock', (mean) => mean.shock, shock],
          ...TERM_LABELS.map((label, i): Field<IrbMeanShares> => [label, ({ shares }) => shares[i], rate]),
          ['Exact change', ({ exact }) => exact, tiny],
          ['Residual', ({ exact, order2 }) => exact - order2, tiny],
        ],
      }),
      ...listing({
        title: "The error of Taylor's estimates of the weight",
        items: taylor.errors,
        fields: [
          ['PD', ({ pdShock }) => pdShock, shock],
          ['LGD', ({ lgdShock }) => lgdShock, shock],
          ['Maturity', ({ maturityShock }) => maturityShock, shock],
          ['RMSE, order 1', ({ rmse1 }) => rmse1, tiny],
          ['MAE, order 1', ({ mae1 }) => mae1, tiny],
          ['RMSE, order 2', ({ rmse2 }) => rmse2, tiny],
          ['MAE, order 2', ({ mae2 }) => mae2, tiny],
        ],
      }),
    ],
  };
}

function curvesChart(curves: readonly IrbCurvePoint[]): Chart {
  const lgds = [...new Set(curves.map(({ lgd }) => lgd))];
  const maturities = [...new Set(curves.map(({ maturity }) => maturity))];
  return {
    kind: 'chart',
    title: 'Risk weight over PD',
    caption: `For each LGD there is a curve for each maturity, the longest on top: ${maturities.join(', ')} years.`,
    legend: lgds.map((lgd, i) => ({ label: `LGD ${percent(0, 2)(lgd)}`, colour: LGD_COLOURS[i] })),
    draw: (Plot) => ({
      height: 320,
      marginTop: 28,
      x: { label: 'PD', type: 'log', tickFormat: '~%', ticks: 5 },
      y: { label: 'Risk weight', tickFormat: percent(0), grid: true, zero: true },
      marks: [
        Plot.line(curves, {
          x: 'pd',
          y: ({ derivatives }) => derivatives.riskWeight,
          z: ({ lgd, maturity }) => `${lgd} ${maturity}`,
          stroke: ({ lgd }) => LGD_COLOURS[lgds.indexOf(lgd)],
          sort: 'pd',
        }),
      ],
    }),
  };
}
