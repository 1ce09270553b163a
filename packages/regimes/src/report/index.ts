import type { RegimesResult } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import { counted, fixed, type Headline, type Presentation, percent } from '@tailgrid/report';
import { savedModel } from '../saved-model.ts';
import { type RegimesRequest, trainingSettingsOf } from '../settings.ts';
import { volatilityFormat } from './charts.ts';
import { METHOD_LABELS, sectionsOf } from './sections.ts';
import { type Shown, shown } from './shown.ts';
import { longTablesOf, tablesOf } from './tables.ts';

export function presentRegimes(request: RegimesRequest, result: RegimesResult): Presentation {
  const run = shown(request, result);
  const { history, model, ...own } = request;
  const settings = model ? own : { ...own, ...trainingSettingsOf(request) };
  return {
    title: `Regimes of ${request.market} volatility`,
    figures: figuresOf(run),
    settings,
    get request() {
      const byDate =
        history && Object.fromEntries(history.surfaces.map(({ date, volatilities }) => [date, volatilities]));
      return { ...settings, model, history: history && { ...history, surfaces: byDate } };
    },
    documents: model ? undefined : { 'model.json': savedModel(run.model) },
    summary: () => [
      { label: 'Trained on', value: trainedOn(run) },
      ...headlinesOf(run).map(({ label, value, unit, detail }) => ({
        label,
        value: [value, unit, detail].filter(Boolean).join(' '),
      })),
      ...decodedOf(run).map(({ name, meanVolatility }) => ({
        label: `Surface ${name}`,
        value: `${volatilityFormat(run)(meanVolatility)} on average`,
      })),
    ],
    tables: () => tablesOf(run),
    longTables: () => longTablesOf(run),
    report: () => ({
      subtitle: `${counted(run.cells.length, 'quote')} to a date · trained on ${trainedOn(run)}`,
      headlines: headlinesOf(run),
      opening: [
        'A variational autoencoder gives the quotes of each date two coordinates, and gives back quotes for any two coordinates. Principal components, fitted to the same dates, are the baseline.',
      ],
      sections: sectionsOf(run),
    }),
  };
}

function trainedOn({ model: { trainedOn: dates, madeUp } }: Shown): string {
  return `${counted(dates.length, madeUp ? 'made-up date' : 'date')}, ${dates[0].date} to ${dates[dates.length - 1].date}`;
}

function headlinesOf({ scores }: Shown): Headline[] {
  return (scores.test.length > 0 ? scores.test : scores.training)
    .slice(0, 3)
    .map(({ role, dates, errorBp, rmsre }, i) => ({
      label: METHOD_LABELS[i],
      value: fixed(2)(errorBp),
      unit: 'bp',
      detail: `on ${counted(dates, `${role} date`)}; ${percent(2)(rmsre)} relative`,
    }));
}

function decodedOf({ surfaces }: Shown): { name: string; at: number[]; meanVolatility: number }[] {
  return surfaces
    .filter(({ kind }) => kind === 'decoded')
    .map(({ name, at, volatilities }) => ({ name, at, meanVolatility: mean(volatilities) }));
}

/** The fields of result.json, named one by one since each is a promise. */
function figuresOf(run: Shown): object {
  const count = (role: string): number => run.dates.filter((date) => date.role === role).length;
  const byMethod = (role: 'training' | 'test') =>
    run.scores[role].length > 0
      ? Object.fromEntries(run.scores[role].map(({ method, errorBp, rmsre }) => [method, { errorBp, rmsre }]))
      : undefined;
  const latest = run.dates.at(-1);
  return {
    dates: { training: count('training'), test: count('test'), filled: count('filled') },
    errors: { training: byMethod('training'), test: byMethod('test') },
    latest: latest && { date: latest.date, at: [latest.axis1, latest.axis2] },
    decoded: decodedOf(run),
  };
}
