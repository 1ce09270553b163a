import { type Codec, checkedCodecOf, type Problem } from '@tailgrid/contracts';
import type { z } from 'zod';
import { bookOf } from './book.ts';
import { bookProblems } from './problems/book.ts';
import { inputProblems, MOST_PROBLEMS } from './problems/inputs.ts';
import { proxyProblems } from './problems/proxies.ts';
import { type NmrfRequest, nmrfFields } from './settings.ts';

/** Five million observations. Their numbers have fixed widths, so they take little more room once decoded. */
export const MOST_LIST_BYTES: number = 60 << 20;

/** A book can be made only of sound inputs. */
function problemsOf(request: NmrfRequest): Problem[] {
  const problems = firstOf(inputProblems(request));
  if (problems.length > 0) return problems;
  const book = bookOf(request);
  return [...firstOf(bookProblems(book)), ...firstOf(proxyProblems(book))];
}

function firstOf(problems: Iterable<Problem>): Problem[] {
  const first: Problem[] = [];
  for (const problem of problems) if (first.push(problem) === MOST_PROBLEMS) break;
  return first;
}

/** Every rule and limit of a request. */
export const nmrfRequestSchema: z.ZodType<NmrfRequest> = nmrfFields.superRefine((request, context) => {
  if (context.issues.length > 0) return;
  for (const { path = [], message } of problemsOf(request))
    context.addIssue({ code: 'custom', path: [...path], message });
});

const codec = checkedCodecOf('NmrfRequest', nmrfRequestSchema, MOST_LIST_BYTES);
const decoded = new WeakMap<Uint8Array, { readonly copy: Buffer; readonly request: NmrfRequest }>();

/** A run decodes its request several times, and a large one takes a second, so the same bytes give the same object. */
export const nmrfRequest: Codec<NmrfRequest> = {
  encode: codec.encode,
  decode(bytes) {
    const known = decoded.get(bytes);
    if (known?.copy.equals(bytes)) return known.request;
    const request = codec.decode(bytes);
    decoded.set(bytes, { copy: Buffer.from(bytes), request });
    return request;
  },
};
