import { checkedAt, type Setting, type StudyReader } from '@tailgrid/tables';
import { exposureRequest, exposureRequestSchema } from '../request.ts';
import { exposureFields } from '../settings.ts';
import { marketFields, readMarket } from './market.ts';
import { capitalFields, modelsFields, readCapital, readModels } from './models.ts';
import { readGroup, tableReaders, tableSchemas } from './parts.ts';
import { BOOK_TABLES } from './shapes.ts';

const fields = exposureFields.extend({
  ...tableSchemas(BOOK_TABLES),
  market: marketFields,
  models: modelsFields.optional(),
  capital: capitalFields.optional(),
});

export const exposureReader: StudyReader = { name: 'exposure', fields, read };

function read(settings: Setting): Uint8Array {
  refuseNullThresholds(settings.at('nettingSets'));
  const request = readGroup(settings, fields, {
    ...tableReaders(BOOK_TABLES),
    market: readMarket,
    models: readModels,
    capital: readCapital,
  });
  return exposureRequest.encode(checkedAt(exposureRequestSchema, request));
}

/** Some systems write null for a side that never posts. Here that would be an empty cell, and so a threshold of 0. */
function refuseNullThresholds(table: Setting): void {
  const rows = Array.isArray(table.value) ? table : table.at('rows');
  for (let i = 0; rows.at(i).given; i++) {
    const row = rows.at(i);
    const [field] = ['counterpartyThreshold', 'bankThreshold'].filter((key) => row.at(key).value === null);
    if (field && !row.at('collateral').value)
      throw row.at(field).refusal('is null; say who posts with collateral: both, counterparty, bank or none');
  }
}
