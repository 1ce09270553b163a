import { execFileSync } from 'node:child_process';

/** Gives a function that writes NAME.crt and NAME.key for loopback, signed by an earlier name or by itself. */
export const certifierIn = (folder) => (name, authority) => {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
  const signed = authority ? ['-CA', `${authority}.crt`, '-CAkey', `${authority}.key`] : [];
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  execFileSync('openssl', ['req', '-x509', ...key, ...signed, ...subject, '-out', `${name}.crt`], {
    cwd: folder,
    stdio: 'pipe',
  });
};
