import { explain, explanationText, type ScenarioChoice } from '@tailgrid/library/explain';
import { jsonText } from '@tailgrid/report';

export async function explainCommand(
  dir: string,
  { primary, secondary, json, models }: ScenarioChoice & { models?: string[]; json?: boolean },
): Promise<void> {
  const explanation = await explain(dir, { primary, secondary }, { models });
  process.stdout.write(json ? jsonText(explanation) : explanationText(explanation));
}
