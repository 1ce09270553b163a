import { rateHistoryFields, readRateHistory } from '@tailgrid/market/files';
import { checkedAt, grouped, type Setting, type StudyReader } from '@tailgrid/tables';
import { backtestFields, backtestRequest, backtestRequestSchema } from '../request.ts';

const fields = backtestFields.extend({ history: rateHistoryFields });

function read(settings: Setting): Uint8Array {
  const given = settings.parts(Object.keys(fields.shape));
  const request = grouped(settings, { ...given, history: readRateHistory(settings.at('history')) });
  return backtestRequest.encode(checkedAt(backtestRequestSchema, request));
}

export const backtestReader: StudyReader = { name: 'backtest', fields, read };
