import { type Verification, type VerifyOptions, verify } from '@tailgrid/library/verify';
import { jsonText, printable, whole } from '@tailgrid/report';
import { EXIT } from '../exit-codes.ts';
import { ProgressDisplay } from '../progress-display.ts';

export async function verifyCommand(dir: string, options: VerifyOptions & { json?: boolean }): Promise<void> {
  const display = new ProgressDisplay();
  const verification = await verify(dir, { ...options, onProgress: display.update.bind(display) }).finally(() =>
    display.close(),
  );
  process.stdout.write(options.json ? jsonText(verification) : verdictOf(verification));
  if (!verification.matches) process.exitCode = EXIT.failed;
}

function verdictOf({ matches, digest, batches, batchesRecomputed, differences, unchecked }: Verification): string {
  const lines = [
    `The run ${matches ? 'matches' : 'DOES NOT MATCH'}: ${whole(batchesRecomputed)} of its ${whole(batches)} batches were recomputed.`,
    `Saved digest: ${digest}`,
    ...differences.map((difference) => `- ${printable(difference)}`),
    ...(unchecked.length > 0 ? [`Not checked: ${unchecked.join(', ')}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}
