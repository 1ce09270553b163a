import { explain, explanationText, type ScenarioChoice } from '@tailgrid/library/explain';
import { jsonText } from '@tailgrid/report';

export async function explainCommand(
  dir: string,
  { primary, secondary, json }: ScenarioChoice & { json?: boolean },
): Promise<void> {
  const explanation = await explain(dir, { primary, secondary });
  process.stdout.write(json ? jsonText(explanation) : explanationText(explanation));
}
