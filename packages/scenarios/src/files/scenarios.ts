import { curveSettingSchema, economySettingFields, readCurve, readEconomy } from '@tailgrid/market/files';
import { checkedAt, grouped, type Setting, type StudyReader, together } from '@tailgrid/tables';
import { scenariosFields, scenariosRequest, scenariosRequestSchema } from '../request.ts';

const fields = scenariosFields.omit({ economy: true }).extend({ curve: curveSettingSchema, ...economySettingFields });

export const scenariosReader: StudyReader = { name: 'scenarios', fields, read };

function read(settings: Setting): Uint8Array {
  settings.parts(Object.keys(fields.shape));
  const request = grouped(settings, {
    ...settings.without(...Object.keys(economySettingFields)).parts(),
    ...together({ curve: () => readCurve(settings.at('curve')), economy: () => readEconomy(settings) }),
  });
  return scenariosRequest.encode(checkedAt(scenariosRequestSchema, request));
}
