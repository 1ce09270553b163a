import { counted } from '@tailgrid/report';
import { type SurrogateValue, surrogateValues } from '@tailgrid/surrogates';
import { readLoans, readSavedSurrogate } from '@tailgrid/surrogates/files';
import { openSettings } from '@tailgrid/tables';
import type { TableSetting } from './proxy.ts';

export interface AppliedSurrogate {
  readonly values: SurrogateValue[];
  readonly warnings: string[];
}

/** What a model that the study `surrogates` saved predicts for some loans, beside their true risk weights. */
export async function applySurrogate(file: string, loans: TableSetting): Promise<AppliedSurrogate> {
  const setting = openSettings({ loans }).at('loans');
  const values = surrogateValues(readSavedSurrogate(openSettings({ file })), readLoans(setting).value);
  const beyond = values.filter(({ outside }) => outside.length > 0).length;
  if (beyond > 0) setting.warn(`the model extrapolates for ${counted(beyond, 'loan')}, outside the data of its study`);
  return { values, warnings: [...setting.reading.warnings] };
}
