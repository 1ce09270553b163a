import { status } from '@grpc/grpc-js';
import { InvalidInput, type Problem } from '@tailgrid/contracts';
import { sha256 } from '@tailgrid/engine';
import { CallError } from './call-error.ts';
import { wordLinesOf } from './word-lines.ts';

/** Each may do all that the one before it may. */
const ROLES = ['read', 'submit', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface Caller {
  readonly name: string;
  readonly role: Role;
}

export interface Token extends Caller {
  readonly secret: string;
}

export interface Credentials {
  /** The value of the `authorization` header. */
  readonly authorization?: string;
  /** The common name of a client certificate that TLS has checked. */
  readonly certifiedName?: string;
}

/** Reads lines of `NAME ROLE TOKEN`. */
export function parseTokens(text: string, file: string): Token[] {
  const tokens = new Map<string, Token>();
  const problems: Problem[] = [];
  for (const { words, problem } of wordLinesOf(text, file)) {
    const [name, role, secret] = words;
    const refuse = (message: string, field?: string): number => problems.push(problem(message, field));
    if (words.length !== 3) refuse('must be a name, a role and a token, with spaces between');
    else if (!/^[\w.@-]{1,64}$/.test(name)) refuse('must be up to 64 letters, digits or _.@-', 'name');
    else if (!isRole(role)) refuse(`must be one of ${ROLES.join(', ')}`, 'role');
    else if (!/^[!-~]{16,}$/.test(secret)) refuse('must be 16 or more printable ASCII characters', 'token');
    else if (tokens.has(secret)) refuse('is on an earlier row too', 'token');
    else tokens.set(secret, { name, role, secret });
  }
  if (problems.length > 0) throw new InvalidInput(problems);
  if (tokens.size === 0) throw new InvalidInput({ file, message: 'has no token' });
  return [...tokens.values()];
}

function isRole(word: string): word is Role {
  return (ROLES as readonly string[]).includes(word);
}

export class Gatekeeper {
  /** By the hash of the token, so that the time of a look-up says nothing of any secret. */
  readonly #callers?: ReadonlyMap<string, Caller>;

  constructor(tokens: readonly Token[] | undefined) {
    this.#callers = tokens && new Map(tokens.map(({ secret, ...caller }) => [sha256(secret), caller]));
  }

  get asksForTokens(): boolean {
    return this.#callers !== undefined;
  }

  /** Says who is calling, or throws unless they have at least the role `needed`. */
  admit({ authorization = '', certifiedName }: Credentials, needed: Role): Caller {
    if (!this.#callers) return { name: certifiedName ?? 'anonymous', role: 'admin' };
    const secret = /^bearer (.+)$/i.exec(authorization)?.[1];
    if (!secret) throw new CallError(status.UNAUTHENTICATED, 'this cluster needs a token');
    const caller = this.#callers.get(sha256(secret));
    if (!caller) throw new CallError(status.UNAUTHENTICATED, 'this cluster does not know the token');
    if (ROLES.indexOf(caller.role) >= ROLES.indexOf(needed)) return caller;
    throw new CallError(
      status.PERMISSION_DENIED,
      `this needs the role ${needed}, and ${caller.name} has ${caller.role}`,
    );
  }
}
