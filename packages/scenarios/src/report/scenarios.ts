import type { ScenariosResult } from '@tailgrid/contracts';
import { verdictText } from '@tailgrid/market';
import {
  calibrationFigures,
  calibrationSection,
  calibrationTables,
  rateFigures,
  titleOf,
  writtenEconomy,
} from '@tailgrid/market/report';
import { counted, fixed, type Headline, type Presentation } from '@tailgrid/report';
import type { ScenariosRequest } from '../request.ts';
import { assetPartsOf } from './assets.ts';
import { rateDistributionFigures, rateDistributionSection, rateDistributionTable } from './distributions.ts';
import { martingaleFigures, martingaleSection, martingaleTable } from './martingales.ts';
import { shiftFigures, shiftSection, shiftTable } from './shift-profile.ts';
import { type ShownRun, shown } from './shown-run.ts';
import { swaptionFigures, swaptionSection, swaptionTable } from './swaptions.ts';

export function presentScenarios(request: ScenariosRequest, result: ScenariosResult): Presentation {
  const run = shown(request, result);
  const assets = assetPartsOf(run);
  const { economy, ...others } = request;
  const { seed, paths, antithetic, horizon } = request;
  const scope = `${titleOf(run.rateFit)} · ${counted(paths, 'path')} · ${counted(horizon, 'year')}`;
  return {
    title: 'Risk-neutral scenarios',
    figures: { ...figuresOf(run), ...assets.figures },
    settings: { seed, paths, antithetic, horizon },
    request: { ...others, ...writtenEconomy(economy) },
    summary: () => [
      { label: 'Scenarios', value: scope.replaceAll(' ·', ',') },
      ...headlinesOf(run).map(({ label, value, unit, detail }) => ({
        label,
        value: `${value}${unit ? ` ${unit}` : ''} (${detail})`,
      })),
      ...assets.summary,
    ],
    tables: () => [
      ...calibrationTables(run.rateFit),
      shiftTable(run),
      martingaleTable(run),
      swaptionTable(run),
      rateDistributionTable(run),
      ...assets.tables(),
    ],
    ...assets.files,
    report: () => ({
      subtitle: scope,
      headlines: headlinesOf(run),
      opening: [
        'Scenarios are fit for valuation when they give back today’s prices: those of bonds and other assets, which the martingale tests check, and those of options.',
      ],
      sections: [
        calibrationSection(run.rateFit),
        shiftSection(run),
        rateDistributionSection(run),
        martingaleSection(run),
        swaptionSection(run),
        ...assets.sections(),
      ].filter((section) => section !== undefined),
    }),
  };
}

function figuresOf(run: ShownRun): object {
  return {
    ...rateFigures(run.rateFit),
    checks: { martingales: run.martingaleVerdict, swaptions: run.swaptionVerdict },
    martingales: martingaleFigures(run),
    swaptions: swaptionFigures(run),
    ...(run.result.shiftProfile.length > 0 && { shiftProfile: shiftFigures(run) }),
    ...rateDistributionFigures(run),
  };
}

function headlinesOf(run: ShownRun): Headline[] {
  const [fit, martingales, swaptions] = [calibrationFigures(run.rateFit), martingaleFigures(run), swaptionFigures(run)];
  const [bp, z] = [fixed(1), fixed(2)];
  return [
    fit && {
      label: 'Swaption fit',
      value: bp(fit.rmseBp),
      unit: 'bp',
      detail: `RMSE of ${counted(fit.quotes, 'quote')}`,
    },
    {
      label: 'Martingales',
      value: verdictText(run.martingaleVerdict),
      detail: `largest z ${z(martingales.largestZ)}, limit ${z(martingales.limit)}`,
    },
    swaptions.rmseToModelBp === undefined
      ? undefined
      : {
          label: 'Swaption prices',
          value: verdictText(run.swaptionVerdict),
          detail: `${bp(swaptions.rmseToModelBp)} bp from the formula`,
        },
  ].filter((headline) => headline !== undefined);
}
