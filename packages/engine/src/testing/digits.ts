import { ComputationFailed } from '../study.ts';

const json = {
  encode: (value) => new TextEncoder().encode(JSON.stringify(value)),
  decode: (bytes) => JSON.parse(new TextDecoder().decode(bytes)),
};

/** Its total is text, so any change in the order of folding shows. */
export const append = {
  name: 'append',
  batch: json,
  partial: json,
  total: json,
  evaluate({ index, prefix }, { request }) {
    if (index === request.failAt) throw new ComputationFailed(`batch ${index} is NaN`);
    if (index === request.exitAt) process.exit(7);
    while (index === request.hangAt);
    return `${prefix}${index}`;
  },
  fold: (total, partial) => `${total}${partial}`,
};

/** Two rounds, the second of which depends on the first. */
export const digits = {
  name: 'digits',
  request: json,
  result: json,
  tasks: [append],
  workUnit: 'digits',
  plannedWork: ({ batches }) => 2 * batches,
  async run({ batches }, executor) {
    const round = (prefix) => ({
      label: 'appending',
      batches,
      initial: '',
      batchAt: (index) => ({ index, prefix }),
      workAt: () => 1,
    });
    const first = await executor.run(append, round(''));
    return { first, second: await executor.run(append, round(`/${first.length}:`)), warnings: [] };
  },
};

export const submissionOf = (request) => ({ study: 'digits', request: json.encode(request), inputs: [], warnings: [] });
