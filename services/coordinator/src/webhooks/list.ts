import { InvalidInput, type Problem } from '@tailgrid/contracts';
import { wordLinesOf } from '../word-lines.ts';

/** An address that the operator has listed. Requests know it by its name alone, so none can choose where to post. */
export interface Webhook {
  readonly name: string;
  readonly url: URL;
  readonly secret: Buffer;
}

const LEAST_SECRET_BYTES = 24;

/** Reads lines of `NAME URL SECRET`. */
export function parseWebhooks(text: string, file: string): Webhook[] {
  const webhooks = new Map<string, Webhook>();
  const problems: Problem[] = [];
  for (const { words, problem } of wordLinesOf(text, file)) {
    const [name, address = '', key = ''] = words;
    const url = /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
    const secret = Buffer.from(/^(?:whsec_)?([A-Za-z\d+/]+={0,2})$/.exec(key)?.[1] ?? '', 'base64');
    const refuse = (message: string, field?: string): number => problems.push(problem(message, field));
    if (words.length !== 3) refuse('must be a name, a URL and a secret, with spaces between');
    else if (!/^[\w.-]{1,64}$/.test(name)) refuse('must be up to 64 letters, digits or _.-', 'name');
    else if (webhooks.has(name)) refuse('is on an earlier row too', 'name');
    else if (!url || url.username || url.password) refuse('must be http or https, without a user or password', 'url');
    else if (secret.length < LEAST_SECRET_BYTES)
      refuse(`must be ${LEAST_SECRET_BYTES} or more bytes in base64`, 'secret');
    else webhooks.set(name, { name, url, secret });
  }
  if (problems.length > 0) throw new InvalidInput(problems);
  if (webhooks.size === 0) throw new InvalidInput({ file, message: 'has no webhook' });
  return [...webhooks.values()];
}

export function assertListed(webhooks: readonly Webhook[], name: string | undefined): void {
  if (name === undefined || webhooks.some((webhook) => webhook.name === name)) return;
  const names = webhooks.map((webhook) => webhook.name).join(', ') || 'there is none';
  throw new InvalidInput({
    path: ['webhook'],
    message: `must be the name of one that the operator has listed: ${names}`,
  });
}
