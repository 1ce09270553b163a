import { fixed, percent, type Section, significant, whole } from '@tailgrid/report';
import { listing, rate, type Shown } from './shown.ts';

const smallRate = percent(3);

export function calculationsSection({ calculations }: Shown): Section | undefined {
  if (!calculations) return undefined;
  const blocks = [
    ...listing({
      title: 'The PD of each grade',
      caption: 'The plain mean of the yearly default rates, with the margin and then the floor.',
      items: calculations.pdScale?.grades ?? [],
      fields: [
        ['Grade', ({ grade }) => grade],
        ['Years', ({ years }) => years, whole],
        ['Obligors', ({ obligors }) => obligors, whole],
        ['Defaults', ({ defaults }) => defaults, whole],
        ['Mean rate', ({ longRunAverage }) => longRunAverage, smallRate],
        ['PD', ({ pd }) => pd, smallRate],
      ],
    }),
    ...listing({
      title: 'LGD from workouts',
      items: calculations.lgdPools,
      fields: [
        ['Pool', ({ pool }) => pool],
        ['Workouts', ({ workouts }) => workouts, whole],
        ['Observed', ({ observed }) => observed, rate],
        ['With add-ons', ({ final }) => final, rate],
      ],
    }),
    ...listing({
      title: 'Conversion factors',
      items: calculations.ccfPools,
      fields: [
        ['Pool', ({ pool }) => pool],
        ['Facilities', ({ facilities }) => facilities, whole],
        ['Realised', ({ realised }) => realised, rate],
        ['With the margin', ({ ccf }) => ccf, rate],
      ],
    }),
    ...listing({
      title: "Firms in Merton's model",
      caption: 'The PD is of default at the horizon, and risk-neutral unless a drift is given.',
      items: calculations.firms,
      fields: [
        ['Firm', ({ id }) => id],
        ['Equity', ({ equity }) => equity, significant(4)],
        ['Distance to default', ({ distanceToDefault }) => distanceToDefault, fixed(2)],
        ['PD', ({ pd }) => pd, smallRate],
      ],
    }),
    ...listing({
      title: "Infinite pools in Vasicek's model",
      items: calculations.pools,
      fields: [
        ['Pool', ({ id }) => id],
        ['Default rate at the confidence', ({ quantile }) => quantile, rate],
        ['Chance of the given rate or less', ({ cdf }) => cdf, rate],
        ['Default correlation', ({ defaultCorrelation }) => defaultCorrelation, rate],
      ],
    }),
  ];
  return { title: 'Estimates', blocks };
}
