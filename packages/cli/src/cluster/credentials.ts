import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { InvalidInput } from '@tailgrid/contracts';

export interface TlsParts<Part> {
  readonly ca?: Part;
  readonly cert?: Part;
  readonly key?: Part;
}

export function readText(file: string): string {
  try {
    const bytes = readFileSync(file);
    // Windows PowerShell writes UTF-16. The decoder drops a byte-order mark.
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    throw new InvalidInput({ file, message: `cannot be read (${(error as NodeJS.ErrnoException).code})` });
  }
}

/** A file's one line. */
export function readSecret(file: string): string {
  const secret = readText(file).replace(/\r?\n$/, '');
  if (!secret) throw new InvalidInput({ file, message: 'is empty' });
  return secret;
}

/** Reads and checks PEM files now, since a fault in them would otherwise show only as a failed handshake. */
export function readTls(files: TlsParts<string>): TlsParts<Buffer> {
  if ((files.cert === undefined) !== (files.key === undefined)) {
    throw new InvalidInput('a certificate and its key must be given together');
  }
  const [ca, cert] = [files.ca, files.cert].map((file) => (file === undefined ? undefined : readCertificate(file)));
  const key = files.key === undefined ? undefined : Buffer.from(readText(files.key));
  try {
    createSecureContext({ cert, key });
  } catch {
    throw new InvalidInput({ file: files.key, message: `must be the key of ${files.cert}, in PEM and unencrypted` });
  }
  return { ca, cert, key };
}

function readCertificate(file: string): Buffer {
  const pem = readText(file);
  try {
    new X509Certificate(pem);
  } catch {
    throw new InvalidInput({ file, message: 'must be a certificate in PEM' });
  }
  return Buffer.from(pem);
}
