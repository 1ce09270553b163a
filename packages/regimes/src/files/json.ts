import { badFile, printable } from '@tailgrid/tables';

export function parsedJson(file: string, bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (error) {
    throw badFile(file, `is not JSON: ${printable((error as Error).message, 200)}`);
  }
}
